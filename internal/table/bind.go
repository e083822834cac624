package table

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/hindsight/hindsight/internal/config"
)

// Fold gives the form in which column names are compared.
func Fold(name string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsSpace(c) || strings.ContainsRune("_-#\ufeff\u200b", c) {
			return -1
		}
		return unicode.ToLower(c)
	}, name)
}

// theirs is the file's name for one of our columns.
func (s *Spec) theirs(name string) string {
	if mapped, ok := s.Columns[name]; ok {
		return mapped
	}
	return name
}

func (r *Reader) bind(schema Schema) error {
	for _, name := range schema.names() {
		theirs := r.spec.theirs(name)
		if theirs == "" && !slices.Contains(schema.Required, name) {
			continue // mapped to "", so as to be ignored
		}
		at := indices(r.Header, func(h string) bool { return h == theirs })
		if len(at) == 0 {
			at = indices(r.Header, func(h string) bool { return Fold(h) == Fold(theirs) })
		}
		_, mapped := r.spec.Columns[name]
		switch {
		case len(at) > 1:
			return r.Errorf(nil, "columns %d and %d are both named %q", at[0]+1, at[1]+1, theirs)
		case len(at) == 1:
			r.found[name] = r.At(at[0])
		case mapped:
			return r.Errorf(nil, "%w", config.Unknown("column", theirs, r.Header))
		case slices.Contains(schema.Required, name):
			return r.Missing(name)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(r.spec.Columns)) {
		if !slices.Contains(schema.names(), name) {
			return r.spec.named(fmt.Errorf("%s: in `columns`: %w", r.spec.Name, config.Unknown("key", name, schema.names())))
		}
	}
	r.noteNearMisses(schema)
	return nil
}

var timely = regexp.MustCompile(`time|date|^when$|^ts$|^arrival$`)

// noteNearMisses tells of a column that is ignored, but may be meant for one that is absent.
func (r *Reader) noteNearMisses(schema Schema) {
	used := slices.Collect(maps.Values(r.found))
	for _, name := range schema.Optional {
		if _, mapped := r.spec.Columns[name]; mapped || r.found[name] != nil {
			continue
		}
		for i, header := range r.Header {
			if like := config.Misspelt(Fold(header), Fold(name)) || name == schema.Time && timely.MatchString(Fold(header)); like && !slices.Contains(used, r.At(i)) {
				r.spec.Notef("there is no column %q, and %.60q is ignored; if that is it, say columns = { %s = %.60q }", name, header, name, header)
				break
			}
		}
	}
}

func indices(header []string, match func(string) bool) []int {
	var at []int
	for i, h := range header {
		if match(h) {
			at = append(at, i)
		}
	}
	return at
}

// Missing is the error for a column that the table must have, and does not.
func (r *Reader) Missing(name string) error {
	shown := clip(fmt.Sprintf("%q", r.Header), 300)
	return r.Errorf(nil, "no column %q among %s; name yours with columns = { %s = \"...\" }", name, shown, name)
}
