package matching

import (
	"math/rand/v2"

	"github.com/hindsight/hindsight/events"
	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/input/graphs"
	"github.com/hindsight/hindsight/internal/problem"
	"github.com/hindsight/hindsight/internal/solver/flow"
	"github.com/hindsight/hindsight/sim/internal/builtin"
	"github.com/hindsight/hindsight/sim/online"
)

// Definition is matching as the engine sees it. Hand it to [online.NewTrial] to play a policy without a scenario.
var Definition = &online.Problem[*Instance, Policy]{
	Name:              "matching",
	About:             "give each request to a free neighbour, which earns its weight",
	Load:              builtin.Loader(load),
	Save:              save,
	NewWorld:          newWorld,
	NewSolver:         newSolver,
	Traits:            traits,
	Picture:           picture,
	Figures:           []online.Figure{{Name: "lp"}},
	MainTable:         "edges",
	Families:          builtin.Families(layout.Families),
	SearchSpaces:      []online.SearchSpace{searchSpace},
	Adversaries:       []online.Adversary[*Instance, Policy]{phasesAdversary},
	External:          func(child *online.Remote) Policy { return external{child} },
	TakesUnknownTypes: true,
}

// Problem is a description of [Definition], for programs that read its fields. Its type is internal.
var Problem = problem.Describe(Definition)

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

func load(s *config.Section, env *input.Env) (input.Source[*Instance], error) {
	return graphs.Load(s, env, layout, func(d *graphs.Data) (*Instance, error) {
		capacity := make([]int32, len(d.Nodes))
		for v, c := range d.Columns["capacity"] {
			capacity[v] = int32(c)
		}
		return assemble(d.Graph, d.Types, d.Nodes, d.Columns["weight"], capacity), nil
	})
}

func traits(in *Instance) online.Traits {
	size := graphs.Size(in.graph, "node", "edge")
	return online.Traits{Facts: []string{size}, Types: builtin.Types(in.types), OrderIndependent: true}
}

func picture(in *Instance) online.Picture {
	p := builtin.GraphPicture(in.graph, in.names, nil)
	p.NodeNote = func(node int) string { return builtin.NodeNote(in.weight[node], int(in.capacity[node])) }
	return p
}

func newSolver(in *Instance, _ online.SolverOptions) online.Solver {
	solve := in.optimum.Solver()
	counts := make([]int32, in.graph.Types())
	return func(h *online.Hindsight) (online.Benchmark, error) {
		if h.Traced() {
			matched := emitOptimum(in, h)
			if !in.optimum.Weighted { // with weights, another matching of the same value may sum to another last digit
				return online.Optimum(in.optimum.Value(matched, nil)), nil
			}
		}
		input.Tally(*builtin.Arrivals(&h.Sequence), counts)
		return online.Optimum(solve(counts)), nil
	}
}

// emitOptimum traces a heaviest matching, as a policy that knew the future would have made it, and gives its size.
func emitOptimum(in *Instance, h *online.Hindsight) (matched int) {
	h.EmitsInOrder()
	for k, v := range in.optimum.Assign(h.Types) {
		if v == flow.Unmatched {
			h.Emit(h.Times[k], events.Reject, k, "", 0)
		} else {
			h.Emit(h.Times[k], events.Assign, k, in.names[v], in.weight[v])
			matched++
		}
	}
	return matched
}

// searchSpace says how small instances vary, for the search for a worst case.
var searchSpace = builtin.GraphSearchSpace(nil, []online.Range{builtin.Optional(builtin.Share("weight")), builtin.Capacity})
