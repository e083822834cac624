package packing

import "github.com/hindsight/hindsight/internal/solver/lp"

// tolerance is the share by which a bound may pass a solution that counts as optimal.
const tolerance = 1e-12

// A Result brackets the optimum.
type Result struct {
	// The optimum is at most Bound, and at least Feasible, which is the value of a solution.
	Bound, Feasible float64
	// Optimal says that Bound is proven to be the optimum.
	Optimal bool
}

// A Solver is for one goroutine. It keeps its memory between sequences, but nothing that could change a result.
type Solver struct {
	*Problem
	relaxation *Relaxation // of the tight LP
	loose      *Relaxation // of the LP of all the options, if that is to be the bound and differs from the tight one
	keepLP     bool
	counts     []float64 // the relaxation's, by type
	present    []int32   // the types that have customers and options

	// The solution in hand.
	taken   []float64 // by option
	waiting []float64 // by type: the customers who have no option
	used    []lp.Sum  // by resource

	kept []float64 // by option: the best solution so far; nil unless the choices are wanted

	prices  []float64 // by resource
	surplus []float64 // by option: its value less its price
	top     []float64 // by type: the largest surplus, or 0

	candidates []candidate
	parts
	exchanges
	tree
}

// NewSolver makes a solver. With keepLP its bound is always that of the LP of all the options.
func (p *Problem) NewSolver(keepLP bool) *Solver {
	groups, options, _ := p.tight.Size()
	types, resources := p.types(), len(p.Tiers)
	s := &Solver{
		Problem: p, relaxation: NewRelaxation(p.tight, p.free, p.bought),
		taken: make([]float64, groups+options), waiting: make([]float64, types), used: make([]lp.Sum, resources),
		prices: make([]float64, resources), surplus: make([]float64, groups+options), top: make([]float64, types),
		parts: newParts(types, resources), exchanges: exchanges{holders: make([][]choice, resources)},
	}
	s.counts, s.keepLP = s.relaxation.counts, keepLP
	if keepLP && p.tightened {
		programme, _ := p.programme(false)
		s.loose = NewRelaxation(programme, p.free, p.bought)
	}
	return s
}

// WarmUp makes Solve quicker for customers like these.
func (s *Solver) WarmUp(customers []int32) {
	s.relaxation.WarmUp(customers)
	if s.loose != nil {
		s.loose.WarmUp(customers)
	}
}

// Solve takes the type of each customer. One whose type the problem lacks is turned away.
func (s *Solver) Solve(customers []int32) Result {
	relaxed := s.relaxation.Solve(customers)
	result := s.improve(relaxed)
	switch {
	case s.loose != nil:
		result.Bound, result.Optimal = s.loose.Solve(customers).Bound, false
	case s.keepLP:
		result.Bound, result.Optimal = relaxed.Bound, false
	}
	result.Feasible = min(result.Feasible, result.Bound) // they may differ in the last digit
	return result
}

// improve goes from the LP's solution to the optimum, or else to a bound and a solution.
func (s *Solver) improve(relaxed lp.Solution) Result {
	s.round()
	s.split(relaxed.Prices)
	s.priceOptions()
	s.fill()
	var feasible, bound lp.Sum
	optimal := true
	for part := range s.eachPart {
		value, most := s.solvePart(part)
		feasible.Add(value)
		bound.Add(most)
		if most > value {
			optimal = false
		}
	}
	if optimal {
		return Result{Bound: feasible.Value(), Feasible: feasible.Value(), Optimal: true}
	}
	return Result{Bound: min(bound.Value(), relaxed.Bound), Feasible: feasible.Value()}
}

// solvePart gives the value of the best solution found, and a bound. They are equal if it is the optimum.
func (s *Solver) solvePart(p part) (value, bound float64) {
	value, bound = s.value(p), s.dual(p)
	s.keep(p)
	if bound <= s.toBeat(value, bound) {
		return value, value
	}
	s.exchange(p, bound-value)
	value = s.value(p)
	s.keep(p)
	if bound <= s.toBeat(value, bound) {
		return value, value
	}
	value, proven := s.search(p, value, bound)
	if proven {
		return value, value
	}
	return value, bound
}

// toBeat is what a bound must pass, if there is to be a better solution than one of this value.
// Bounds are rounded in proportion to that of the whole part.
func (s *Solver) toBeat(value, partBound float64) float64 {
	return value + max(tolerance*value, s.unit-10*tolerance*partBound)
}

// priceOptions sets each option's surplus, and each type's largest.
func (s *Solver) priceOptions() {
	for _, typ := range s.present {
		top := 0.0
		first, end := s.tight.Options(int(typ))
		for o := first; o < end; o++ {
			surplus := s.tight.Value(o)
			rows, amounts := s.tight.Entries(o)
			for k, i := range rows {
				surplus -= amounts[k] * s.prices[i]
			}
			s.surplus[o] = surplus
			if surplus > top {
				top = surplus
			}
		}
		s.top[typ] = top
	}
}

// regret is how far below the dual a solution must be, if it makes this choice.
func (s *Solver) regret(c choice) float64 {
	if c.option == reject {
		return s.top[c.typ]
	}
	return s.top[c.typ] - s.surplus[c.option]
}

// worth is the most that selling the rest of a resource at its price would earn, after its cost.
func (s *Solver) worth(resource int32, used float64) float64 {
	target := s.target[resource]
	if used >= target {
		return 0
	}
	return s.prices[resource]*(target-used) - (s.cost(resource, target) - s.cost(resource, used))
}

// dual bounds a part's optimum, whatever the prices are.
func (s *Solver) dual(p part) float64 {
	var total lp.Sum
	for _, typ := range p.types {
		total.Add(s.counts[typ] * s.top[typ])
	}
	for _, i := range p.resources {
		total.Add(s.worth(i, 0))
	}
	return total.Value()
}

// value is that of the solution in hand, in a part.
func (s *Solver) value(p part) float64 {
	var total lp.Sum
	for _, typ := range p.types {
		first, end := s.tight.Options(int(typ))
		for o := first; o < end; o++ {
			if s.taken[o] > 0 {
				total.Add(s.taken[o] * s.tight.Value(o))
			}
		}
	}
	for _, i := range p.resources {
		total.Add(-s.cost(i, s.used[i].Value()))
	}
	return total.Value()
}
