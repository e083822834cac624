package table

import (
	"bytes"
	"math"
	"slices"
)

func (r *Reader) cell(c *Column) []byte {
	if r.typed != nil {
		return r.typed.text(r, c.index)
	}
	if c.index < len(r.cells) {
		return r.cells[c.index]
	}
	return nil
}

// Empty reports whether a column of numbers or times is absent, or holds nothing in this row.
func (r *Reader) Empty(c *Column) bool {
	if c != nil && r.typed != nil {
		if v, typed := r.typed.number(r, c.index); typed {
			return math.IsNaN(v)
		}
	}
	return c == nil || isNull(r.cell(c))
}

func isNull(cell []byte) bool {
	switch string(cell) {
	case "", "NA", "N/A", "n/a", "#N/A", "NaN", "nan", "NULL", "null", "None", "<NA>", "NaT", `\N`:
		return true
	}
	return false
}

// Blank reports whether a column of names is absent, or holds nothing in this row.
func (r *Reader) Blank(c *Column) bool { return c == nil || len(r.cell(c)) == 0 }

// ID gives a name, which is valid until the next row. It must not be empty.
func (r *Reader) ID(c *Column) []byte {
	cell := r.cell(c)
	if len(cell) == 0 {
		r.Fail(c, "the cell is empty")
	}
	// pandas and spreadsheets write the id 12 as 12.0.
	if n := len(cell); n > 2 && cell[n-1] == '0' {
		if whole, ok := bytes.CutSuffix(bytes.TrimRight(cell, "0"), []byte(".")); ok && isInteger(whole) {
			return whole
		}
	}
	return cell
}

func isInteger(text []byte) bool {
	text = bytes.TrimPrefix(text, []byte("-"))
	return len(text) > 0 && !slices.ContainsFunc(text, func(c byte) bool { return c < '0' || c > '9' })
}
