package table

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"strings"
)

// shownRows is how many rows a Reading holds.
const shownRows = 5

// A Reading is how a file was understood.
type Reading struct {
	Format string
	Facts  []string
	// Columns are those in use, and Ignored names the others.
	Columns []ColumnUse
	Ignored []string
	// FirstRows has a cell for each of Columns.
	FirstRows [][]string
	// Read counts the rows that were looked at, and Kept those that the loader got.
	Read, Kept int
	// Span is the earliest and the latest time, written as in FirstRows, or nil.
	Span []string
}

// A ColumnUse is a column of the file, with the part that it plays.
type ColumnUse struct {
	Name string
	Part string // our name for it, or empty if the loader chose it by its position or content
	Type string // text, number or timestamp
}

// Watch has tell called each time that the file has been read, even if that ended in an error.
func (s *Spec) Watch(tell func(Reading)) {
	// A log is read without its limit, which applies after sorting. So the limit is taken from s.
	s.Inspect = func(r *Reader) { tell(r.reading(s.Limit)) }
}

// Describe tells whoever inspects the file what a loader with a format of its own has understood,
// as in Describe("TSPLIB", "52 locations", "distances are EUC_2D").
func (s *Spec) Describe(format string, facts ...string) {
	if s.Inspect != nil {
		s.Inspect(&Reader{spec: s, format: format, src: description(facts)})
	}
}

// A description stands in for the rows of a file that is no table.
type description []string

func (description) next() ([][]byte, error) { return nil, nil }
func (description) place() string           { return "" }
func (description) close()                  {}

// reading describes a closed Reader. It opens the file again for the rows, so that a run
// pays nothing to remember them.
func (r *Reader) reading(limit int) Reading {
	reading := Reading{Format: cmp.Or(r.format, "a table"), Read: r.read, Kept: r.rows}
	if facts, described := r.src.(description); described {
		reading.Facts = facts
		return reading
	}
	if limit > 0 && r.rows >= limit {
		reading.Kept = limit
		reading.Facts = append(reading.Facts, fmt.Sprintf("limit = %d leaves out any further rows", limit))
	}
	if r.err != nil {
		reading.Facts = append(reading.Facts, "an error stopped the reading, so the counts are not of the whole file")
	}
	again, err := r.reopen()
	if err != nil { // the header is at fault, so no column has a part
		reading.Facts = append(reading.Facts, fmt.Sprintf("its header is %q", r.Header))
		return reading
	}
	defer again.Close()
	p := preview{Reader: again, earliest: math.Inf(1), latest: math.Inf(-1)}
	p.columns, reading.Columns, reading.Ignored = r.uses(again)
	p.scan(r.rows, limit)
	reading.FirstRows, reading.Span = p.firstRows(), p.span()
	return reading
}

// isGrid reports whether the columns go by position.
func (r *Reader) isGrid() bool { return len(r.schema.names()) == 0 }

// reopen gives a Reader of the same rows that tells nobody anything.
func (r *Reader) reopen() (*Reader, error) {
	quiet := *r.spec
	quiet.Note, quiet.Inspect = nil, nil
	if quiet.Skip != nil {
		skip := *quiet.Skip
		skip.rows = maps.Clone(skip.rows)
		quiet.Skip = &skip
	}
	if r.isGrid() {
		return OpenGrid(&quiet)
	}
	return Open(&quiet, r.schema)
}

// A shownColumn is a column of the second reading, with the way in which the loader read it.
type shownColumn struct {
	*Column
	isNumber, isTime bool
}

// uses sorts the columns into those that the loader used, which it finds in again, and those that it ignored.
func (r *Reader) uses(again *Reader) (shown []shownColumn, uses []ColumnUse, ignored []string) {
	used := map[int]bool{}
	add := func(part string, c, twin *Column) {
		use := ColumnUse{Name: r.Header[c.index], Part: part, Type: "text"}
		switch {
		case c.times.known && c.times.stamped:
			use.Type = "timestamp"
		case c.times.known || c.numeric:
			use.Type = "number"
		}
		used[c.index] = true
		if len(c.times.parts) > 1 { // such as a date and a time of day
			var names []string
			for _, joined := range c.times.parts {
				used[joined.index] = true
				names = append(names, r.Header[joined.index])
			}
			use.Name = strings.Join(names, " + ")
		}
		uses = append(uses, use)
		shown = append(shown, shownColumn{twin, c.numeric, c.times.known})
	}
	for _, part := range r.schema.names() {
		if c := r.found[part]; c != nil {
			add(part, c, again.found[part])
		}
	}
	for i, name := range r.Header {
		switch c := r.At(i); {
		case used[i]:
		case c.numeric || r.isGrid():
			add("", c, again.At(i))
		case name != "":
			ignored = append(ignored, name)
		}
	}
	return shown, uses, ignored
}
