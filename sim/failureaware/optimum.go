package failureaware

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/combin"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/problem"
	"github.com/hindsight/hindsight/internal/solver/flow"
	"github.com/hindsight/hindsight/metrics"
)

func (in *instance) Hindsight(o problem.SolverOptions) problem.Solver {
	counts := make([]float64, in.Graph.Types())
	return func(seq arrivals.Sequence) (problem.Benchmark, error) {
		input.Tally(seq, counts)
		b := in.benchmark(counts)
		if o.KeepLP {
			feasible, _ := b.BestKnown()
			b = problem.Benchmark{Value: max(feasible, in.lpBound(counts)), Kind: metrics.Bound, Feasible: feasible, HasFeasible: true}
		}
		return b, nil
	}
}

// benchmark sums the optima of the independent parts, or bounds for those that are too large.
func (in *instance) benchmark(counts []float64) problem.Benchmark {
	if in.Equal > 0 {
		return problem.Benchmark{Value: in.equalOptimum(counts), Kind: metrics.Optimum}
	}
	b, budget := problem.Benchmark{Kind: metrics.Optimum, HasFeasible: true}, maxStepsInAll
	for _, p := range in.split(counts) {
		value, exact := p.optimum(&budget)
		if exact {
			b.Value += value
			b.Feasible += value
			continue
		}
		tangent, shares := p.tangentBound(p.counts)
		feasible := max(value, p.round(p.counts, shares))
		b.Value += max(feasible, min(tangent, p.lpBound(p.counts))) // a tight bound may round to just below
		b.Feasible += feasible
		b.Kind = metrics.Bound
	}
	return b
}

// optimum gives the best value that it finds for the part, and whether that is proven. It takes its steps from budget.
func (p *part) optimum(budget *int) (value float64, exact bool) {
	if p.Equal > 0 {
		return p.equalOptimum(p.counts), true
	}
	if p.forced() {
		state := newNodes(p.capacity)
		for typ, count := range p.counts {
			for range int(count) {
				for i, v := range p.Graph.Row(typ) {
					value += state.assign(int(v), p.Of(typ)[i])
				}
			}
		}
		return value, true
	}
	limit := min(maxSteps, max(*budget, minSteps))
	value, steps := p.search(p.counts, limit)
	*budget -= steps
	return value, steps > 0 && steps < limit
}

// equalOptimum is a min-cost flow. A node's y-th request adds p·P(Binomial(y − 1, p) < c), which
// falls with y, and no other arc has a cost. So it is optimal to offer the units by falling gain.
func (in *instance) equalOptimum(counts []float64) (value float64) {
	nodes, p := len(in.capacity), in.Equal
	sink := nodes + len(counts)
	network, supply := flow.NewNetwork(sink+1), make([]float64, nodes)
	for kind, n := range counts {
		network.Add(nodes+kind, sink, n*float64(in.picks))
		for _, v := range in.Graph.Row(kind) {
			if n > 0 {
				network.Add(int(v), nodes+kind, n) // a request takes a node once
			}
		}
	}
	// Nodes of one capacity rise together. One that cannot take a unit never takes another.
	type level struct {
		nodes              []int32
		capacity, assigned float64
		gain               float64
	}
	var levels []*level
	for _, class := range flow.Classes(flow.Ascending(nodes, func(int) int { return 0 }), func(v int32) float64 { return float64(in.capacity[v]) }) {
		if c := in.capacity[class[0]]; c > 0 {
			levels = append(levels, &level{nodes: class, capacity: float64(c), gain: p})
		}
	}
	for len(levels) > 0 {
		l := slices.MaxFunc(levels, func(a, b *level) int { return cmp.Compare(a.gain, b.gain) })
		units := max(1, l.capacity-l.assigned)
		for _, v := range l.nodes {
			supply[v] = units
		}
		network.Send(l.nodes, supply, sink)
		for _, v := range l.nodes {
			value += l.gain * (units - supply[v])
		}
		l.nodes, l.assigned = slices.DeleteFunc(l.nodes, func(v int32) bool { return supply[v] > 0 }), l.assigned+units
		l.gain = p * distuv.Binomial{N: l.assigned, P: p}.CDF(l.capacity-1)
		levels = slices.DeleteFunc(levels, func(l *level) bool { return len(l.nodes) == 0 || l.gain < 1e-18*p })
	}
	return value
}

// The search of a part starts only if there are at most maxAssignments, and gives up after maxSteps.
// Once the parts of a sequence have taken maxStepsInAll, each of the others gets minSteps.
const (
	maxAssignments = 1e10
	maxSteps       = 2_000_000
	maxStepsInAll  = 10_000_000
	minSteps       = 1000
)

// search tries every assignment that could beat the best so far. Gains only fall, so the present
// ones bound what the requests that are left can add. It stops at limit steps, and takes none if
// there are too many assignments.
func (in *instance) search(counts []float64, limit int) (best float64, steps int) {
	var requests []int
	choices, size := map[int][][]int{}, 1.0
	for kind, n := range counts {
		degree := len(in.Graph.Row(kind))
		if n == 0 || degree == 0 {
			continue
		}
		ways := combin.GeneralizedBinomial(float64(degree), float64(min(in.picks, degree)))
		if size *= combin.GeneralizedBinomial(math.Round(ways)+n-1, n); ways > float64(limit) || size > maxAssignments || len(requests)+int(n) > 1000 {
			return 0, 0
		}
		choices[kind], requests = combin.Combinations(degree, min(in.picks, degree)), append(requests, slices.Repeat([]int{kind}, int(n))...)
	}
	state := newNodes(in.capacity)
	var gains []float64
	var visit func(k, first int, value float64)
	// take assigns the nodes of a choice, goes on to the next request, and puts them back.
	var take func(k, choice int, positions []int, value float64)
	take = func(k, choice int, positions []int, value float64) {
		if len(positions) == 0 {
			visit(k+1, choice, value)
			return
		}
		v := in.Graph.Row(requests[k])[positions[0]]
		room, exactly := state.room[v], state.exactly[v]
		state.exactly[v] = slices.Clone(exactly)
		take(k, choice, positions[1:], value+state.assign(int(v), in.Of(requests[k])[positions[0]]))
		state.room[v], state.exactly[v], state.assigned[v] = room, exactly, state.assigned[v]-1
	}
	visit = func(k, first int, value float64) {
		best = max(best, value)
		hope := value
		for _, kind := range requests[k:] {
			gains, steps = gains[:0], steps+1
			for i, v := range in.Graph.Row(kind) {
				gains = append(gains, in.Of(kind)[i]*state.room[v])
			}
			hope += sumOfLargest(gains, in.picks)
		}
		if hope <= best {
			return
		}
		if k > 0 && requests[k] != requests[k-1] { // requests of one type take their choices in order
			first = 0
		}
		for choice := first; choice < len(choices[requests[k]]) && steps < limit; choice++ {
			take(k, choice, choices[requests[k]][choice], value)
		}
	}
	visit(0, 0, 0)
	return best, steps
}

// sumOfLargest may reorder the values.
func sumOfLargest(values []float64, k int) float64 {
	if k == 1 && len(values) > 0 {
		return slices.Max(values)
	}
	slices.Sort(values)
	return floats.Sum(values[max(0, len(values)-k):])
}
