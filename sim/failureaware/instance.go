package failureaware

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/input/graphs"
	"github.com/hindsight/hindsight/internal/problem"
	"github.com/hindsight/hindsight/sim/online"
)

// Problem describes failure-aware assignment to package experiments. Its type is internal.
var Problem = &problem.Descriptor{
	External: func(r *online.Remote) any { return external{r} },
	Name:     "failure-aware",
	About:    "give each request some nodes, each of which it accepts by a chance that is never revealed",
	Main:     "edges",
	Load:     load,
	HasLP:    true,
	Families: input.Entries(layout.Families),
	Adversaries: []problem.Adversary{{
		Name: "same-node", About: "two requests, the second of which wants only the node that the first was given: holds a deterministic policy to 1/2 (Chen et al., Theorem 2)",
		New: problem.Standalone(func(*config.Section) func() (problem.Instance, error) { return newSameNode }),
	}},
}

var layout = graphs.Layout{
	Footprint: input.Footprint{Edge: 105, WorkerEdge: 30},
	Edge:      []input.Column{graphs.ProbabilityColumn},
	Node:      []input.Column{{Name: "capacity", Default: 1, Rule: config.Whole}},
	Families: append(slices.Clip(graphs.ChanceFamilies),
		input.Family[*graphs.Generated]{Name: "either-node", About: "two requests, the second of which wants one of the two nodes at random (Chen et al., Theorem 4; use redraw)", New: eitherNode},
		input.Family[*graphs.Generated]{Name: "one-good-node", About: "of n requests only the first has neighbours: one sure node, and n − 1 of probability 1/√(n − 1) (Chen et al., end of §4)", New: oneGoodNode},
	),
}

func eitherNode(*config.Section) graphs.Generator {
	return func(r *rand.Rand) *graphs.Generated {
		return graphs.Rows(2, map[string][]float64{"probability": {1, 1, 1}}, []int32{0, 1}, []int32{r.Int32N(2)})
	}
}

func oneGoodNode(s *config.Section) graphs.Generator {
	n := s.Int("n", 100, 2, 10_000_000)
	return func(*rand.Rand) *graphs.Generated {
		rows, p := make([][]int32, n), slices.Repeat([]float64{1 / math.Sqrt(float64(n-1))}, n)
		rows[0], p[0] = graphs.Span(nil, 0, n), 1
		return graphs.Rows(n, map[string][]float64{"probability": p}, rows...)
	}
}

type instance struct {
	graphs.Probabilities
	types    *input.Types
	names    []string
	capacity []int
	picks    int
	alike    bool // the capacities are equal
}

func load(s *config.Section, env *input.Env) (problem.Source, error) {
	picks := s.Int("picks", 1, 1, 1_000_000)
	return graphs.Load(s, env, layout, func(d *graphs.Data) (problem.Instance, error) { return newInstance(d, picks), nil })
}

func newInstance(d *graphs.Data, picks int) *instance {
	in := &instance{Probabilities: graphs.NewProbabilities(d), types: d.Types, names: d.Nodes, picks: picks}
	for _, c := range d.Columns["capacity"] {
		in.capacity = append(in.capacity, int(c))
	}
	in.alike = slices.Min(in.capacity) == slices.Max(in.capacity)
	return in
}

func (in *instance) Types() *input.Types { return in.types }
func (in *instance) Traits() problem.Traits {
	return problem.Traits{OrderFree: true, Facts: []string{in.Fact()}}
}

// Picks and Uniform are what the policies' needs and guarantees depend on.
func (in *instance) Picks() int    { return in.picks }
func (in *instance) Uniform() bool { return in.Equal > 0 && in.alike }
