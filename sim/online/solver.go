package online

import (
	"math"

	"github.com/hindsight/hindsight/metrics"
)

// A Solver gives the benchmark of a sequence. It is called on one goroutine, and may keep memory
// between calls, but nothing that could change a result.
type Solver func(*Hindsight) (Benchmark, error)

// SolverOptions say how a solver will be used.
type SolverOptions struct {
	// Typical is a sequence to warm up on, if the solver will be called many times. Otherwise it is nil.
	Typical *Sequence
	// KeepLP asks for the LP as the benchmark, even where the exact optimum is within reach.
	KeepLP bool
	// Skip says that the scenario wants no benchmark. Only an adversary's world sees it set.
	Skip bool
}

// A Benchmark is the value of the best decisions in hindsight, or what stands in for it.
type Benchmark struct {
	Value float64
	Kind  metrics.Kind
	// Feasible is the value of the best complete solution that the solver found, if HasFeasible is
	// set. Only a bound needs it, since an optimum and a witness are solutions themselves.
	Feasible    float64
	HasFeasible bool
}

// Optimum is the benchmark of a solver that has found the very best decisions.
func Optimum(value float64) Benchmark { return Benchmark{Value: value, Kind: metrics.Optimum} }

// Bound is a benchmark that is proven to be at least as good as the optimum.
func Bound(value float64) Benchmark { return Benchmark{Value: value, Kind: metrics.Bound} }

// WithFeasible adds to a bound the value of a complete solution.
func (b Benchmark) WithFeasible(value float64) Benchmark {
	b.Feasible, b.HasFeasible = value, true
	return b
}

// BestKnown gives the value of the best complete solution, if one is known.
func (b Benchmark) BestKnown() (value float64, known bool) {
	if b.Kind == metrics.Optimum || b.Kind == metrics.Witness {
		return b.Value, true
	}
	return b.Feasible, b.HasFeasible
}

var noBenchmark = Benchmark{Value: math.NaN(), Kind: metrics.None}

func (l *layout) checkBenchmark(b Benchmark) error {
	switch {
	case b.Kind != metrics.Optimum && b.Kind != metrics.Bound && b.Kind != metrics.Witness:
		return l.faultf("its benchmark has the kind %q; make it with online.Optimum or online.Bound", b.Kind)
	case !finite(b.Value) || !finite(b.Feasible):
		return l.faultf("its benchmark is %v, with the feasible value %v", b.Value, b.Feasible)
	}
	return nil
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }
