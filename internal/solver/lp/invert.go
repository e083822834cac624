package lp

import (
	"math"
	"slices"
)

// invert factors f.columns, and gives each its position, or -1 if it depends on the others.
// Singleton rows come first and singleton columns last, since neither causes fill. What is
// left between, mostly little, is pivoted on its largest entries, measured by the rows' scale.
func (f *factor) invert(position []int32, scale []float64) {
	f.etas, f.index, f.value, f.back, f.inverted = f.etas[:0], f.index[:0], f.value[:0], f.back[:0], 0
	f.reset(len(f.etaAt))
	for i := range f.inRow {
		f.inRow[i], f.etaAt[i] = f.inRow[i][:0], -1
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
		f.column.clear()
		for k, i := range column.index {
			f.column.put(i, column.value[k])
		}
		f.solve(&f.column, bump)
		largest := 0.0
		for i := range f.column.set.all() {
			if size := math.Abs(f.column.at[i]) / scale[i]; size > largest && f.open[i] >= 0 {
				position[c], largest = i, size
			}
		}
		if position[c] >= 0 {
			f.open[position[c]] = -1
			f.replace(position[c], &f.column)
			f.enter()
		}
	}
	for _, c := range slices.Backward(f.back) {
		f.pushRaw(c, position[c])
	}
	if f.column.sparse {
		f.listReaders()
	}
}

// enter counts the last eta among those that come from invert.
func (f *factor) enter() {
	f.etaAt[f.etas[f.inverted].at] = int32(f.inverted)
	f.inverted++
}

func (f *factor) listReaders() {
	sized(&f.firstReader, len(f.etaAt)+2)
	sized(&f.readers, len(f.index))
	for _, i := range f.index {
		f.firstReader[i+2]++
	}
	for i := range f.etaAt {
		f.firstReader[i+2] += f.firstReader[i+1]
	}
	for k, e := range f.etas {
		for _, i := range f.index[e.from:e.to] {
			f.readers[f.firstReader[i+1]] = int32(k)
			f.firstReader[i+1]++
		}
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
				own[l]--
				if own[l] == 1 {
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
		f.enter()
	}
}
