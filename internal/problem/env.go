package problem

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/hindsight/hindsight/internal/config"
	"github.com/hindsight/hindsight/internal/table"
)

// An Env is how a loader reaches files and the user.
type Env struct {
	// Note tells the user something that is no error.
	Note func(string)
	// Inputs lists each file that the scenario has named.
	Inputs []Input
}

// An Input is a file, and the value in the scenario that names it.
type Input struct {
	Path string
	Node *config.Node
}

// Table reads how a table is given under key, and gives nil if it is not. The options
// of a section's main table may also stand directly in the section.
func (e *Env) Table(s *config.Section, key string, main bool) *table.Spec {
	spec := &table.Spec{Note: e.Note}
	if main {
		readOptions(s, spec)
	}
	own := s.Shorthand(key)
	spec.Name = own.String("file", "")
	readOptions(own, spec)
	if !s.Has(key) {
		return nil
	}
	if spec.Name == "" {
		own.Fail("file", "the table needs a file")
		return nil
	}
	file := own.Node("file")
	if spec.Path = spec.Name; !filepath.IsAbs(spec.Path) {
		spec.Path = filepath.Join(file.Dir, spec.Path)
	}
	spec.Name = spec.Path
	// A file that is not there is an error only if something reads it.
	if _, err := os.Stat(spec.Path); err == nil && !slices.Contains(e.Inputs, Input{spec.Path, file}) {
		e.Inputs = append(e.Inputs, Input{spec.Path, file})
	}
	return spec
}

func readOptions(s *config.Section, spec *table.Spec) {
	columns := s.Section("columns")
	for _, ours := range columns.Keys() {
		if spec.Columns == nil {
			spec.Columns = map[string]string{}
		}
		spec.Columns[ours] = columns.String(ours, "")
	}
	spec.Limit = s.Int("limit", spec.Limit, 1, table.MaxRows)
	spec.Encoding = s.String("encoding", spec.Encoding)
	spec.Decimal = s.Choice("decimal", spec.Decimal, ".", ",")
}
