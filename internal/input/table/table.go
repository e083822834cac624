// Package table is the one reader of users' files. It tells a file's format from its
// content, and hands out rows whose errors name file, line, column and cause.
package table

import (
	"fmt"
	"slices"
	"strings"
)

// MaxRows is the most rows in a table.
const MaxRows = 1_000_000_000

// A Schema lists the columns that a caller looks for.
type Schema struct {
	Required, Optional []string
	// Bare names, in order, the columns of a file that has no header: one for a
	// list, or two or more for an edge list or a MatrixMarket file.
	Bare []string
	// Time is the column to which a window applies, if there is one.
	Time string
	// OtherTimes are the other columns that hold times.
	OtherTimes []string
	// Exclusive says that a column which `columns` maps to one of ours is not also the optional one of its own name.
	Exclusive bool
}

func (s Schema) names() []string { return slices.Concat(s.Required, s.Optional) }

// A Reader walks the rows of a table. After an error Next gives false, so callers
// check Err once, after the loop.
type Reader struct {
	// Header is the file's own column names.
	Header []string
	// Matrix is set for a MatrixMarket file that has a size line.
	Matrix *Matrix

	spec     *Spec
	schema   Schema
	format   string      // what to call it, such as "CSV, parted by semicolons"
	typed    typedSource // src, if its cells have types
	window   window
	read     int // rows, with those that were passed over
	src      source
	sample   [][][]byte // the first rows, which settle how numbers and dates are written
	comma    byte       // the delimiter, if there is one
	found    map[string]*Column
	columns  []*Column
	cells    [][]byte
	rows     int
	grid     bool   // the columns go by position, and the first row is not set apart
	lines    *Lines // under src, if that is delimited text
	currency string // the first sign that any column has shown
	noted    map[string]bool
	err      error
}

// A Column is a column that the table has.
type Column struct {
	index    int
	decimal  byte // '.' or ',', or 0 while unknown
	times    timeStyle
	numeric  bool   // it has been read as numbers
	currency string // the first sign that it has shown
	ids      idStyle
}

func clip(s string, n int) string {
	if len(s) > n {
		return strings.ToValidUTF8(s[:n], "") + "..."
	}
	return s
}

// Column gives a column of the schema, or nil if the table lacks it.
func (r *Reader) Column(name string) *Column { return r.found[name] }

// At gives the column at a position of the header.
func (r *Reader) At(index int) *Column {
	for len(r.columns) <= index {
		r.columns = append(r.columns, &Column{index: len(r.columns)})
	}
	return r.columns[index]
}

// Next moves to the next row that is not empty, and lies in the window.
func (r *Reader) Next() bool {
	for r.err == nil || r.forgive() {
		if r.rows == r.spec.Limit && r.rows > 0 {
			return false
		}
		r.cells, r.err = r.src.next()
		if r.cells == nil && r.err == nil {
			return false
		}
		if r.lines != nil && r.lines.nearEnd() && r.isFooter() {
			r.err = r.lines.Err()
			return false
		}
		r.read++
		if r.read > MaxRows {
			r.err = r.Errorf(nil, "more than the limit of %d rows", MaxRows)
		}
		if r.err == nil && !r.skipped() && (r.window.column == nil || r.inWindow()) {
			r.rows++
			return true
		}
	}
	return false
}

// Row is the current row's number in the whole table, from 0.
func (r *Reader) Row() int { return r.read - 1 }

// Rows is about how many rows there are, if the format tells, and otherwise 0. A header
// can lie, so the figure is capped at what is harmless to allocate.
func (r *Reader) Rows() int {
	if r.typed == nil || r.window.column != nil {
		return 0
	}
	return int(min(r.typed.rows(), 1<<24))
}

// Err is the first error. A table without rows is one.
func (r *Reader) Err() error {
	switch {
	case r.err != nil:
		return r.err
	case r.spec.Skip != nil && r.spec.Skip.fresh:
		r.spec.Skip.fresh, r.spec.Skip.restart = false, true
		return errRestart
	case r.spec.Skip != nil && r.spec.Skip.first != nil && r.rows == 0:
		return fmt.Errorf("%w; no row is good", r.spec.Skip.first)
	case r.rows == 0 && r.read > 0:
		return fmt.Errorf("%s: none of its %d rows lies between from and to", r.spec.Name, r.read)
	case r.rows == 0:
		return fmt.Errorf("%s: the table has no rows", r.spec.Name)
	}
	if s := r.spec.Skip; s != nil && s.first != nil {
		r.spec.Notef("%d bad rows are skipped; the first is %v", len(s.rows), s.first)
	}
	return nil
}

// Close releases the file.
func (r *Reader) Close() {
	r.src.close()
	if r.spec.Inspect != nil {
		r.spec.Inspect(r)
	}
}

// Errorf makes an error about the current row, and about column c unless that is nil.
func (r *Reader) Errorf(c *Column, format string, args ...any) error {
	err := fmt.Errorf(format, args...)
	if c != nil && c.index < len(r.Header) {
		err = fmt.Errorf("column %q: %w", r.Header[c.index], err)
	}
	return fmt.Errorf("%s: %w", r.src.place(), err)
}

// Fail stops the reading with such an error.
func (r *Reader) Fail(c *Column, format string, args ...any) {
	if r.err == nil {
		r.err = badRow{r.Errorf(c, format, args...)}
	}
}

// Failed reports whether the current row, or an earlier one, was bad.
func (r *Reader) Failed() bool { return r.err != nil }

// noteOnce tells of the current row, unless a note of that format has been given.
func (r *Reader) noteOnce(format string, args ...any) {
	if r.noted[format] || r.spec.Note == nil {
		return
	}
	if r.noted == nil {
		r.noted = map[string]bool{}
	}
	r.noted[format] = true
	r.spec.Note(r.src.place() + ": " + fmt.Sprintf(format, args...))
}

// refuse stops the reading for a fault of the whole column, which skipping rows would only hide.
func (r *Reader) refuse(c *Column, format string, args ...any) {
	if r.err == nil {
		r.err = r.Errorf(c, format, args...)
	}
}
