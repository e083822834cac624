package table

import (
	"bytes"
	"encoding/hex"
	"regexp"
	"strconv"
	"unicode/utf8"
)

// idStyle is what is known of a column of names.
type idStyle struct {
	known, numbered bool   // whether its names are numbers
	digits, words   bool   // whether an id so far has started with a digit, or otherwise
	scratch         []byte // holds a name that was rewritten
}

// Blank reports whether a column of names is absent, or holds nothing in this row.
func (r *Reader) Blank(c *Column) bool {
	if c == nil {
		return true
	}
	cell := r.cell(c)
	return len(cell) == 0 || isNull(cell) && r.isNumbered(c)
}

// ID gives a name, which is valid until the next row. It must not be empty. Bytes that are
// not UTF-8 come in hexadecimal.
func (r *Reader) ID(c *Column) []byte {
	cell := r.cell(c)
	_, fromParquet := r.typed.(*parquetSource)
	switch {
	case len(cell) == 0:
		r.Fail(c, "the cell is empty")
	case r.lines == nil && !fromParquet && !utf8.Valid(cell): // text files and Parquet check their own
		c.ids.scratch = hex.AppendEncode(c.ids.scratch[:0], cell)
		return c.ids.scratch
	case isDigit(cell[0]) || cell[0] == '-':
		c.ids.digits = true
		if len(cell) > 2 {
			return r.wholeNumber(c, cell)
		}
	case isNull(cell):
		r.missingID(c, cell)
	default:
		c.ids.words = true
	}
	return cell
}

// missingID deals with a word such as NA. Among numbers it is a missing id. Among names it is
// a name, as Namibia's is.
func (r *Reader) missingID(c *Column, word []byte) {
	if r.isNumbered(c) {
		r.Fail(c, "the id is missing: %q stands among numbers", word)
	} else if string(word) != "NA" && string(word) != "None" {
		r.noteOnce("%q counts as a name; if it marks a missing one, empty such cells and set skip_bad_rows = true", word)
	}
}

// isNumbered reports whether the column's first rows hold numbers, and no names.
func (r *Reader) isNumbered(c *Column) bool {
	if len(r.sample) == 0 { // the format shows no rows ahead, so those behind must do
		return c.ids.digits && !c.ids.words
	}
	if c.ids.known {
		return c.ids.numbered
	}
	numbers, names := 0, 0
	for _, row := range r.sample {
		switch {
		case c.index >= len(row) || isNull(row[c.index]) || totalLabel(row) != nil || isEndMarker(row):
		case isNumber(row[c.index]):
			numbers++
		default:
			names++
		}
	}
	c.ids.known, c.ids.numbered = true, numbers > 0 && names == 0
	return c.ids.numbered
}

// scientific matches 1e+05 from R, 1.000e+00 from NumPy and 1.0E7 from Spark, but not a code such as 1e5.
var scientific = regexp.MustCompile(`^(-?\d)(?:\.(\d+))?[eE]\+(\d\d)$|^(-?\d)\.(\d+)E(\d\d?)$`)

// wholeNumber gives an id in plain digits, if a tool has written it as a float.
func (r *Reader) wholeNumber(c *Column, cell []byte) []byte {
	n := len(cell)
	if n > 4 && (cell[n-3] == '+' || (cell[1] == '.' || cell[2] == '.') && (cell[n-2] == 'E' || cell[n-3] == 'E')) {
		return r.expand(c, cell)
	}
	if cell[n-1] != '0' {
		return cell
	}
	// pandas and spreadsheets write the id 12 as 12.0.
	if whole, ok := bytes.CutSuffix(bytes.TrimRight(cell, "0"), []byte(".")); ok && isInteger(whole) {
		return whole
	}
	return cell
}

// expand writes out an id in scientific notation, if it is a whole number.
func (r *Reader) expand(c *Column, cell []byte) []byte {
	parts := scientific.FindSubmatch(cell)
	if parts == nil {
		return cell
	}
	if parts[1] == nil {
		parts = parts[3:]
	}
	fraction := bytes.TrimRight(parts[2], "0")
	exponent, _ := strconv.Atoi(string(parts[3]))
	zeros := exponent - len(fraction)
	if zeros < 0 {
		return cell
	}
	if exponent > 10 && zeros > 0 && bytes.Contains(cell, []byte("E+")) {
		r.noteOnce("the id %q looks rounded by a spreadsheet, so several ids may have become one; save the column as text", cell)
	}
	digits := append(c.ids.scratch[:0], parts[1]...)
	digits = append(digits, fraction...)
	c.ids.scratch = append(digits, bytes.Repeat([]byte("0"), zeros)...)
	return c.ids.scratch
}

func isDigit(c byte) bool { return c >= '0' && c <= '9' }
