package problem

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/hindsight/hindsight/internal/config"
	"github.com/hindsight/hindsight/internal/table"
)

// An Env is how a loader reaches files and the user.
type Env struct {
	// Note tells the user something that is no error.
	Note func(string)
	// Inputs lists each file that the scenario has named.
	Inputs []Input
	// EveryTypeArrives says that a run holds each type as often as its count, so that a loader can
	// check a limit on requests before it allocates.
	EveryTypeArrives bool

	skipped map[string]*table.Skipped

	mu      sync.Mutex        // Close may come from another goroutine, while a stream is being copied
	spooled map[string]string // the copy of each stream
}

// An Input is a file or a folder, and the value in the scenario that names it.
type Input struct {
	Name string
	Path string // where it can be read, which for a stream is a copy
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
	spec.Place = file.Place
	switch {
	case spec.Name == "-":
		spec.Name, spec.Path = "standard input", "-"
	case filepath.IsAbs(spec.Name):
		spec.Path = spec.Name
	default:
		spec.Path = filepath.Join(file.Dir, spec.Name)
		spec.Name = spec.Path
	}
	// A file that is not there is an error only if something reads it.
	info, err := os.Stat(spec.Path)
	if spec.Path == "-" || err == nil && !info.Mode().IsRegular() && !info.IsDir() {
		if spec.Path, err = e.spool(spec.Path); err != nil {
			own.Fail("file", "%w", err)
		}
	}
	if input := (Input{spec.Name, spec.Path, file}); err == nil && !slices.Contains(e.Inputs, input) {
		e.Inputs = append(e.Inputs, input)
	}
	if spec.Skip != nil { // which rows are bad depends on all that the section says
		id := key + s.JSON()
		if e.skipped[id] == nil {
			if e.skipped == nil {
				e.skipped = map[string]*table.Skipped{}
			}
			e.skipped[id] = spec.Skip
		}
		spec.Skip = e.skipped[id]
	}
	return spec
}

// spool copies standard input, or a pipe, since a table is read more than once and then stored.
func (e *Env) spool(path string) (string, error) {
	e.mu.Lock()
	copied, done := e.spooled[path]
	e.mu.Unlock()
	if done {
		return copied, nil
	}
	in := os.Stdin
	if path != "-" {
		var err error
		if in, err = os.Open(path); err != nil {
			return "", err
		}
		defer in.Close()
	}
	out, err := os.CreateTemp("", "hindsight-input")
	if err != nil {
		return "", err
	}
	e.mu.Lock()
	if e.spooled == nil {
		e.spooled = map[string]string{}
	}
	e.spooled[path] = out.Name()
	e.mu.Unlock()
	_, err = io.Copy(out, in)
	return out.Name(), errors.Join(err, out.Close())
}

// Close removes the copies of streams.
func (e *Env) Close() {
	e.mu.Lock()
	defer e.mu.Unlock()
	for _, copied := range e.spooled {
		_ = os.Remove(copied)
	}
}
