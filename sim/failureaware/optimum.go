package failureaware

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/solver/flow"
	"github.com/hindsight/hindsight/metrics"
	"github.com/hindsight/hindsight/sim/online"
)

func newSolver(in *Instance, o online.SolverOptions) online.Solver {
	counts := make([]float64, in.edges.Graph.Types())
	return func(h *online.Hindsight) (online.Benchmark, error) {
		input.Tally(arrivals.Sequence{Types: h.Types}, counts)
		solution := in.newAssignment(h.Traced())
		b := in.solve(counts, o.KeepLP, solution)
		if h.Traced() {
			in.emit(h, counts, solution)
		}
		return b, nil
	}
}

// solve gives the benchmark for counts of the types.
func (in *Instance) solve(counts []float64, keepLP bool, solution assignment) online.Benchmark {
	b := in.benchmark(counts, solution)
	if keepLP {
		feasible, _ := b.BestKnown()
		return online.Bound(max(feasible, in.lpBound(counts))).WithFeasible(feasible)
	}
	return b
}

// benchmark sums the optima of the independent parts, or bounds for those that are too large.
func (in *Instance) benchmark(counts []float64, solution assignment) online.Benchmark {
	if in.edges.Equal > 0 {
		return online.Optimum(in.equalOptimum(counts, solution))
	}
	b := online.Optimum(0).WithFeasible(0)
	budget := maxStepsInAll
	for _, p := range in.split(counts) {
		best := p.newAssignment(solution != nil)
		feasible, exact := p.optimum(&budget, best)
		bound := feasible
		if !exact {
			tangent, shares := p.tangentBound(p.counts)
			rounded := p.newAssignment(solution != nil)
			if value := p.round(p.counts, shares, rounded); value > feasible {
				feasible, best = value, rounded
			}
			bound = max(feasible, min(tangent, p.lpBound(p.counts))) // a tight bound may round to just below
			b.Kind = metrics.Bound
		}
		b.Value += bound
		b.Feasible += feasible
		if solution != nil {
			in.include(solution, p, best)
		}
	}
	return b
}

// optimum gives the best value that it finds for the part, and whether that is proven. It takes its steps from budget.
func (p *part) optimum(budget *int, solution assignment) (value float64, exact bool) {
	if p.edges.Equal > 0 {
		return p.equalOptimum(p.counts, solution), true
	}
	if p.forced() {
		return p.takeAll(solution), true
	}
	limit := min(maxSteps, max(*budget, minSteps))
	value, steps := p.search(p.counts, limit, solution)
	*budget -= steps
	return value, steps > 0 && steps < limit
}

// takeAll gives every request all its neighbours.
func (p *part) takeAll(solution assignment) (value float64) {
	state := newNodes(p.capacity)
	for typ, count := range p.counts {
		for range int(count) {
			for i, v := range p.edges.Graph.Row(typ) {
				value += state.assign(int(v), p.edges.Of(typ)[i])
				solution.add(p.edges.Graph.FirstEdge(typ)+i, 1)
			}
		}
	}
	return value
}

// equalOptimum is a min-cost flow. A node's y-th request adds p·P(Binomial(y − 1, p) < c), which
// falls with y, and no other arc has a cost. So it is optimal to offer the units by falling gain.
func (in *Instance) equalOptimum(counts []float64, solution assignment) (value float64) {
	nodes, p := len(in.capacity), in.edges.Equal
	sink := nodes + len(counts)
	network, supply := flow.NewNetwork(sink+1), make([]float64, nodes)
	arcs := make([]int, len(solution)) // by edge
	for typ, n := range counts {
		network.Add(nodes+typ, sink, n*float64(in.picks))
		if n == 0 {
			continue
		}
		for i, v := range in.edges.Graph.Row(typ) {
			arc := network.Add(int(v), nodes+typ, n) // a request takes a node once
			if solution != nil {
				arcs[in.edges.Graph.FirstEdge(typ)+i] = arc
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
		l.nodes = slices.DeleteFunc(l.nodes, func(v int32) bool { return supply[v] > 0 })
		l.assigned += units
		l.gain = p * distuv.Binomial{N: l.assigned, P: p}.CDF(l.capacity-1)
		levels = slices.DeleteFunc(levels, func(l *level) bool { return len(l.nodes) == 0 || l.gain < 1e-18*p })
	}
	for edge, arc := range arcs {
		if arc > 0 { // arc 0 leads to the sink, so it stands for none
			solution[edge] = network.Flow(arc)
		}
	}
	return value
}
