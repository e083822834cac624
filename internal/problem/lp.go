package problem

import (
	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/lp"
	"github.com/hindsight/hindsight/metrics"
)

// NewLP returns the benchmark of a programme whose first groups are the types, and whose last
// have the fixed counts. It is an optimum only if the programme is the problem itself, and not
// a relaxation, and the solver has proved its answer.
func NewLP(p *lp.Problem, capacity, fixed []float64, typical *arrivals.Sequence) func(seq arrivals.Sequence, itself bool) Benchmark {
	var solver lp.Solver
	solver.Load(p)
	types := p.Groups() - len(fixed)
	counts := append(make([]float64, types), fixed...)
	solve := func(seq arrivals.Sequence, itself bool) Benchmark {
		Tally(seq, counts[:types])
		s := solver.Solve(capacity, counts)
		if itself && s.Optimal() {
			return Benchmark{s.Bound, metrics.Optimum}
		}
		return Benchmark{s.Bound, metrics.Bound}
	}
	if typical != nil {
		solve(*typical, false)
		solver.Remember()
	}
	return solve
}
