package table

import (
	"bytes"
	"fmt"
	"strconv"
)

// dense reads a MatrixMarket array, which lists its values column by column; of a symmetric
// matrix, only the lower triangle. An entry of 0 is no edge.
type dense struct {
	delimited
	*Matrix
	row, column int // of the last entry, from 1
	entry       [][]byte
}

func (r *Reader) openDense(values delimited, m *Matrix) error {
	if m.Rows*m.Columns > MaxRows || m.Rows == 0 || m.Columns == 0 {
		return values.lines.Errorf("an array must have from 1 to %d entries", MaxRows)
	}
	m.Entries = m.Rows * m.Columns
	d := &dense{delimited: values, Matrix: m, row: m.Rows}
	if r.grid {
		return r.openDenseGrid(d)
	}
	r.Matrix, r.Header, r.src = m, r.schema.Bare[:min(len(r.schema.Bare), 3)], d
	return nil
}

// nextValue moves to the next entry, and gives its parts: one, or two if it is complex.
func (d *dense) nextValue() ([][]byte, error) {
	d.row++
	for d.row > d.Rows && d.column <= d.Columns {
		d.column++
		d.row = 1
		if d.Symmetric {
			d.row = d.column
		}
		if d.skew {
			d.row++
		}
	}
	parts, err := d.delimited.next()
	switch done := d.column > d.Columns; {
	case err != nil:
		return nil, err
	case parts == nil && !done:
		return nil, fmt.Errorf("%s: the file ends before row %d of column %d, which its size line promises", d.place(), d.row, d.column)
	case parts != nil && done:
		return nil, fmt.Errorf("%s: more entries than the size line promises", d.place())
	case filled(parts) > 1 && !d.complex:
		return nil, fmt.Errorf("%s: a MatrixMarket array has one value on each line", d.place())
	}
	return parts[:filled(parts)], nil
}

func (d *dense) next() ([][]byte, error) {
	for {
		parts, err := d.nextValue()
		if len(parts) == 0 {
			return nil, err
		}
		if isZero(parts[0]) && isZero(parts[len(parts)-1]) {
			continue
		}
		d.entry = append(d.entry[:0], []byte(strconv.Itoa(d.row)), []byte(strconv.Itoa(d.column)))
		d.entry = append(d.entry, parts...)
		return d.entry, nil
	}
}

// denseGrid hands out the rows of an array, which has to be read whole for that.
type denseGrid struct {
	*dense
	rows [][][]byte
}

func (r *Reader) openDenseGrid(d *dense) error {
	if d.skew || d.complex {
		return fmt.Errorf("%s: a skew-symmetric or complex matrix holds no distances", r.spec.Name)
	}
	g := &denseGrid{dense: d}
	for {
		parts, err := d.nextValue()
		if err != nil {
			return err
		}
		if len(parts) == 0 {
			r.Header, r.src = positions(d.Columns), g
			return nil
		}
		if d.column == 1 {
			g.rows = append(g.rows, nil)
		}
		value := bytes.Clone(parts[0])
		g.rows[d.row-1] = append(g.rows[d.row-1], value)
		if d.Symmetric && d.row != d.column {
			g.rows[d.column-1] = append(g.rows[d.column-1], value)
		}
	}
}

func (g *denseGrid) next() ([][]byte, error) {
	if len(g.rows) == 0 {
		return nil, nil
	}
	row := g.rows[0]
	g.rows = g.rows[1:]
	return row, nil
}
