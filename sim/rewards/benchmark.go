package rewards

import (
	"cmp"
	"math"
	"math/big"
	"slices"
	"sync"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/solver/flow"
	"github.com/hindsight/hindsight/internal/solver/lp"
	"github.com/hindsight/hindsight/metrics"
	"github.com/hindsight/hindsight/sim/internal/builtin"
	"github.com/hindsight/hindsight/sim/online"
)

const (
	// maxSteps limits the exact work on one sequence.
	maxSteps = 2e9
	// maxRelaxed is the most nodes that are bounded one by one, so that the rest of their part can be solved.
	maxRelaxed = 4
	// maxLPs is the most LPs for one sequence. Beyond that, several parts share one.
	maxLPs = 16
)

// newSolver gives a solver that emits no events: OPT is an LP and S-OPT an adaptive policy, so neither is one assignment.
func newSolver(in *Instance, o online.SolverOptions) online.Solver {
	typical := builtin.Arrivals(o.Typical)
	if !in.stochastic {
		opt := in.opt(typical)
		return func(h *online.Hindsight) (online.Benchmark, error) {
			return online.Bound(opt(arrivals.Sequence{Types: h.Types})), nil
		}
	}
	s := &stochasticSolver{programme: newProgramme(in), counts: make([]float64, in.edges.Graph.Types()), alone: make([]float64, len(in.names))}
	s.opt = sync.OnceValue(func() func(arrivals.Sequence) float64 { return in.opt(typical) })
	return s.benchmark
}

// A stochasticSolver gives S-OPT of the parts that are within reach, plus a bound on the others.
type stochasticSolver struct {
	*programme
	opt    func() func(arrivals.Sequence) float64
	counts []float64
	alone  []float64 // each node's chance to succeed if it gets every request that reaches it
}

func (s *stochasticSolver) benchmark(h *online.Hindsight) (online.Benchmark, error) {
	seq := arrivals.Sequence{Types: h.Types}
	input.Tally(seq, s.counts)
	s.findAlone()
	b, spent := online.Benchmark{Kind: metrics.Optimum}, 0.0
	var rest []*part
	for _, p := range s.split(seq, s.counts) {
		affordable := spent < maxSteps && (len(p.nodes) <= maxOpen || p.steps() <= maxSteps)
		switch {
		case affordable && p.width <= maxOpen:
			b.Value += s.solve(p)
			spent += p.steps()
		case affordable && p.width <= maxOpen+maxRelaxed && s.relax(p):
			b.Value += min(s.bound(p), s.solve(p)+s.relaxedValue(p))
			b.Kind = metrics.Bound
			spent += p.steps()
		default:
			rest = append(rest, p)
		}
	}
	for parts := range slices.Chunk(rest, 1+len(rest)/maxLPs) {
		b.Value += s.bound(parts...)
		b.Kind = metrics.Bound
	}
	return b, nil
}

func (s *stochasticSolver) findAlone() {
	clear(s.alone)
	for typ, count := range s.counts {
		if count == 0 {
			continue
		}
		for i, v := range s.edges.Graph.Row(typ) {
			s.alone[v] += count * s.hazard[s.edges.Graph.FirstEdge(typ)+i]
		}
	}
	for v, hazard := range s.alone {
		s.alone[v] = -math.Expm1(-hazard)
	}
}

// bound is the lesser of OPT, and what giving every request to all its neighbours would earn.
func (s *stochasticSolver) bound(parts ...*part) float64 {
	var seq arrivals.Sequence
	all := 0.0
	for _, p := range parts {
		seq.Types = append(seq.Types, p.requests...)
		for _, v := range p.nodes {
			all += s.alone[v]
		}
	}
	return min(all, s.opt()(seq))
}

// relax drops a part's least likely nodes until the rest is narrow enough to solve, and reports whether
// maxRelaxed were enough. It keeps them in p.relaxed. None of them can earn more than it would alone.
func (s *stochasticSolver) relax(p *part) bool {
	nodes := slices.DeleteFunc(slices.Clone(p.nodes), func(v int32) bool { return !s.tracked(v) })
	slices.SortStableFunc(nodes, func(a, b int32) int { return cmp.Compare(s.alone[a], s.alone[b]) })
	for _, v := range nodes[:maxRelaxed] {
		s.dropped[v] = true
		p.relaxed = append(p.relaxed, v)
		if s.width(p) <= maxOpen {
			return true
		}
	}
	return false
}

func (s *stochasticSolver) relaxedValue(p *part) (sum float64) {
	for _, v := range p.relaxed {
		sum += s.alone[v]
	}
	return sum
}

// opt solves the budgeted LP. If every probability is the same short decimal, that is a
// matching in whole units, which is far quicker.
func (in *Instance) opt(typical *arrivals.Sequence) func(arrivals.Sequence) float64 {
	const scale = 10_000
	ones := slices.Repeat([]float64{1}, len(in.names))
	units := math.Round(in.edges.Equal * scale)
	general := sync.OnceValue(func() func(arrivals.Sequence) float64 { return in.simplex(ones, typical) })
	if units == 0 || units/scale != in.edges.Equal {
		return func(seq arrivals.Sequence) float64 { return general()(seq) }
	}
	common := int32(new(big.Int).GCD(nil, nil, big.NewInt(int64(units)), big.NewInt(scale)).Int64())
	supply, capacity := int32(units)/common, scale/common
	solve := flow.NewOptimum(in.edges.Graph, ones, slices.Repeat([]int32{capacity}, len(ones))).Solver()
	counts := make([]int32, in.edges.Graph.Types())
	return func(seq arrivals.Sequence) float64 {
		input.Tally(seq, counts)
		if int(slices.Max(counts))*int(supply) > math.MaxInt32 {
			return general()(seq)
		}
		for typ := range counts {
			counts[typ] *= supply
		}
		return solve(counts) / float64(capacity)
	}
}

// simplex solves the budgeted LP for any probabilities. It starts each solve from the basis of the typical sequence, if there is one.
func (in *Instance) simplex(budgets []float64, typical *arrivals.Sequence) func(arrivals.Sequence) float64 {
	var solver lp.Solver
	solver.Load(in.lp())
	counts := make([]float64, in.lp().Groups())
	solve := func(seq arrivals.Sequence) float64 {
		input.Tally(seq, counts)
		return solver.Solve(budgets, counts).Bound
	}
	if typical != nil {
		solve(*typical)
		solver.Remember()
	}
	return solve
}
