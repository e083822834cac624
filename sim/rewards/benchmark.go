package rewards

import (
	"math"
	"math/big"
	"slices"
	"sync"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/graphs"
	"github.com/hindsight/hindsight/internal/problem"
	"github.com/hindsight/hindsight/metrics"
)

const maxExact = 20

func (in *instance) exactDP() bool { return in.stochastic && in.reached <= maxExact }

func (in *instance) Hindsight(o problem.SolverOptions) problem.Solver {
	if in.exactDP() {
		table, next := make([]float64, 1<<in.reached), make([]float64, 1<<in.reached)
		return func(seq arrivals.Sequence) (problem.Benchmark, error) {
			return problem.Benchmark{Value: in.stochasticOptimum(seq, table, next), Kind: metrics.Optimum}, nil
		}
	}
	opt := in.opt(o.Typical)
	counts, hazards := make([]float64, in.Graph.Types()), make([]float64, len(in.names))
	return func(seq arrivals.Sequence) (problem.Benchmark, error) {
		b := opt(seq)
		if !in.stochastic {
			return b, nil
		}
		// OPT bounds S-OPT, and so does giving every request to all its neighbours.
		problem.Tally(seq, counts)
		clear(hazards)
		for kind, n := range counts {
			for i, v := range in.Graph.Row(kind) {
				if n > 0 {
					hazards[v] += n * in.hazard[in.Graph.FirstEdge(kind)+i]
				}
			}
		}
		all := 0.0
		for _, h := range hazards {
			all -= math.Expm1(-h)
		}
		return problem.Benchmark{Value: min(b.Value, all), Kind: metrics.Bound}, nil
	}
}

// opt solves the budgeted LP. If every probability is the same short decimal, that is a
// matching in whole units, which is far quicker.
func (in *instance) opt(typical *arrivals.Sequence) func(arrivals.Sequence) problem.Benchmark {
	const scale = 10_000
	ones, units := slices.Repeat([]float64{1}, len(in.names)), math.Round(in.Equal*scale)
	programme := sync.OnceValue(func() func(arrivals.Sequence, bool) problem.Benchmark {
		return problem.NewLP(in.lp(), ones, nil, typical)
	})
	if units == 0 || units/scale != in.Equal {
		return func(seq arrivals.Sequence) problem.Benchmark { return programme()(seq, true) }
	}
	common := int32(new(big.Int).GCD(nil, nil, big.NewInt(int64(units)), big.NewInt(scale)).Int64())
	supply, capacity := int32(units)/common, scale/common
	solve, counts := graphs.NewOptimum(in.Graph, ones, slices.Repeat([]int32{capacity}, len(ones))).Solver(), make([]int32, in.Graph.Types())
	return func(seq arrivals.Sequence) problem.Benchmark {
		problem.Tally(seq, counts)
		if int(slices.Max(counts))*int(supply) > math.MaxInt32 {
			return programme()(seq, true)
		}
		for kind := range counts {
			counts[kind] *= supply
		}
		return problem.Benchmark{Value: solve(counts) / float64(capacity), Kind: metrics.Optimum}
	}
}

// stochasticOptimum is S-OPT: the expected value of the best policy that knows the sequence,
// but no outcome before it comes. It works backwards, over the sets of nodes that are still free.
func (in *instance) stochasticOptimum(seq arrivals.Sequence, after, now []float64) float64 {
	clear(after)
	for _, kind := range slices.Backward(seq.Types) {
		copy(now, after)
		for i, v := range in.Graph.Row(int(kind)) {
			bit, p := 1<<in.bit[v], -math.Expm1(-in.hazard[in.Graph.FirstEdge(int(kind))+i])
			for free := bit; free < len(now); free = (free + 1) | bit {
				if value := after[free] + p*(1+after[free^bit]-after[free]); value > now[free] {
					now[free] = value
				}
			}
		}
		after, now = now, after
	}
	return after[len(after)-1]
}
