package matching

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/config"
	"github.com/hindsight/hindsight/internal/graphs"
	"github.com/hindsight/hindsight/internal/problem"
	"github.com/hindsight/hindsight/internal/row"
	"github.com/hindsight/hindsight/metrics"
	"github.com/hindsight/hindsight/sim/bipartite"
)

// Problem describes matching to package experiments. Its type is internal.
var Problem = &problem.Descriptor{
	Name:        "matching",
	About:       "give each request to a free neighbour, which earns its weight",
	Main:        "edges",
	Figures:     []string{"lp"},
	Load:        load,
	Families:    problem.Entries(layout.Families),
	Adversaries: []problem.Adversary{phasesAdversary},
}

var layout = graphs.Layout{
	Node: []problem.Column{
		{Name: "weight", Default: 1, Rule: config.NonNegative},
		{Name: "capacity", Default: 1, Rule: config.Whole},
	},
	Families: graphs.Decorate(graphs.Families, func(s *config.Section) func(*rand.Rand, *graphs.Generated) {
		weighted := s.Bool("weighted", false)
		return func(r *rand.Rand, g *graphs.Generated) {
			if weighted {
				g.Fill("weight", g.Graph.Nodes(), r.ExpFloat64)
			}
		}
	}),
}

type instance struct {
	graph       *bipartite.Graph
	types       *problem.Types
	names       []string
	weight      []float64
	capacity    []int32
	weighted    bool
	least, most int // capacity
	optimum     *graphs.Optimum
	blocks      func() *row.Blocks
}

func load(s *config.Section, env *problem.Env) (problem.Source, error) {
	return graphs.Load(s, env, layout, func(d *graphs.Data) (problem.Instance, error) {
		capacity := make([]int32, len(d.Nodes))
		for v, c := range d.Columns["capacity"] {
			capacity[v] = int32(c)
		}
		return newInstance(d.Graph, d.Types, d.Nodes, d.Columns["weight"], capacity), nil
	})
}

func newInstance(g *bipartite.Graph, types *problem.Types, names []string, weight []float64, capacity []int32) *instance {
	in := &instance{
		graph: g, types: types, names: names, weight: weight, capacity: capacity,
		least: int(slices.Min(capacity)), most: int(slices.Max(capacity)),
	}
	in.optimum = graphs.NewOptimum(g, weight, capacity)
	in.blocks = sync.OnceValue(func() *row.Blocks { return row.NewBlocks(g) })
	in.weighted = in.optimum.Weighted
	return in
}

func (in *instance) Types() *problem.Types { return in.types }

func (in *instance) Traits() problem.Traits {
	return problem.Traits{OrderFree: true, Facts: []string{
		fmt.Sprintf("%d types, %d nodes, %d edges", in.graph.Types(), in.graph.Nodes(), in.graph.Edges()),
	}}
}

// Weighted and Capacities are what the guarantees depend on.
func (in *instance) Weighted() bool                { return in.weighted }
func (in *instance) Capacities() (least, most int) { return in.least, in.most }

func (in *instance) Hindsight(problem.SolverOptions) problem.Solver {
	solve, counts := in.optimum.Solver(), make([]int32, in.graph.Types())
	return func(seq arrivals.Sequence) (problem.Benchmark, error) {
		problem.Tally(seq, counts)
		return problem.Benchmark{Value: solve(counts), Kind: metrics.Optimum}, nil
	}
}
