package table

import (
	"bytes"
	"errors"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/hindsight/hindsight/internal/input/config"
)

var (
	errNoNumber  = errors.New("is not a number")
	errAmbiguous = errors.New(`could hold a decimal mark or a thousands separator; settle it with decimal = "." or decimal = ","`)
	errOtherMark = errors.New(`does not use the decimal mark of the rest of the column; if it is right, set decimal = "." or decimal = ","`)
)

// Number gives a number that obeys the rule. The cell must not be empty.
func (r *Reader) Number(c *Column, rule config.Rule) float64 {
	c.numeric = true
	if r.typed != nil {
		if v, typed := r.typed.number(r, c.index); typed && rule.Takes(v) {
			return v + 0
		}
	}
	cell := r.cell(c)
	v, err := r.number(c, cell)
	switch {
	case err != nil && isNull(cell):
		r.Fail(c, "the number is missing")
	case err != nil:
		r.Fail(c, "%q %w", clip(string(cell), 60), err)
	case !rule.Takes(v):
		r.Fail(c, "must be %s, not %s", rule.WantsInstead(v), clip(string(cell), 60))
	default:
		if r.Matrix != nil {
			r.checkEntry(c, v, rule)
		}
		if !isDigit(cell[0]) || !isDigit(cell[len(cell)-1]) {
			r.checkCurrency(c, cell)
		}
		return v
	}
	return 0
}

// IsNumber reports whether the cell holds a number.
func (r *Reader) IsNumber(c *Column) bool {
	_, err := r.number(c, r.cell(c))
	return !errors.Is(err, errNoNumber)
}

// Numeric reports whether the column's first rows hold nothing but numbers and empty cells.
func (r *Reader) Numeric(c *Column) bool {
	return !slices.ContainsFunc(r.sample, func(row [][]byte) bool {
		if c.index >= len(row) || isNull(row[c.index]) {
			return false
		}
		_, err := r.number(c, row[c.index])
		return errors.Is(err, errNoNumber)
	})
}

const unsettled = '?'

func (r *Reader) number(c *Column, cell []byte) (float64, error) {
	if c.decimal == 0 {
		if v, ok := plainNumber(cell, false); ok {
			return v, nil
		}
		c.decimal = r.decimalMark(c)
	}
	if v, ok := plainNumber(cell, c.decimal == '.'); ok {
		return v, nil
	}
	text, percent := undress(string(cell))
	if c.decimal == unsettled {
		if mark := markOf(text); mark != 0 {
			c.decimal = mark
		}
	}
	v, err := parseNumber(text, c.decimal)
	if percent && err == nil {
		// Shifting the decimal point keeps 0.7% equal to 0.007, which dividing does not.
		v, err = strconv.ParseFloat(strconv.FormatFloat(v, 'f', -1, 64)+"e-2", 64)
		if err != nil {
			err = errNoNumber
		}
	}
	return v, err
}

// plainNumber is the quick way for up to 15 digits, with a point if that is allowed.
// Both operands of its division are exact, so the result is correctly rounded.
func plainNumber(cell []byte, point bool) (float64, bool) {
	digits, negative := bytes.CutPrefix(cell, []byte("-"))
	n, scale, seen := 0, 1, false
	for _, c := range digits {
		switch {
		case c >= '0' && c <= '9':
			n = n*10 + int(c-'0')
			if seen {
				scale *= 10
			}
		case c == '.' && point && !seen && len(digits) > 1:
			seen = true
		default:
			return 0, false
		}
	}
	if negative {
		n = -n
	}
	return float64(n) / float64(scale), len(digits) > 0 && len(digits) <= 15
}

// decimalMark settles a column's decimal mark: by the scenario, by the column's first
// rows, by those of the other columns, and last by the delimiter.
func (r *Reader) decimalMark(c *Column) byte {
	if r.spec.Decimal != "" {
		return r.spec.Decimal[0]
	}
	if _, isText := r.src.(*delimited); !isText && r.comma == 0 || r.spec.workbook {
		return '.'
	}
	var own, others [256]int
	commas := false
	for n, row := range r.sample {
		for i, cell := range row {
			if i != c.index && n*len(row)+i > 500 || !bytes.ContainsAny(cell, ".,") || len(cell) > 40 {
				continue
			}
			text, _ := undress(string(cell))
			if mark := markOf(text); i == c.index {
				own[mark]++
				commas = commas || strings.Contains(text, ",")
			} else {
				others[mark]++
			}
		}
	}
	switch {
	case own['.']+own[','] > 0 && own['.'] >= own[',']:
		return '.'
	case own[','] > 0, others[','] > 0 && others['.'] == 0 && (commas || r.comma != ','):
		return ','
	case others['.'] > 0 && others[','] == 0, r.comma == ',', r.comma != ';' && !commas:
		return '.'
	}
	return unsettled
}

// markOf gives the decimal mark with which alone the text is a number, or 0.
func markOf(text string) byte {
	_, point := parseWith(text, '.')
	_, comma := parseWith(text, ',')
	switch {
	case point && !comma:
		return '.'
	case comma && !point:
		return ','
	}
	return 0
}

func parseNumber(text string, mark byte) (float64, error) {
	a, point := parseWith(text, '.')
	b, comma := parseWith(text, ',')
	switch {
	case !point && !comma:
		return 0, errNoNumber
	case point && (mark == '.' || comma && a == b):
		return a, nil
	case comma && mark == ',':
		return b, nil
	case mark == unsettled:
		return 0, errAmbiguous
	}
	return 0, errOtherMark
}

// undress removes what a spreadsheet puts around a number.
func undress(text string) (_ string, percent bool) {
	if inner, ok := strings.CutPrefix(text, "("); ok && strings.HasSuffix(inner, ")") {
		text = "-" + strings.TrimSuffix(inner, ")")
	}
	text = strings.ReplaceAll(text, "\u2212", "-")
	text, percent = strings.CutSuffix(text, "%")
	text, negative := strings.CutPrefix(text, "-")
	for _, code := range currencyCodes {
		text = strings.TrimSuffix(strings.TrimPrefix(text, code), code)
	}
	text = strings.TrimFunc(text, func(c rune) bool { return unicode.IsSpace(c) || unicode.Is(unicode.Sc, c) })
	if negative {
		text = "-" + text
	}
	return text, percent
}

// parseWith reads a number with the given decimal mark, and any well-placed thousands separators.
func parseWith(text string, mark byte) (float64, bool) {
	sign, text := "", strings.TrimPrefix(text, "+")
	if rest, ok := strings.CutPrefix(text, "-"); ok {
		sign, text = "-", rest
	}
	switch strings.ToLower(text) {
	case "inf", "infinity", "∞":
		text = "inf"
	default:
		whole, fraction, hasMark := strings.Cut(text, string(mark))
		whole, ok := ungroup(whole)
		text = whole
		if hasMark {
			text += "." + fraction
		}
		if !ok || strings.Trim(text, "0123456789.eE+-") != "" || strings.ContainsAny(text, "xX_") || text == "" || text[0] == '+' || text[0] == '-' {
			return 0, false
		}
	}
	v, ok := config.ParseFloat(sign + text)
	return v + 0, ok
}

// ungroup removes thousands separators, and reports whether they stood where they should.
func ungroup(whole string) (string, bool) {
	for _, separator := range []string{",", ".", " ", "\u00a0", "\u202f", "'", "\u2019"} {
		groups := strings.Split(whole, separator)
		if len(groups) == 1 {
			continue
		}
		for i, g := range groups {
			lakh := separator == "," && len(g) == 2 && i < len(groups)-1
			if !isInteger([]byte(g)) || i == 0 && (len(g) > 3 || g[0] == '0') || i > 0 && len(g) != 3 && !lakh {
				return "", false
			}
		}
		return strings.Join(groups, ""), true
	}
	return whole, true
}
