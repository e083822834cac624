package table

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// MaxNames is the most types or nodes in an instance.
const MaxNames = 50_000_000

// edgeList reads lines of the form "type node [value ...]".
type edgeList struct {
	delimited
	width   int // of the first line
	numeric bool
}

func (e *edgeList) next() ([][]byte, error) {
	cells, err := e.delimited.next()
	switch n := filled(cells); {
	case cells == nil:
	case n < 2:
		err = fmt.Errorf("%s: an edge needs a type and a node, but the line holds only %q", e.place(), clip(string(cells[0]), 60))
	case n != e.width && !e.numeric:
		err = fmt.Errorf("%s: the line has %d cells but the first has %d; names with spaces need quotes", e.place(), n, e.width)
	case e.numeric && (startsNoNumber(cells[0]) || startsNoNumber(cells[1])):
		err = fmt.Errorf("%s: %q and %q are not both numbers, as the first edge's ends are; a file that mixes numbers and names needs the header \"type node\"", e.place(), clip(string(cells[0]), 60), clip(string(cells[1]), 60))
	}
	if err != nil && cells != nil {
		err = badRow{err}
	}
	return cells, err
}

func startsNoNumber(cell []byte) bool { return !isInteger(cell) && !isNumber(cell) }

// Matrix is what a MatrixMarket file says of itself.
type Matrix struct {
	Rows, Columns, Entries int
	Symmetric              bool
}

func banner(head [][]byte) []string {
	i := slices.IndexFunc(head, func(line []byte) bool { return len(trim(line)) > 0 })
	return strings.Fields(strings.ToLower(string(head[i])))
}

func isMatrixMarket(head [][]byte) bool {
	words := banner(head)
	return len(words) > 0 && strings.HasPrefix(words[0], "%") && strings.TrimLeft(words[0], "%") == "matrixmarket"
}

// integers gives the line's fields if all of them are whole numbers, 0 or more.
func integers(line []byte) []int {
	var numbers []int
	for field := range bytes.FieldsSeq(line) {
		n, err := strconv.Atoi(string(field))
		if err != nil && !isInteger(field) || n < 0 {
			return nil
		}
		numbers = append(numbers, n)
	}
	return numbers
}

func (r *Reader) openMatrixMarket(lines *Lines, head [][]byte, schema Schema) error {
	words := banner(head)
	if slices.Contains(words, "array") {
		return fmt.Errorf("%s:1: this MatrixMarket file is a dense array; save it in coordinate format", r.spec.Name)
	}
	at := slices.IndexFunc(head, isData)
	if at < 0 {
		return fmt.Errorf("%s: the MatrixMarket file has no size line and no entries", r.spec.Name)
	}
	// Some collections keep the banner, but move the sizes into a comment "% edges nodes".
	size, commented := integers(head[at]), []int(nil)
	if at > 0 {
		commented = integers(bytes.TrimLeft(head[at-1], "% "))
	}
	if len(size) != 3 || len(commented) >= 2 && !slices.Contains(commented, size[2]) {
		r.spec.Notef("the MatrixMarket banner has no size line after it, so the file is read as a plain edge list")
		if !isEdgeList(head[at:], blanks) {
			return fmt.Errorf("%s:%d: %q is neither a size line nor an edge", r.spec.Name, at+1, clip(string(head[at]), 60))
		}
		r.openEdgeList(lines, head[at:], blanks, schema)
		return nil
	}
	for range at + 1 {
		lines.Next()
	}
	m := &Matrix{Rows: size[0], Columns: size[1], Entries: size[2]}
	m.Symmetric = slices.ContainsFunc(words, func(w string) bool { return strings.HasSuffix(w, "symmetric") || w == "hermitian" })
	switch {
	case max(m.Rows, m.Columns) > MaxNames || m.Entries > MaxRows:
		return lines.Errorf("the size line is past the limit of %d rows or columns and %d entries", MaxNames, MaxRows)
	case m.Symmetric && m.Rows != m.Columns:
		return lines.Errorf("a symmetric matrix must be square, but this is %d by %d", m.Rows, m.Columns)
	}
	r.Matrix, r.Header = m, schema.Bare[:min(len(schema.Bare), 3)]
	if slices.Contains(words, "pattern") {
		r.Header = schema.Bare[:2]
	}
	r.src = &matrixMarket{edgeList: edgeList{delimited{lines: lines, comma: blanks, comments: true, start: at + 1}, 2, true}, Matrix: m}
	return nil
}

type matrixMarket struct {
	edgeList
	*Matrix
	seen int
}

func (m *matrixMarket) next() ([][]byte, error) {
	cells, err := m.edgeList.next()
	if err != nil {
		return nil, err
	}
	if cells == nil {
		if m.seen < m.Entries {
			err = fmt.Errorf("%s: the file ends after %d entries, but its size line promises %d", m.place(), m.seen, m.Entries)
		}
		return nil, err
	}
	if m.seen++; m.seen > m.Entries {
		return nil, fmt.Errorf("%s: more entries than the %d that the size line promises", m.place(), m.Entries)
	}
	for i, most := range []int{m.Rows, m.Columns} {
		n, err := strconv.ParseFloat(string(cells[i]), 64)
		if err != nil || n < 1 || n > float64(most) || n != float64(int(n)) {
			return nil, fmt.Errorf("%s: index %q is not a whole number from 1 to %d, as the size line requires", m.place(), cells[i], most)
		}
		if !isInteger(cells[i]) || cells[i][0] == '0' {
			cells[i] = strconv.AppendInt(nil, int64(n), 10)
		}
	}
	return cells, nil
}
