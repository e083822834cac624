// Package text lays out tables and numbers for a terminal.
package text

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/rivo/uniseg"
)

// Printable keeps users' text from steering the terminal.
func Printable(text string, keepLines bool) string {
	var b strings.Builder
	for _, c := range text {
		if unicode.IsControl(c) && (c != '\n' || !keepLines) {
			b.WriteString(strings.Trim(strconv.QuoteRune(c), "'"))
		} else {
			b.WriteRune(c)
		}
	}
	return b.String()
}

// A Column of a printed table.
type Column struct {
	Title string
	Right bool
	Cells []string
}

// Filled gives the columns that have something in them.
func Filled(columns []Column) []Column {
	return slices.DeleteFunc(slices.Clone(columns), func(c Column) bool { return strings.Join(c.Cells, "") == "" })
}

// Table lays out the columns, leaving out any that has nothing in it.
func Table(columns []Column) string {
	columns = Filled(columns)
	if len(columns) == 0 {
		return ""
	}
	lines := make([]string, len(columns[0].Cells)+1)
	for _, c := range columns {
		cells, width := append([]string{c.Title}, c.Cells...), 0
		for i := range cells {
			cells[i] = Printable(cells[i], false)
			width = max(width, uniseg.StringWidth(cells[i]))
		}
		for i, cell := range cells {
			pad := strings.Repeat(" ", width-uniseg.StringWidth(cell))
			if c.Right {
				lines[i] += pad + cell + "  "
			} else {
				lines[i] += cell + pad + "  "
			}
		}
	}
	var b strings.Builder
	for _, line := range lines {
		b.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	return b.String()
}

// Decimals is enough to tell the ends of an interval apart, and no fewer than least.
func Decimals(low, high float64, least int) int {
	if high <= low {
		return least
	}
	return max(least, min(7, int(math.Ceil(-math.Log10(high-low)))))
}

// Amount shows a number in a way that suits its size. It is empty for NaN.
func Amount(v float64) string { return AmountIn(v, v, v) }

// AmountIn is Amount, with enough digits to tell the ends of an interval apart.
func AmountIn(v, low, high float64) string {
	size := math.Abs(v)
	switch {
	case math.IsNaN(v):
		return ""
	case size >= 1e15 || size < 1e-3 && v != 0:
		return fmt.Sprintf("%.4g", v)
	case size < 10 && v != 0:
		return fmt.Sprintf("%.*f", Decimals(low, high, 4), v)
	}
	return fmt.Sprintf("%.*f", Decimals(low, high, 2), v)
}

// Interval shows the ends of an interval.
func Interval(low, high float64) string {
	return AmountIn(low, low, high) + " to " + AmountIn(high, low, high)
}
