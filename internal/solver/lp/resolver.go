package lp

import "gonum.org/v1/gonum/floats"

// mostCells is the largest tableau. Past it the general solver is quicker.
const mostCells = 1 << 14

// A Resolver solves one problem again and again, as its capacities and counts change. Each solve
// starts from the one before. Where optima tie, the result depends on the solves since Restart, and on nothing else.
type Resolver struct {
	problem *Problem
	general Solver

	small                  bool
	table, opening         tableau
	openingPrices          []float64
	limits                 []float64 // of the tableau's constraints
	capacity, used, bought []float64 // by row

	prices []float64
	taken  []float64 // by option
}

// NewResolver takes a problem, which must not change afterwards.
func NewResolver(p *Problem) *Resolver {
	groups, options, _ := p.Size()
	s := &Resolver{problem: p, small: options > 0 && (p.rows+groups)*options <= mostCells}
	s.general.Load(p)
	for _, v := range []*[]float64{&s.prices, &s.openingPrices, &s.capacity, &s.used, &s.bought} {
		sized(v, p.rows)
	}
	sized(&s.taken, len(p.value))
	if s.small {
		sized(&s.limits, p.rows+groups)
		s.table.start(p, s.general.rowScale)
	}
	s.Remember()
	return s
}

// Remember makes the last solve the one to which Restart returns.
func (s *Resolver) Remember() {
	s.opening.copyFrom(&s.table)
	copy(s.openingPrices, s.prices)
}

// Restart forgets the solves since Remember.
func (s *Resolver) Restart() {
	s.table.copyFrom(&s.opening)
	copy(s.prices, s.openingPrices)
	s.general.Load(s.problem)
}

// LimitPurchases is [Solver.LimitPurchases].
func (s *Resolver) LimitPurchases(count []float64) { s.general.LimitPurchases(count) }

// Taken is how much the last solution takes of a group's i-th option.
func (s *Resolver) Taken(group, i int) float64 { return s.taken[int(s.problem.first[group])+1+i] }

// Solve solves the problem for capacities, which may be infinite, and counts.
func (s *Resolver) Solve(capacity, count []float64) Solution {
	if s.small {
		solution, proven := s.solveTableau(capacity, count)
		if proven {
			return solution
		}
		s.table.copyFrom(&s.opening) // rounding may have spoiled it
	}
	solution := s.general.solveFrom(s.prices, capacity, count)
	copy(s.prices, solution.Prices)
	copy(s.taken, s.general.taken)
	return solution
}

// solveTableau does not trust the tableau: the problem as given must prove the solution optimal.
func (s *Resolver) solveTableau(capacity, count []float64) (solution Solution, proven bool) {
	s.setLimits(capacity, count)
	if !s.table.solve(s.limits) {
		return solution, false
	}
	clear(s.taken)
	for r, v := range s.table.basic {
		if v >= 0 && s.table.level[r] > s.table.rounding {
			s.taken[v] = s.table.level[r]
		}
	}
	clear(s.prices)
	for c, v := range s.table.nonbasic {
		if v < 0 && int(^v) < len(s.prices) {
			s.prices[^v] = max(0, s.table.loss[c]) / s.general.rowScale[^v]
		}
	}
	value, fits := s.valueOfTaken(count)
	solution = Solution{Bound: s.problem.Dual(s.capacity, count, s.prices), Prices: s.prices, Value: value}
	return solution, fits && solution.Optimal()
}

// setLimits cuts each capacity to twice what could be used, since a vast one would swamp the digits of the others.
func (s *Resolver) setLimits(capacity, count []float64) {
	customers := 1 + floats.Sum(count)
	for i, scale := range s.general.rowScale {
		s.capacity[i] = min(capacity[i], 2*customers*scale)
		s.limits[i] = s.capacity[i] / scale
	}
	copy(s.limits[len(capacity):], count)
}

// valueOfTaken also reports whether the solution keeps to the capacities and counts, but for rounding.
func (s *Resolver) valueOfTaken(count []float64) (value float64, fits bool) {
	const rounding = 5e-13
	p := s.problem
	clear(s.used)
	clear(s.bought)
	for g, n := range count {
		served := 0.0
		for o := p.first[g] + 1; o < p.first[g+1]; o++ {
			x := s.taken[o]
			served += x
			value += x * p.value[o]
			if p.value[o] < 0 {
				p.addTo(s.bought, o, -x)
			} else if x > 0 {
				p.addTo(s.used, o, x)
			}
		}
		if served > n*(1+rounding) {
			return 0, false
		}
	}
	for i, used := range s.used {
		if used > (s.capacity[i]+s.bought[i])*(1+rounding) {
			return 0, false
		}
	}
	return value, true
}
