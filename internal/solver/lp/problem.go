// Package lp solves packing linear programmes:
//
//	maximise  Σ value_o·x_o
//	such that Σ amount_io·x_o ≤ capacity_i  for each row i
//	          Σ_{o in g} x_o  ≤ count_g     for each group g of options
//	          x ≥ 0.
//
// A group is a customer, or so many alike. A bounded variable is a group of one option.
// The dual is to minimise, over prices p ≥ 0,
//
//	f(p) = Σ capacity_i·p_i + Σ count_g·max(0, max_{o in g} value_o − amount_o·p).
//
// Every f(p) bounds the optimum, so a result is a bound whatever the solver did.
package lp

import (
	"math"
	"slices"
)

// A Problem is the options, without the capacities and counts. Once built it is safe for concurrent use.
type Problem struct {
	rows int
	// Each group starts with an option of no value that uses nothing: that of being turned away.
	first  []int32 // of each group's options, and at the end their number
	group  []int32
	value  []float64
	start  []int32 // of each option's entries, and at the end their number
	row    []int32
	amount []float64
}

// New returns a problem with so many rows and no groups.
func New(rows int) *Problem { return &Problem{rows: rows, first: []int32{0}, start: []int32{0}} }

// Clear removes the groups, sets the number of rows, and keeps the memory.
func (p *Problem) Clear(rows int) {
	*p = Problem{rows, p.first[:1], p.group[:0], p.value[:0], p.start[:1], p.row[:0], p.amount[:0]}
}

// Grow makes room for so many more groups, options and entries.
func (p *Problem) Grow(groups, options, entries int) {
	options += groups
	p.first, p.group, p.value = slices.Grow(p.first, groups), slices.Grow(p.group, options), slices.Grow(p.value, options)
	p.start, p.row, p.amount = slices.Grow(p.start, options), slices.Grow(p.row, entries), slices.Grow(p.amount, entries)
}

// Groups is their number.
func (p *Problem) Groups() int { return len(p.first) - 1 }

// Size gives the numbers of groups, options and entries.
func (p *Problem) Size() (groups, options, entries int) {
	return p.Groups(), len(p.value) - p.Groups(), len(p.row)
}

// Group starts a group.
func (p *Problem) Group() {
	p.first = append(p.first, int32(len(p.value)))
	p.Option(0)
}

// Option adds an option to the last group.
func (p *Problem) Option(value float64) {
	p.group, p.value, p.start = append(p.group, int32(p.Groups()-1)), append(p.value, value), append(p.start, int32(len(p.row)))
	p.first[p.Groups()]++
}

// Use makes the last option use an amount of a row, which it must not use already. A negative
// amount, with a negative value, buys capacity.
func (p *Problem) Use(row int, amount float64) {
	if amount != 0 {
		p.row, p.amount = append(p.row, int32(row)), append(p.amount, amount)
		p.start[len(p.value)]++
	}
}

// AddRow adds a row, and gives its number.
func (p *Problem) AddRow() int {
	p.rows++
	return p.rows - 1
}

// Options gives the numbers of a group's options: from first up to, but not including, end.
func (p *Problem) Options(group int) (first, end int32) { return p.first[group] + 1, p.first[group+1] }

// Value is an option's.
func (p *Problem) Value(option int32) float64 { return p.value[option] }

// Entries gives the rows that an option uses, and the amounts. They must not be changed.
func (p *Problem) Entries(option int32) ([]int32, []float64) {
	from, to := p.start[option], p.start[option+1]
	return p.row[from:to], p.amount[from:to]
}

// GroupEntries gives the Entries of all a group's options, one after another.
func (p *Problem) GroupEntries(group int) ([]int32, []float64) {
	from, to := p.start[p.first[group]], p.start[p.first[group+1]]
	return p.row[from:to], p.amount[from:to]
}

func (p *Problem) cost(option int32, prices []float64) (sum float64) {
	rows, amounts := p.Entries(option)
	for k, i := range rows {
		sum += amounts[k] * prices[i]
	}
	return sum
}

func (p *Problem) addTo(into []float64, option int32, times float64) {
	rows, amounts := p.Entries(option)
	for k, i := range rows {
		into[i] += times * amounts[k]
	}
}

// Dual is f(prices).
func (p *Problem) Dual(capacity, count, prices []float64) float64 {
	var total Sum
	for i, price := range prices {
		if price > 0 {
			total.Add(capacity[i] * price)
		}
	}
	for g, n := range count {
		best := 0.0
		for o := p.first[g] + 1; o < p.first[g+1] && n > 0; o++ {
			if surplus := p.value[o] - p.cost(o, prices); surplus > best {
				best = surplus
			}
		}
		total.Add(n * best)
	}
	return total.Value()
}

// A Sum is Neumaier's, whose error does not grow with the number of terms.
type Sum struct{ sum, lost float64 }

// Add adds a term.
func (s *Sum) Add(v float64) {
	next := s.sum + v
	if math.Abs(s.sum) >= math.Abs(v) {
		s.lost += (s.sum - next) + v
	} else {
		s.lost += (v - next) + s.sum
	}
	s.sum = next
}

// Value is the sum so far.
func (s Sum) Value() float64 { return s.sum + s.lost }
