package table

import (
	"bytes"
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// OpenGrid opens a matrix, in any format of table. Its columns go by position, and its first row,
// whatever that holds, is the first that Next gives. Where R, pandas or the format itself have put
// the names elsewhere, they come as a first row and a first column, with an empty corner.
func OpenGrid(spec *Spec) (*Reader, error) {
	r := &Reader{spec: spec, grid: true, found: map[string]*Column{}}
	if err := r.open(); err != nil {
		return nil, err
	}
	names := r.Header
	if slices.Equal(names, positions(len(names))) && r.typed == nil && !r.hasKeys() {
		names = namesAbove(r.Sample(0), r.Sample(1))
		if names == nil {
			return r, nil
		}
		r.Next() // past the names
	}
	quiet := *spec
	quiet.Limit, quiet.Skip, quiet.Inspect = 0, nil, nil
	r.spec = &quiet
	return labelGrid(spec, r, names)
}

func (r *Reader) hasKeys() bool {
	j, isJSON := r.src.(*jsonRows)
	return isJSON && !j.arrays
}

// namesAbove gives the first row as the names of the columns, if it can be nothing else and
// does not say so itself. The column of the rows' names, if there is one, is named "".
func namesAbove(first, second [][]byte) []string {
	var names []string
	for _, cell := range first[:filled(first)] {
		names = append(names, string(cell))
	}
	switch {
	case len(names) < 2 || len(second) == 0:
		return nil
	case names[0] == "":
		return names
	case filled(second) == len(names)+1 && isZero(second[1]) && (!isNumber(first[0]) || bytes.Equal(first[0], second[0])): // R leaves out the corner
		return slices.Insert(names, 0, "")
	case allIntegers(first[:len(names)]) && isZero(second[0]) && !isZero(first[1]): // no symmetric matrix starts so
		return names
	}
	return nil
}

func isZero(cell []byte) bool {
	v, err := strconv.ParseFloat(strings.Replace(string(cell), ",", ".", 1), 64)
	return err == nil && v == 0
}

// labelled hands out a table as a matrix with the names in its first row and column.
type labelled struct {
	table     *Reader
	label     int      // the column of the rows' names, or -1
	names     [][]byte // of the other columns, after the empty corner
	numbering int      // if the rows are numbered in place of names, the first number; or -1
	row       int      // how many have been handed out, with that of the names
	cells     [][]byte
}

func labelGrid(spec *Spec, table *Reader, header []string) (*Reader, error) {
	table.Header = header
	if !table.Next() {
		table.Close()
		return nil, cmp.Or(table.Err(), table.Errorf(nil, "the matrix has no rows"))
	}
	g := &labelled{table: table, label: labelColumn(table), names: [][]byte{nil}, numbering: -1}
	for i, name := range header {
		if i != g.label {
			g.names = append(g.names, []byte(name))
		}
	}
	if g.label >= 0 {
		first := string(table.cell(table.At(g.label)))
		if !slices.ContainsFunc(header, func(name string) bool { return name == first || name == first+".0" }) {
			g.numbering = slices.Index([]string{"0", "1"}, first)
		}
	}
	r := &Reader{spec: spec, src: g, Header: positions(len(g.names)), format: table.format, comma: table.comma}
	r.sample = [][][]byte{g.names}
	for _, row := range table.sample[min(1, len(table.sample)):] {
		if g.label < 0 {
			row = append([][]byte{nil}, row...)
		}
		r.sample = append(r.sample, row)
	}
	return r, nil
}

// labelColumn finds the column of the rows' names, by the header and the first row, or gives -1.
func labelColumn(table *Reader) int {
	var words []int
	for i, name := range table.Header {
		if name == "" || strings.HasPrefix(name, "__index_level_") || !table.Empty(table.At(i)) && !table.IsNumber(table.At(i)) {
			return i
		}
		if !isInteger([]byte(name)) {
			words = append(words, i)
		}
	}
	if len(words) == 1 && len(table.Header) > 2 {
		return words[0]
	}
	return slices.Index(table.Header, "index")
}

func (g *labelled) place() string { return g.table.src.place() }
func (g *labelled) close()        { g.table.Close() }

func (g *labelled) next() ([][]byte, error) {
	t := g.table
	g.row++
	if g.row == 1 {
		return g.names, nil
	}
	if g.row > 2 && !t.Next() { // the first row is already in hand
		return nil, t.err
	}
	g.cells = append(g.cells[:0], g.names[min(g.row-1, len(g.names)-1)])
	for i := range max(len(t.Header), len(t.cells)) {
		cell := bytes.Clone(t.cell(t.At(i)))
		if i != g.label {
			g.cells = append(g.cells, cell)
		} else if g.numbering < 0 || string(cell) != strconv.Itoa(g.numbering+g.row-2) {
			g.cells[0] = cell
		}
	}
	return g.cells, t.err
}

// Sample gives one of the first rows ahead of time, or nil.
func (r *Reader) Sample(row int) [][]byte {
	if row >= len(r.sample) {
		return nil
	}
	return r.sample[row]
}

// Width is the number of cells in the row, not counting empty ones at its end.
func (r *Reader) Width() int { return filled(r.cells) }
