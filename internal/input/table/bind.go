package table

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/hindsight/hindsight/internal/input/config"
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

// mapsTo reports whether `columns` takes a column of that name for one of ours.
func (s *Spec) mapsTo(name string) bool {
	return slices.ContainsFunc(slices.Collect(maps.Values(s.Columns)), func(theirs string) bool { return Fold(theirs) == Fold(name) })
}

func (r *Reader) bind(schema Schema) error {
	for _, name := range schema.names() {
		theirs := r.spec.theirs(name)
		if theirs == "" && !slices.Contains(schema.Required, name) {
			continue // mapped to "", so as to be ignored
		}
		_, mapped := r.spec.Columns[name]
		if schema.Exclusive && !mapped && r.spec.mapsTo(name) && !slices.Contains(schema.Required, name) {
			continue
		}
		c, err := r.find(theirs)
		switch {
		case err != nil:
			return err
		case c != nil:
			r.found[name] = c
		case mapped:
			return r.unknownColumn(theirs)
		case slices.Contains(schema.Required, name):
			return r.Missing(name)
		}
		if err := r.bindJoined(name); err != nil {
			return err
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

// find gives the column of that name, or nil. Without a header, a number is a position from 1.
func (r *Reader) find(theirs string) (*Column, error) {
	if position, err := strconv.Atoi(theirs); err == nil && r.spec.NoHeader {
		if position < 1 || position > len(r.Header) {
			return nil, nil
		}
		return r.At(position - 1), nil
	}
	at := indices(r.Header, func(h string) bool { return h == theirs })
	if len(at) == 0 {
		at = indices(r.Header, func(h string) bool { return Fold(h) == Fold(theirs) })
	}
	switch len(at) {
	case 0:
		return nil, nil
	case 1:
		return r.At(at[0]), nil
	}
	return nil, r.Errorf(nil, "columns %d and %d are both named %q", at[0]+1, at[1]+1, theirs)
}

// unknownColumn is the error for a name in `columns` that the file lacks.
func (r *Reader) unknownColumn(theirs string) error {
	if r.spec.NoHeader {
		return r.Errorf(nil, "there is no column %q: with header = false, `columns` takes a position from 1 to %d", theirs, len(r.Header))
	}
	err := config.Unknown("column", theirs, r.Header)
	if isInteger([]byte(theirs)) {
		return r.Errorf(nil, "%w; a number is a position only with header = false", err)
	}
	return r.Errorf(nil, "%w", err)
}

// bindJoined finds the columns of a time that is given as a list.
func (r *Reader) bindJoined(name string) error {
	parts := r.spec.Joined[name]
	if len(parts) > 1 && name != r.schema.Time && !slices.Contains(r.schema.OtherTimes, name) {
		return r.spec.named(fmt.Errorf("%s: in `columns`: %s takes one column; only the time of a log or a request can join several", r.spec.Name, name))
	}
	for _, theirs := range parts {
		part, err := r.find(theirs)
		if err != nil {
			return err
		}
		if part == nil {
			return r.unknownColumn(theirs)
		}
		if c := r.found[name]; c != nil {
			c.times.parts = append(c.times.parts, part)
		}
	}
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
		if name == schema.Time && r.noteDateAndTime(name) {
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

// noteDateAndTime tells how to join a table's Date and Time columns, and reports whether it has both.
func (r *Reader) noteDateAndTime(name string) bool {
	for _, times := range r.Header {
		partner := strings.Replace(Fold(times), "time", "date", 1)
		at := slices.IndexFunc(r.Header, func(h string) bool { return h != times && Fold(h) == partner })
		if at >= 0 && partner != Fold(times) {
			dates := r.Header[at]
			r.spec.Notef("there is no column %q, and %.60q and %.60q are ignored; if they are it, say columns = { %s = [%.60q, %.60q] }", name, dates, times, name, dates, times)
			return true
		}
	}
	return false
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
	if r.spec.NoHeader {
		return r.Errorf(nil, "no column %q; with header = false, give its position from 1 to %d, as in columns = { %s = 1 }", name, len(r.Header), name)
	}
	shown := clip(fmt.Sprintf("%q", r.Header), 300)
	return r.Errorf(nil, "no column %q among %s; name yours with columns = { %s = \"...\" }", name, shown, name)
}
