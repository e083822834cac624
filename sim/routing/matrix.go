package routing

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/input/table"
)

// A frame says where a table of distances has its labels.
type frame struct {
	header bool // the first row labels the columns
	labels bool // the first column labels the rows
}

// findFrame tells the frame from the first rows. Labels may be numbers, so it goes by where
// the zeros of the diagonal stand, and by the symmetry of the first distances.
func findFrame(r *table.Reader) frame {
	cell := func(row, column int) string {
		if cells := r.Sample(row); column < len(cells) {
			return string(cells[column])
		}
		return ""
	}
	zero := func(row, column int) bool {
		v, err := strconv.ParseFloat(strings.Replace(cell(row, column), ",", ".", 1), 64)
		return err == nil && v == 0
	}
	named := !r.IsNumber(r.At(0))
	switch {
	case r.Blank(r.At(0)):
		return frame{header: true, labels: true}
	case len(r.Header) > 2 && zero(0, 1) && cell(1, 0) != "" && !zero(1, 0):
		return frame{labels: true}
	case named && (!zero(1, 0) || cell(1, 0) == cell(0, 1) || zero(1, 1) && cell(2, 0) == "1"):
		return frame{header: true, labels: true}
	case named, zero(1, 0) && (!zero(0, 0) || !zero(0, 1)):
		return frame{header: true}
	}
	return frame{}
}

// A matrixReader reads a square table of distances, row by row.
type matrixReader struct {
	*table.Reader
	frame
	n, start  int // there are n columns of distances, from this position
	distances [][]float64
	columns   []string // their labels
	rows      []string
}

// readMatrix reads a square table. Its first row, its first column or both may name the
// locations, which otherwise count from 0.
func readMatrix(spec *table.Spec) (*atlas, error) {
	r, err := table.OpenGrid(spec)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	m := &matrixReader{Reader: r}
	for first := true; r.Next(); first = false {
		if first {
			m.begin()
		}
		if first && m.header {
			continue
		}
		if !m.readRow() {
			break
		}
	}
	if err := r.Err(); err != nil {
		return nil, err
	}
	d := m.distances
	if len(d) != m.n || m.n == 0 {
		return nil, r.Errorf(nil, "the matrix is not square: it ends with %d rows and %d columns of distances", len(d), m.n)
	}
	a := &atlas{file: spec.Name, matrix: d, distance: func(u, v int) float64 { return d[u][v] }}
	names := m.columns
	if m.rows != nil && (!m.header || !m.rowsAreCounted()) {
		names = m.rows
	}
	for i, name := range names {
		if int(a.names.Add([]byte(name))) != i {
			return nil, fmt.Errorf("%s: the location %q is named twice", spec.Name, name)
		}
	}
	if names == nil {
		a.names.AddNumbers(0, m.n)
		noteNumberedFrame(spec, d)
	}
	return a, nil
}

// begin takes the frame, and the columns' labels, from the first row.
func (m *matrixReader) begin() {
	m.frame, m.n = findFrame(m.Reader), len(m.Header)
	if m.labels {
		m.n, m.start = m.n-1, 1
	}
	if !m.header {
		return
	}
	seen := map[string]bool{}
	for i := range m.n {
		name := string(m.ID(m.At(m.start + i)))
		if seen[name] {
			m.Fail(m.At(m.start+i), "this location is named twice")
		}
		seen[name] = true
		m.columns = append(m.columns, name)
	}
}

// readRow reads a row of distances, and reports whether it had the right shape.
func (m *matrixReader) readRow() bool {
	d, i := m.distances, len(m.distances)
	if width := m.Width() - m.start; i == m.n || width != m.n {
		m.Fail(nil, "the matrix is not square: it has %d columns of distances, but this is row %d, and has %d", m.n, i+1, width)
		return false
	}
	if m.labels {
		m.readLabel(i)
	}
	row := make([]float64, m.n)
	for j := range row {
		c := m.At(m.start + j)
		row[j] = m.Number(c, config.NonNegative)
		switch {
		case j == i && row[j] != 0:
			m.Fail(c, "a location's distance from itself must be 0")
		case j < i && math.Abs(row[j]-d[j][i]) > 1e-9*d[j][i]:
			m.Fail(c, "the matrix must be symmetric, but this is %v and the way back is %v", row[j], d[j][i])
		case j < i:
			d[j][i] = row[j] // so that rounding in the way back does not pass for a detour
		}
	}
	m.distances = append(d, row)
	return true
}

// readLabel reads the label of row i. It must be that of column i, unless one of the two only counts.
func (m *matrixReader) readLabel(i int) {
	label := string(m.ID(m.At(0)))
	m.rows = append(m.rows, label)
	if !m.header || label == m.columns[i] || asRName(label) == m.columns[i] {
		return
	}
	namesNoColumn := !slices.Contains(m.columns, label)
	if counts(m.rows, "") && (namesNoColumn || counts(m.columns, "")) {
		return
	}
	if !namesNoColumn || !m.columnsAreCounted() {
		m.Fail(m.At(0), "the rows must come in the order of the columns, so this should be %q", m.columns[i])
	}
}

// rowsAreCounted reports whether the rows' labels say less than those of the columns.
func (m *matrixReader) rowsAreCounted() bool {
	return counts(m.rows, "") && !counts(m.columns, "V") && !counts(m.columns, "X")
}

// columnsAreCounted reports whether the columns have the labels that pandas, R or Polars makes up.
func (m *matrixReader) columnsAreCounted() bool {
	return slices.ContainsFunc([]string{"", "V", "X", "column_"}, func(prefix string) bool { return counts(m.columns, prefix) })
}

// counts reports whether the labels count up from 0 or from 1, each after the prefix.
func counts(labels []string, prefix string) bool {
	from := 1
	if labels[0] == prefix+"0" {
		from = 0
	}
	for i, label := range labels {
		if label != prefix+strconv.Itoa(from+i) {
			return false
		}
	}
	return true
}

// asRName gives what R's data frames make of a column's name: "New York" is New.York, and 101 is X101.
func asRName(label string) string {
	if label != "" && unicode.IsDigit(rune(label[0])) {
		label = "X" + label
	}
	return strings.Map(func(c rune) rune {
		if unicode.IsLetter(c) || unicode.IsDigit(c) || c == '_' {
			return c
		}
		return '.'
	}, label)
}

// noteNumberedFrame tells of a bare matrix that may as well be a smaller one, with numbered rows
// and columns and 0 in the corner. Points at 0, 1, 2, ... on a line raise no such doubt.
func noteNumberedFrame(spec *table.Spec, d [][]float64) {
	onLine := true
	for i, row := range d {
		if row[0] != float64(i) {
			return
		}
		for j, v := range row {
			onLine = onLine && v == math.Abs(float64(i-j))
		}
	}
	if !onLine {
		spec.Notef("the first row and column count 0, 1, 2, and are read as distances; if they number the locations, leave the first cell empty")
	}
}
