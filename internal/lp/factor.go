package lp

import (
	"math"
	"slices"
)

// A factor is the inverse of the basis in product form: a list of elementary matrices.
// The basis's column at position i has its pivot in row i.
type factor struct {
	etas  []eta
	index []int32
	value []float64

	// Scratch for invert.
	columns []sparse
	inRow   [][]int32
	open    []int32 // columns left in each row, or -1 once it has its pivot
	left    []int32 // rows left in each column, or -1 once it has its pivot
	stack   []int32
	back    []int32
	dense   []float64
}

type sparse struct {
	index []int32
	value []float64
}

// An eta replaces a column. With a pivot of 0 it is a change of key instead, which replaces
// the value at its position by minus the sum of that and those at its indices.
type eta struct {
	at, from, to int32
	pivot        float64
}

// noise is the share of its operands below which a difference is rounding, and counts as 0.
const noise = 1e-14

func (f *factor) copyFrom(from *factor) {
	f.etas, f.index, f.value = append(f.etas[:0], from.etas...), append(f.index[:0], from.index...), append(f.value[:0], from.value...)
}

func (f *factor) push(at int32, pivot float64) {
	from := int32(0)
	if n := len(f.etas); n > 0 {
		from = f.etas[n-1].to
	}
	f.etas = append(f.etas, eta{at, from, int32(len(f.index)), pivot})
}

// replace puts a column, which has been through solve, at a position.
func (f *factor) replace(at int32, column []float64) {
	for i, v := range column {
		if v != 0 && int32(i) != at {
			f.index, f.value = append(f.index, int32(i)), append(f.value, v)
		}
	}
	f.push(at, column[at])
}

func (f *factor) changeKey(at int32, others []int32) {
	for _, i := range others {
		if i != at {
			f.index, f.value = append(f.index, i), append(f.value, 1)
		}
	}
	f.push(at, 0)
}

func (f *factor) scatter(e eta, x []float64, times float64) {
	values := f.value[e.from:e.to]
	for k, i := range f.index[e.from:e.to] {
		v := x[i] - values[k]*times
		if math.Abs(v) < noise*math.Abs(x[i]) {
			v = 0
		}
		x[i] = v
	}
}

func (f *factor) gather(e eta, x []float64, sum float64) float64 {
	values, size := f.value[e.from:e.to], math.Abs(sum)
	for k, i := range f.index[e.from:e.to] {
		term := values[k] * x[i]
		sum, size = sum-term, size+math.Abs(term)
	}
	if math.Abs(sum) <= noise*size {
		return 0
	}
	return sum
}

// solve turns x into B⁻¹x, from an eta on.
func (f *factor) solve(x []float64, first int) {
	for _, e := range f.etas[first:] {
		if e.pivot == 0 {
			x[e.at] = f.gather(e, x, -x[e.at])
		} else if x[e.at] != 0 {
			x[e.at] /= e.pivot
			f.scatter(e, x, x[e.at])
		}
	}
}

// solveTransposed turns y into yB⁻¹.
func (f *factor) solveTransposed(y []float64) {
	for _, e := range slices.Backward(f.etas) {
		if e.pivot == 0 {
			f.scatter(e, y, y[e.at])
			y[e.at] = -y[e.at]
		} else if y[e.at] = f.gather(e, y, y[e.at]); y[e.at] != 0 {
			y[e.at] /= e.pivot
		}
	}
}

// invert factors f.columns, and gives each its position, or -1 if it depends on the others.
// Singleton rows come first and singleton columns last, since neither causes fill. What is
// left between, mostly little, is pivoted on its largest entries, measured by the rows' scale.
func (f *factor) invert(position []int32, scale []float64) {
	f.etas, f.index, f.value, f.back = f.etas[:0], f.index[:0], f.value[:0], f.back[:0]
	for i := range f.inRow {
		f.inRow[i] = f.inRow[i][:0]
	}
	for c, column := range f.columns {
		position[c], f.left[c] = -1, int32(len(column.index))
		for _, i := range column.index {
			f.inRow[i] = append(f.inRow[i], int32(c))
		}
	}
	for i := range f.inRow {
		f.open[i] = int32(len(f.inRow[i]))
	}
	f.peel(f.left, f.open, func(c int32) []int32 { return f.columns[c].index }, func(i int32) []int32 { return f.inRow[i] },
		func(c, i int32) { position[c], f.back = i, append(f.back, c) })
	f.peel(f.open, f.left, func(i int32) []int32 { return f.inRow[i] }, func(c int32) []int32 { return f.columns[c].index },
		func(i, c int32) { position[c] = i; f.pushRaw(c, i) })

	bump := len(f.etas)
	for c, column := range f.columns {
		if f.left[c] < 0 {
			continue
		}
		clear(f.dense)
		for k, i := range column.index {
			f.dense[i] = column.value[k]
		}
		f.solve(f.dense, bump)
		largest := 0.0
		for i, v := range f.dense {
			if size := math.Abs(v) / scale[i]; size > largest && f.open[i] >= 0 {
				position[c], largest = int32(i), size
			}
		}
		if position[c] >= 0 {
			f.open[position[c]] = -1
			f.replace(position[c], f.dense)
		}
	}
	for _, c := range slices.Backward(f.back) {
		f.pushRaw(c, position[c])
	}
}

// peel pairs off each line that has one crossing line left, until none has.
func (f *factor) peel(own, other []int32, crossing, crossed func(int32) []int32, pair func(line, with int32)) {
	f.stack = f.stack[:0]
	for line, n := range own {
		if n == 1 {
			f.stack = append(f.stack, int32(line))
		}
	}
	for next := 0; next < len(f.stack); next++ {
		line := f.stack[next]
		if own[line] != 1 {
			continue
		}
		with := crossing(line)[slices.IndexFunc(crossing(line), func(i int32) bool { return other[i] >= 0 })]
		own[line], other[with] = -1, -1
		pair(line, with)
		for _, l := range crossed(with) {
			if own[l] > 0 {
				if own[l]--; own[l] == 1 {
					f.stack = append(f.stack, l)
				}
			}
		}
	}
}

func (f *factor) pushRaw(c, at int32) {
	column, pivot := f.columns[c], 0.0
	for k, i := range column.index {
		if i == at {
			pivot = column.value[k]
		} else {
			f.index, f.value = append(f.index, i), append(f.value, column.value[k])
		}
	}
	if pivot != 1 || len(column.index) > 1 {
		f.push(at, pivot)
	}
}
