package table

import (
	"bytes"
	"math"
	"regexp"
	"slices"
	"strings"
)

var (
	// endWord matches what programs and database clients print below the data.
	endWord = regexp.MustCompile(`^(<?EOF>?|END|\\\.|(?i:end of (file|data)|\(\d+ rows?(\(s\))?( affected)?\)|\d+ rows? (selected|in set).*))$`)
	// loneEndWord ends a table only on a line without delimiters.
	loneEndWord = regexp.MustCompile(`^(?i:eof|end|-1|-999+|[-=*]+)$`)

	totalWords = []string{"total", "totals", "subtotal", "sum", "all", "summe", "gesamt", "gesamtergebnis", "totaal", "totale", "totalt",
		"somme", "suma", "total général", "total general", "итого", "合計", "合计", "总计"}
)

// isFooter reports whether the row in hand is the last, and no data: an end marker, or the sums of the rows above.
func (r *Reader) isFooter() bool {
	if filled(r.cells) == 0 {
		return false
	}
	label := string(totalLabel(r.cells))
	marker := r.isMarker()
	if !marker && (label == "" || r.grid) {
		return false
	}
	r.cells = cloneCells(r.cells)
	last := r.lines.atEnd()
	switch {
	case marker && last:
		r.noteOnce("%.60q marks the end, and is skipped", bytes.Join(r.cells[:filled(r.cells)], []byte(" ")))
		return true
	case marker:
	case last && r.holdsSums():
		r.noteOnce("the row %q holds the sums of those above, and is skipped", label)
		return true
	case strings.Contains(strings.ToLower(label), "total") && slices.ContainsFunc(r.cells, hasDigit):
		r.noteOnce("the row %q is read as data; if it is a total, remove it", label)
	}
	return false
}

func hasDigit(cell []byte) bool { return slices.ContainsFunc(cell, isDigit) }

// isMarker reports whether the row in hand would end the table, if it were the last.
func (r *Reader) isMarker() bool {
	if len(r.Header) == 1 { // among names, END may be one
		return !isInteger(r.cells[0]) && r.isNumbered(r.At(0)) && isEndMarker(r.cells)
	}
	if _, isEdges := r.src.(*edgeList); isEdges && len(r.cells) > 1 && string(r.cells[0]) == "-1" && string(r.cells[1]) == "-1" {
		negative := func(row [][]byte) bool { return len(row) > 1 && isNegative(row[0]) != isNegative(row[1]) }
		return !slices.ContainsFunc(r.sample, negative)
	}
	if r.comma == blanks && len(r.cells) > 1 && !isInteger(r.cells[1]) && bytes.HasPrefix(r.cells[1], []byte("row")) {
		return endWord.Match(bytes.Join(r.cells, []byte(" ")))
	}
	return isEndMarker(r.cells)
}

func isNegative(cell []byte) bool { return bytes.HasPrefix(cell, []byte("-")) }

func isEndMarker(row [][]byte) bool {
	return filled(row) == 1 && (endWord.Match(row[0]) || len(row) == 1 && loneEndWord.Match(row[0]))
}

// totalLabel gives the row's first word if that is one like "Total", and otherwise nil.
func totalLabel(row [][]byte) []byte {
	at := slices.IndexFunc(row, func(cell []byte) bool { return len(cell) > 0 && !isDigit(cell[0]) && cell[0] != '-' })
	if at < 0 || len(row) == 1 || len(row[at]) > 40 {
		return nil
	}
	word := strings.TrimRight(strings.ToLower(string(row[at])), ": ")
	if slices.Contains(totalWords, word) || strings.HasSuffix(word, " total") || strings.HasPrefix(word, "total ") {
		return row[at]
	}
	return nil
}

// holdsSums reads the table again, to see if at least half of the numbers in the row in hand are sums of their columns.
func (r *Reader) holdsSums() bool {
	above := &Reader{spec: r.spec.quiet(), schema: r.schema, found: map[string]*Column{}}
	if r.read < 2 || above.open() != nil {
		return false
	}
	defer above.src.close()
	sums := make([]float64, len(r.cells))
	for range r.read {
		cells, _ := above.src.next() // a bad row has been reported, or is to be skipped
		for i, cell := range cells[:min(len(cells), len(sums))] {
			if len(r.cells[i]) > 0 && hasDigit(cell) {
				v, _ := above.number(above.At(i), cell)
				sums[i] += v
			}
		}
	}
	numbers, matches := 0, 0
	for i, cell := range r.cells {
		v, err := above.number(above.At(i), cell)
		if err != nil || v == 0 || i == 0 && len(r.Header) > 0 && r.Header[0] == "" {
			continue
		}
		numbers++
		if math.Abs(v-sums[i]) <= 1e-3*math.Abs(v) { // the cells may be rounded
			matches++
		}
	}
	return matches > 0 && 2*matches >= numbers
}

// quiet gives a copy with which the file can be read once more, unnoticed.
func (s *Spec) quiet() *Spec {
	quiet := *s
	quiet.Note, quiet.Inspect, quiet.Skip = nil, nil, nil
	return &quiet
}

func cloneCells(cells [][]byte) [][]byte {
	clones := make([][]byte, len(cells))
	for i, cell := range cells {
		clones[i] = bytes.Clone(cell)
	}
	return clones
}
