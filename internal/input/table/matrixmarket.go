package table

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hindsight/hindsight/internal/input/config"
)

// Matrix is what a MatrixMarket file says of itself.
type Matrix struct {
	Rows, Columns, Entries int
	Symmetric              bool

	skew, complex bool
}

func banner(head [][]byte) []string {
	return strings.Fields(strings.ToLower(string(firstLine(head))))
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
	dense := slices.Contains(words, "array")
	if r.grid && !dense {
		return fmt.Errorf("%s: this MatrixMarket file lists entries by their coordinates; give it as a graph, or save it in array format", r.spec.Name)
	}
	at := slices.IndexFunc(head, isData)
	if at < 0 {
		return fmt.Errorf("%s: the MatrixMarket file has no size line and no entries", r.spec.Name)
	}
	size := integers(head[at])
	switch {
	case dense && len(size) != 2:
		return fmt.Errorf("%s:%d: the size line of a MatrixMarket array must give its rows and columns", r.spec.Name, at+1)
	case dense:
		size = append(size, 0)
	case !r.isMatrixSize(head, at):
		r.spec.Notef("the MatrixMarket banner has no size line after it, so the file is read as a plain edge list")
		if !isEdgeList(head[at:], blanks) {
			return fmt.Errorf("%s:%d: %q is neither a size line nor an edge", r.spec.Name, at+1, clip(string(head[at]), 60))
		}
		r.openEdgeList(lines, head[at:], blanks, schema)
		return nil
	}
	lines.skip(at + 1)
	m := &Matrix{Rows: size[0], Columns: size[1], Entries: size[2]}
	m.Symmetric = slices.ContainsFunc(words, func(w string) bool { return strings.HasSuffix(w, "symmetric") || w == "hermitian" })
	m.skew, m.complex = slices.Contains(words, "skew-symmetric"), slices.Contains(words, "complex")
	switch {
	case max(m.Rows, m.Columns) > MaxNames || m.Entries > MaxRows:
		return lines.Errorf("the size line is past the limit of %d rows or columns and %d entries", MaxNames, MaxRows)
	case m.Symmetric && m.Rows != m.Columns:
		return lines.Errorf("a symmetric matrix must be square, but this is %d by %d", m.Rows, m.Columns)
	}
	r.format = "MatrixMarket, " + strings.Join(words[min(2, len(words)):], " ")
	entries := delimited{lines: lines, comma: blanks, comments: true, start: at + 1}
	if dense {
		return r.openDense(entries, m)
	}
	r.Matrix, r.Header = m, schema.Bare[:min(len(schema.Bare), 3)]
	if slices.Contains(words, "pattern") {
		r.Header = schema.Bare[:2]
	}
	r.src = &matrixMarket{edgeList: edgeList{delimited: entries, width: 2, numeric: true, uneven: true}, Matrix: m}
	return nil
}

// isMatrixSize reports whether a line of the head is the size line. Some collections keep the
// banner, but move the sizes into a comment "% edges nodes"; the first line is then an edge.
func (r *Reader) isMatrixSize(head [][]byte, at int) bool {
	size := integers(head[at])
	if len(size) != 3 {
		return false
	}
	commented := integers(bytes.TrimLeft(head[at-1], "% "))
	if len(commented) < 2 || slices.Contains(commented, size[2]) {
		return true
	}
	next := dataLines(head[at+1:], 1)
	if len(next) > 0 && len(integers(next[0])) == 2 {
		return true
	}
	lines, _ := r.countData()
	return lines-1 == size[2] && lines != commented[0] && endsWithin(head[at+1:], size[0], size[1])
}

// checkEntry refuses a value that is not all that the matrix says of the edge.
func (r *Reader) checkEntry(c *Column, v float64, rule config.Rule) {
	if c.index != 2 {
		return
	}
	if r.Matrix.skew && !rule.Takes(0-v) {
		r.refuse(c, "the matrix is skew-symmetric, so the mirror image of this entry is %v, but it must be %s", -v, rule.WantsInstead(-v))
	}
	if r.Matrix.complex && len(r.cells) > 3 && !isZero(r.cells[3]) {
		r.refuse(c, "the matrix is complex, and this entry has the imaginary part %.40s; save its real parts or its magnitudes", r.cells[3])
	}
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
	m.seen++
	if m.seen > m.Entries {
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
