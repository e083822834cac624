package builtin

import (
	"github.com/hindsight/hindsight/internal/solver/packing"
	"github.com/hindsight/hindsight/sim/online"
)

// PackingSolver makes a solver as the options ask.
func PackingSolver(p *packing.Problem, o online.SolverOptions) *packing.Solver {
	solver := p.NewSolver(o.KeepLP)
	if o.Typical != nil {
		solver.WarmUp(o.Typical.Types)
	}
	return solver
}

// PackingBenchmark gives a packing solver's result as a benchmark.
func PackingBenchmark(r packing.Result) online.Benchmark {
	if r.Optimal {
		return online.Optimum(r.Bound).WithFeasible(r.Feasible)
	}
	return online.Bound(r.Bound).WithFeasible(r.Feasible)
}
