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

	// The first etas come from invert. With these, a sparse vector meets only those that change it.
	inverted             int
	etaAt                []int32 // the one of each position, or -1
	readers, firstReader []int32 // the ones whose entries hold each position
	due                  set
	updates
	written [1]int32 // lets apply give one position as a slice

	// Scratch for invert.
	columns []sparse
	inRow   [][]int32
	open    []int32 // columns left in each row, or -1 once it has its pivot
	left    []int32 // rows left in each column, or -1 once it has its pivot
	stack   []int32
	back    []int32
	column  vector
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
	f.readers, f.firstReader = append(f.readers[:0], from.readers...), append(f.firstReader[:0], from.firstReader...)
	f.inverted, f.etaAt = from.inverted, append(f.etaAt[:0], from.etaAt...)
	f.reset(len(f.etaAt)) // a copy is only made of a fresh factor
}

func (f *factor) push(at int32, pivot float64) {
	from := int32(0)
	if n := len(f.etas); n > 0 {
		from = f.etas[n-1].to
	}
	f.etas = append(f.etas, eta{at, from, int32(len(f.index)), pivot})
}

// replace puts a column, which has been through solve, at a position.
func (f *factor) replace(at int32, column *vector) {
	for i := range column.set.all() {
		if v := column.at[i]; v != 0 && i != at {
			f.index, f.value = append(f.index, i), append(f.value, v)
		}
	}
	f.push(at, column.at[at])
}

func (f *factor) changeKey(at int32, others []int32) {
	for _, i := range others {
		if i != at {
			f.index, f.value = append(f.index, i), append(f.value, 1)
		}
	}
	f.push(at, 0)
	f.noteUpdate()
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

// apply multiplies x by an eta. It gives the positions that may have ceased to be 0.
func (f *factor) apply(e eta, x []float64) []int32 {
	if e.pivot == 0 {
		x[e.at] = f.gather(e, x, -x[e.at])
		return f.unlessZero(e.at, x)
	}
	if x[e.at] == 0 {
		return nil
	}
	x[e.at] /= e.pivot
	f.scatter(e, x, x[e.at])
	return f.index[e.from:e.to]
}

// applyTransposed is apply for a row vector.
func (f *factor) applyTransposed(e eta, y []float64) []int32 {
	if e.pivot != 0 {
		y[e.at] = f.gather(e, y, y[e.at])
		if y[e.at] != 0 {
			y[e.at] /= e.pivot
		}
		return f.unlessZero(e.at, y)
	}
	if y[e.at] == 0 {
		return nil
	}
	f.scatter(e, y, y[e.at])
	y[e.at] = -y[e.at]
	return f.index[e.from:e.to]
}

func (f *factor) unlessZero(at int32, x []float64) []int32 {
	if x[at] == 0 {
		return nil
	}
	f.written[0] = at
	return f.written[:]
}

// solve turns x into B⁻¹x, from an eta on.
func (f *factor) solve(v *vector, first int) {
	if v.sparse {
		f.solveSparse(v, int32(first))
		f.solveUpdates(v)
		return
	}
	for _, e := range f.etas[first:] {
		f.apply(e, v.at)
	}
}

func (f *factor) solveSparse(v *vector, first int32) {
	for i := range v.set.all() {
		if f.etaAt[i] >= first {
			f.due.add(f.etaAt[i])
		}
	}
	for k := range f.due.drainUp() {
		e := f.etas[k]
		v.at[e.at] /= e.pivot
		f.scatter(e, v.at, v.at[e.at])
		for _, i := range f.index[e.from:e.to] {
			v.set.add(i)
			if f.etaAt[i] > k {
				f.due.add(f.etaAt[i])
			}
		}
	}
}

// solveTransposed turns y into yB⁻¹.
func (f *factor) solveTransposed(v *vector) {
	if v.sparse {
		f.solveUpdatesTransposed(v)
		f.solveSparseTransposed(v)
		return
	}
	for _, e := range slices.Backward(f.etas) {
		f.applyTransposed(e, v.at)
	}
}

func (f *factor) solveSparseTransposed(v *vector) {
	call := func(i, below int32) {
		for _, k := range f.readers[f.firstReader[i]:f.firstReader[i+1]] {
			if k < below {
				f.due.add(k)
			}
		}
	}
	for i := range v.set.all() {
		call(i, int32(f.inverted))
		if f.etaAt[i] >= 0 {
			f.due.add(f.etaAt[i])
		}
	}
	for k := range f.due.drainDown() {
		e := f.etas[k]
		v.at[e.at] = f.gather(e, v.at, v.at[e.at])
		if v.at[e.at] != 0 {
			v.put(e.at, v.at[e.at]/e.pivot)
			call(e.at, k)
		}
	}
}
