package packing

import (
	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/problem"
	"github.com/hindsight/hindsight/internal/solver/lp"
	"github.com/hindsight/hindsight/metrics"
)

// tolerance is the share by which a bound may pass a solution that counts as optimal.
const tolerance = 1e-12

// A solver keeps its memory between sequences, but nothing that could change a result.
type solver struct {
	*Problem
	relaxation lp.Solver
	counts     []float64 // by group of the LP
	present    []int32   // the types that have customers and options

	// The solution in hand.
	taken   []float64 // by option
	waiting []float64 // by type: the customers who have no option
	used    []lp.Sum  // by resource

	prices  []float64 // by resource
	surplus []float64 // by option: its value less its price
	top     []float64 // by type: the largest surplus, or 0

	candidates []candidate
	parts
	exchanges
	tree
}

// Solver gives the benchmark, for one goroutine.
func (p *Problem) Solver(o problem.SolverOptions) problem.Solver {
	s := newSolver(p)
	if o.Typical != nil {
		s.relax(*o.Typical)
		s.relaxation.Remember()
	}
	var loose func(arrivals.Sequence, bool) problem.Benchmark
	if o.KeepLP && p.tightened {
		programme, _ := p.programme(false)
		loose = problem.NewLP(programme, p.free, p.bought, o.Typical)
	}
	return func(seq arrivals.Sequence) (problem.Benchmark, error) {
		relaxed := s.relax(seq)
		b := s.solve(relaxed)
		switch {
		case loose != nil:
			b.Value, b.Kind = loose(seq, false).Value, metrics.Bound
		case o.KeepLP:
			b.Value, b.Kind = relaxed.Bound, metrics.Bound
		}
		b.Feasible = min(b.Feasible, b.Value) // they may differ in the last digit
		return b, nil
	}
}

func newSolver(p *Problem) *solver {
	groups, options, _ := p.tight.Size()
	types, resources := p.types(), len(p.Tiers)
	s := &solver{
		Problem: p, counts: make([]float64, groups),
		taken: make([]float64, groups+options), waiting: make([]float64, types), used: make([]lp.Sum, resources),
		prices: make([]float64, resources), surplus: make([]float64, groups+options), top: make([]float64, types),
		parts: newParts(types, resources), exchanges: exchanges{holders: make([][]choice, resources)},
	}
	s.relaxation.Load(p.tight)
	return s
}

// relax solves the LP.
func (s *solver) relax(seq arrivals.Sequence) lp.Solution {
	input.Tally(seq, s.counts[:s.types()])
	if len(s.bought) > 0 {
		copy(s.counts[s.types():], s.bought)
		s.relaxation.LimitPurchases(s.counts)
	}
	return s.relaxation.Solve(s.free, s.counts)
}

// solve goes from the LP's solution to the optimum, or else to a bound and a solution.
func (s *solver) solve(relaxed lp.Solution) problem.Benchmark {
	s.round()
	s.split(relaxed.Prices)
	s.priceOptions()
	s.fill()
	var feasible, bound lp.Sum
	kind := metrics.Optimum
	for part := range s.eachPart {
		value, most := s.solvePart(part)
		feasible.Add(value)
		bound.Add(most)
		if most > value {
			kind = metrics.Bound
		}
	}
	b := problem.Benchmark{Value: feasible.Value(), Kind: kind, Feasible: feasible.Value(), HasFeasible: true}
	if kind == metrics.Bound {
		b.Value = min(bound.Value(), relaxed.Bound)
	}
	return b
}

// solvePart gives the value of the best solution found, and a bound. They are equal if it is the optimum.
func (s *solver) solvePart(p part) (value, bound float64) {
	value, bound = s.value(p), s.dual(p)
	if bound <= s.toBeat(value, bound) {
		return value, value
	}
	s.exchange(p, bound-value)
	value = s.value(p)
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
func (s *solver) toBeat(value, partBound float64) float64 {
	return value + max(tolerance*value, s.unit-10*tolerance*partBound)
}

// priceOptions sets each option's surplus, and each type's largest.
func (s *solver) priceOptions() {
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
func (s *solver) regret(c choice) float64 {
	if c.option == reject {
		return s.top[c.typ]
	}
	return s.top[c.typ] - s.surplus[c.option]
}

// worth is the most that selling the rest of a resource at its price would earn, after its cost.
func (s *solver) worth(resource int32, used float64) float64 {
	target := s.target[resource]
	if used >= target {
		return 0
	}
	return s.prices[resource]*(target-used) - (s.cost(resource, target) - s.cost(resource, used))
}

// dual bounds a part's optimum, whatever the prices are.
func (s *solver) dual(p part) float64 {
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
func (s *solver) value(p part) float64 {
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
