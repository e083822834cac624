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

func isInteger(text []byte) bool {
	text = bytes.TrimPrefix(text, []byte("-"))
	return len(text) > 0 && !slices.ContainsFunc(text, func(c byte) bool { return c < '0' || c > '9' })
}
