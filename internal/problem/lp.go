package problem

import (
	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/solver/lp"
	"github.com/hindsight/hindsight/metrics"
)

// NewLP returns the benchmark of a programme whose first groups are the types, and whose last
// have the fixed counts and buy capacity. It is an optimum only if the programme is the problem itself, and not
// a relaxation, and the solver has proved its answer.
func NewLP(p *lp.Problem, capacity, fixed []float64, typical *arrivals.Sequence) func(seq arrivals.Sequence, itself bool) Benchmark {
	var solver lp.Solver
	solver.Load(p)
	types := p.Groups() - len(fixed)
	counts := append(make([]float64, types), fixed...)
	solve := func(seq arrivals.Sequence, itself bool) Benchmark {
		input.Tally(seq, counts[:types])
		if copy(counts[types:], fixed) > 0 {
			solver.LimitPurchases(counts)
		}
		s := solver.Solve(capacity, counts)
		if itself && s.Optimal() {
			return Benchmark{Value: s.Bound, Kind: metrics.Optimum}
		}
		if itself {
			return Benchmark{Value: s.Bound, Kind: metrics.Bound, Feasible: min(s.Value, s.Bound), HasFeasible: true}
		}
		return Benchmark{Value: s.Bound, Kind: metrics.Bound}
	}
	if typical != nil {
		solve(*typical, false)
		solver.Remember()
	}
	return solve
}

// Packing describes an instance of resource allocation, or of one of its special cases.
type Packing struct {
	// Options is the most that a request has.
	Resources, Options int
	// Capacity is the least of any resource, in units of the largest amount that an option takes of it.
	// With tiers it is that of the first.
	Capacity float64
	Costly   bool
}
