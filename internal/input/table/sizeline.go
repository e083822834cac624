package table

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
)

// hasSizeLine reports whether a bare graph starts with "rows columns edges", "nodes edges" or one
// count. Where that line could as well be an edge, it stays one, with a note.
func (r *Reader) hasSizeLine(body [][]byte) (bool, error) {
	size := integers(mixedNumbers.rewrite(body[0]))
	if len(size) == 0 || len(size) > 3 {
		return false, nil
	}
	top := mixedNumbers.rewriteAll(dataLines(body[1:], 1000))
	edges, columns := size[len(size)-1], size[max(0, len(size)-2)]
	if len(top) == 0 || len(size) > 1 && (edges < len(top) && size[0] < len(top) || !endsWithin(top, size[0], columns)) {
		return false, nil
	}
	count, cells := r.countData()
	width, even, fractions := len(bytes.Fields(top[0])), true, false
	for _, line := range top {
		fields := bytes.Fields(line)
		even = even && len(fields) == width
		fractions = fractions || !allIntegers(fields)
	}
	switch {
	case len(size) == 2 && !even && count-1 <= size[0] && cells-2 == 2*edges:
		return false, fmt.Errorf("%s: this looks like a METIS graph, whose lines do not name their own vertex; write it as an edge list", r.spec.Name)
	case len(size) == 1 && (!even || width < 2 || count-1 != edges && !endsWithin(top, edges, edges)):
		return false, nil
	case len(size) > 1 && (count-1 != edges || !even):
		return false, nil
	case width == len(size) && !fractions && (edges < 20 || edges == size[0]), r.spec.NoHeader && width == len(size):
		r.spec.Notef("%q is read as an edge, but its last number also counts the lines below; if it is a size line, remove it", body[0])
		return false, nil
	}
	r.spec.Notef("%q gives the size of the graph below it, and is not read as an edge", body[0])
	return true, nil
}

// endsWithin reports whether the ends of the edges are numbers, and no larger than the sizes.
func endsWithin(edges [][]byte, rows, columns int) bool {
	return !slices.ContainsFunc(dataLines(edges, len(edges)), func(line []byte) bool {
		fields := bytes.Fields(line)
		for i, most := range []int{rows, columns}[:min(2, len(fields))] {
			if end, err := strconv.ParseFloat(string(fields[i]), 64); err != nil || end > float64(most) {
				return true
			}
		}
		return false
	})
}

// countData reads the file once more, to count its lines of data and their cells.
func (r *Reader) countData() (count, cells int) {
	lines, err := OpenLines(r.spec.quiet())
	if err != nil {
		return 0, 0
	}
	defer lines.Close()
	for line, ok := lines.Next(); ok; line, ok = lines.Next() {
		if !isData(line) || !hasDigit(line) {
			continue
		}
		count++
		for range bytes.FieldsSeq(line) {
			cells++
		}
	}
	return count, cells
}
