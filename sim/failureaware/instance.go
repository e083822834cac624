package failureaware

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/input/graphs"
	"github.com/hindsight/hindsight/internal/problem"
	"github.com/hindsight/hindsight/sim/internal/builtin"
	"github.com/hindsight/hindsight/sim/online"
)

// Definition is failure-aware assignment, for experiments.Register and online.NewTrial.
var Definition = &online.Problem[*Instance, Policy]{
	Name:      "failure-aware",
	About:     "give each request some nodes, each of which it accepts by a chance that is never revealed",
	MainTable: "edges",
	Load:      builtin.Loader(load),
	Save:      save,
	NewWorld: func(in *Instance, p Policy, s *online.Setting) (online.World, error) {
		w, err := newWorld(in, p, s)
		return w.play, err
	},
	NewSolver:         newSolver,
	Traits:            traits,
	Picture:           picture,
	Families:          builtin.Families(layout.Families),
	SearchSpaces:      []online.SearchSpace{searchSpace},
	Adversaries:       []online.Adversary[*Instance, Policy]{sameNode},
	External:          func(r *online.Remote) Policy { return external{r} },
	HasLP:             true,
	TakesUnknownTypes: true,
}

// Problem describes [Definition] in an internal type. New programs should use Definition.
var Problem = problem.Describe(Definition)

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

// An Instance is a graph whose edges have probabilities, and whose nodes have capacities.
type Instance struct {
	edges    graphs.Probabilities
	types    *input.Types
	names    []string
	capacity []int
	picks    int
	alike    bool // the capacities are equal
}

func load(s *config.Section, env *input.Env) (input.Source[*Instance], error) {
	picks := s.Int("picks", 1, 1, 1_000_000)
	return graphs.Load(s, env, layout, func(d *graphs.Data) (*Instance, error) { return newInstance(d, picks), nil })
}

func newInstance(d *graphs.Data, picks int) *Instance {
	in := &Instance{edges: graphs.NewProbabilities(d), types: d.Types, names: d.Nodes, picks: picks}
	for _, c := range d.Columns["capacity"] {
		in.capacity = append(in.capacity, int(c))
	}
	in.alike = slices.Min(in.capacity) == slices.Max(in.capacity)
	return in
}

func traits(in *Instance) online.Traits {
	return online.Traits{Types: builtin.Types(in.types), OrderIndependent: true, Facts: []string{in.edges.Fact()}}
}

func picture(in *Instance) online.Picture {
	p := builtin.GraphPicture(in.edges.Graph, in.names, in.edges.Probability)
	p.NodeNote = func(node int) string { return builtin.NodeNote(1, in.capacity[node]) }
	return p
}

// Picks is the number of nodes that each request is given.
func (in *Instance) Picks() int { return in.picks }

// Uniform reports whether all edges have one probability, and all nodes one capacity.
func (in *Instance) Uniform() bool { return in.edges.Equal > 0 && in.alike }

// searchSpace says how small instances vary, for the search for a worst case.
var searchSpace = builtin.GraphSearchSpace([]online.Range{builtin.Share("probability")}, []online.Range{builtin.Capacity})
