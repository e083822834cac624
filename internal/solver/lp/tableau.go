package lp

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// A tableau is the textbook dual simplex, on a dense table. Its constraints are the problem's rows
// and then its groups. A basis that was optimal stays dual feasible when only capacities and counts
// change, so the next optimum is a few pivots away.
//
// It states basic[r] = level[r] − Σ_c column(c)[r]·nonbasic[c]. A variable is an option's number,
// or ^i for the slack of constraint i.
type tableau struct {
	basic, nonbasic []int32
	cells           []float64 // column after column
	loss            []float64 // by column: what a unit of its variable would take off the value
	level           []float64 // by row
	rounding        float64   // the level that counts as 0 in the last solve
}

// leastPivot is the size below which a cell is only rounding. The largest amount of each row is 1.
const leastPivot = 1e-9

func (t *tableau) column(c int) []float64 { return t.cells[c*len(t.basic):][:len(t.basic)] }

// start makes the basis in which each group takes its best option, which is optimal if capacity abounds.
func (t *tableau) start(p *Problem, rowScale []float64) {
	groups, options, _ := p.Size()
	sized(&t.basic, p.rows+groups)
	sized(&t.level, len(t.basic))
	sized(&t.cells, len(t.basic)*options)
	t.nonbasic, t.loss = t.nonbasic[:0], t.loss[:0]
	for i := range t.basic {
		t.basic[i] = ^int32(i)
	}
	for g := range groups {
		first, end := p.Options(g)
		best, bestValue := -1, 0.0
		for o := first; o < end; o++ {
			c := len(t.nonbasic)
			t.nonbasic = append(t.nonbasic, o)
			t.loss = append(t.loss, -p.value[o])
			t.column(c)[p.rows+g] = 1
			rows, amounts := p.Entries(o)
			for k, i := range rows {
				t.column(c)[i] = amounts[k] / rowScale[i]
			}
			if p.value[o] > bestValue {
				best, bestValue = c, p.value[o]
			}
		}
		if best >= 0 {
			t.pivot(p.rows+g, best)
		}
	}
}

func (t *tableau) copyFrom(other *tableau) {
	t.basic = append(t.basic[:0], other.basic...)
	t.nonbasic = append(t.nonbasic[:0], other.nonbasic...)
	t.cells = append(t.cells[:0], other.cells...)
	t.loss = append(t.loss[:0], other.loss...)
	t.level = append(t.level[:0], other.level...)
}

// solve pivots to the optimum for a limit on each constraint. It reports false if it gives up.
func (t *tableau) solve(limits []float64) bool {
	t.setLevels(limits)
	t.rounding = 1e-14 * floats.Max(limits)
	for range 20 + 4*len(t.basic) { // ties could make it cycle
		r := floats.MinIdx(t.level)
		if t.level[r] >= -t.rounding {
			return true
		}
		c := t.entering(r)
		if c < 0 {
			return false
		}
		t.pivot(r, c)
	}
	return false
}

// setLevels multiplies the limits by the basis's inverse, whose columns are those of the slacks.
func (t *tableau) setLevels(limits []float64) {
	for r, v := range t.basic {
		t.level[r] = 0
		if v < 0 {
			t.level[r] = limits[^v]
		}
	}
	for c, v := range t.nonbasic {
		if v < 0 {
			floats.AddScaled(t.level, limits[^v], t.column(c))
		}
	}
}

// entering is the ratio test: the column that raises row r at the least loss, or -1.
func (t *tableau) entering(r int) int {
	best, least := -1, math.Inf(1)
	for c, loss := range t.loss {
		gain := -t.cells[c*len(t.basic)+r]
		if gain > leastPivot && loss < least*gain {
			best, least = c, loss/gain
		}
	}
	return best
}

// pivot exchanges the variables of row r and column c.
func (t *tableau) pivot(r, c int) {
	entering := t.column(c)
	cell := entering[r]
	for other := range t.nonbasic {
		column := t.column(other)
		if other == c || column[r] == 0 {
			continue
		}
		factor := column[r] / cell
		floats.AddScaled(column, -factor, entering)
		column[r] = factor
		t.loss[other] -= factor * t.loss[c]
	}
	step := t.level[r] / cell
	floats.AddScaled(t.level, -step, entering)
	t.level[r] = step
	floats.Scale(-1/cell, entering)
	entering[r] = 1 / cell
	t.loss[c] /= -cell
	t.basic[r], t.nonbasic[c] = t.nonbasic[c], t.basic[r]
}
