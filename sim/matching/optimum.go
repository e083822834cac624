package matching

import (
	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/flow"
	"github.com/hindsight/hindsight/internal/problem"
	"github.com/hindsight/hindsight/metrics"
	"github.com/hindsight/hindsight/sim/bipartite"
)

// A plan is the part of finding optima that is done once for a graph. The optimum works
// on the counts of types, not on copies. With equal weights it matches types into nodes.
// Otherwise it matches nodes into types, the heaviest first, which is exact because the
// sets of nodes that can be matched form a matroid.
type plan struct {
	in      *instance
	graph   *flow.Bipartite
	classes [][]int32 // left vertices of equal weight
}

func newPlan(in *instance, g *bipartite.Graph, rounds int) *plan {
	p := &plan{in: in}
	if in.weighted {
		g = g.Transpose()
	}
	p.graph = flow.NewBipartite(g.Types(), g.Nodes(), g.Row, rounds)
	if p.classes = [][]int32{p.graph.Order()}; in.weighted {
		p.classes = flow.Classes(p.graph.Order(), func(v int32) float64 { return in.weight[v] })
	}
	return p
}

// solver returns a function that gives the optimum for counts of types.
func (p *plan) solver() func(counts []int32) float64 {
	m := flow.NewMatcher(p.graph)
	return func(counts []int32) float64 {
		if p.in.weighted {
			m.Reset(p.in.capacity, counts)
		} else {
			m.Reset(counts, p.in.capacity)
		}
		matched := 0
		for _, class := range p.classes {
			matched += m.Add(class)
		}
		return p.in.value(matched, m.Waiting)
	}
}

func (in *instance) Hindsight() problem.Solver {
	solve, counts, solved := in.plan().solver(), make([]int32, in.graph.Types()), 0
	return func(seq arrivals.Sequence) (problem.Benchmark, error) {
		// The better order pays only on a dense graph, and over many runs.
		if solved++; solved == 100 && in.graph.Edges() > 12*in.graph.Types() {
			solve = in.balancedPlan().solver()
		}
		problem.Tally(seq, counts)
		return problem.Benchmark{Value: solve(counts), Kind: metrics.Optimum}, nil
	}
}
