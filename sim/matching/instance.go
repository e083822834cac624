package matching

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/hindsight/hindsight/internal/config"
	"github.com/hindsight/hindsight/internal/graphs"
	"github.com/hindsight/hindsight/internal/problem"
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
	graph              *bipartite.Graph
	types              *problem.Types
	names              []string
	weight             []float64
	capacity           []int32
	weighted           bool
	least, most        int // capacity
	plan, balancedPlan func() *plan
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
		weighted: slices.Min(weight) != slices.Max(weight),
		least:    int(slices.Min(capacity)), most: int(slices.Max(capacity)),
	}
	in.plan = sync.OnceValue(func() *plan { return newPlan(in, g, 0) })
	in.balancedPlan = sync.OnceValue(func() *plan { return newPlan(in, g, 30) })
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

// value sums in the order of the nodes, for policies and for the optimum alike, so
// that rounding never puts a policy above the optimum that it has matched.
func (in *instance) value(matched int, spare func(node int) int32) float64 {
	if !in.weighted {
		return float64(matched) * in.weight[0]
	}
	sum := 0.0
	for v, w := range in.weight {
		sum += w * float64(in.capacity[v]-spare(v))
	}
	return sum
}
