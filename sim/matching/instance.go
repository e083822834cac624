package matching

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/input/graphs"
	"github.com/hindsight/hindsight/internal/problem"
	"github.com/hindsight/hindsight/internal/solver/flow"
	"github.com/hindsight/hindsight/internal/solver/neighbours"
	"github.com/hindsight/hindsight/metrics"
	"github.com/hindsight/hindsight/sim/bipartite"
	"github.com/hindsight/hindsight/sim/online"
)

// Problem describes matching to package experiments. Its type is internal.
var Problem = &problem.Descriptor{
	External:    func(r *online.Remote) any { return external{r} },
	Name:        "matching",
	About:       "give each request to a free neighbour, which earns its weight",
	Main:        "edges",
	Figures:     []string{"lp"},
	Load:        load,
	Families:    input.Entries(layout.Families),
	Adversaries: []problem.Adversary{phasesAdversary},
}

var layout = graphs.Layout{
	Footprint: input.Footprint{Edge: 8, Word: 28},
	Node: []input.Column{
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
	types       *input.Types
	names       []string
	weight      []float64
	capacity    []int32
	weighted    bool
	least, most int // capacity
	optimum     *flow.Optimum
	blocks      func() *neighbours.Blocks
}

func load(s *config.Section, env *input.Env) (problem.Source, error) {
	return graphs.Load(s, env, layout, func(d *graphs.Data) (problem.Instance, error) {
		capacity := make([]int32, len(d.Nodes))
		for v, c := range d.Columns["capacity"] {
			capacity[v] = int32(c)
		}
		return newInstance(d.Graph, d.Types, d.Nodes, d.Columns["weight"], capacity), nil
	})
}

func newInstance(g *bipartite.Graph, types *input.Types, names []string, weight []float64, capacity []int32) *instance {
	in := &instance{
		graph: g, types: types, names: names, weight: weight, capacity: capacity,
		least: int(slices.Min(capacity)), most: int(slices.Max(capacity)),
	}
	in.optimum = flow.NewOptimum(g, weight, capacity)
	in.blocks = sync.OnceValue(func() *neighbours.Blocks { return neighbours.NewBlocks(g) })
	in.weighted = in.optimum.Weighted
	return in
}

func (in *instance) Types() *input.Types { return in.types }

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
		input.Tally(seq, counts)
		return problem.Benchmark{Value: solve(counts), Kind: metrics.Optimum}, nil
	}
}
