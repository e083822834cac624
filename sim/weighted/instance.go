package weighted

import (
	"math/rand/v2"
	"slices"

	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/input/graphs"
	"github.com/hindsight/hindsight/internal/solver/assign"
	"github.com/hindsight/hindsight/sim/bipartite"
	"github.com/hindsight/hindsight/sim/internal/builtin"
	"github.com/hindsight/hindsight/sim/online"
)

// Definition is the problem, for experiments.Register and online.NewTrial.
var Definition = &online.Problem[*Instance, Policy]{
	Name:              "weighted-matching",
	About:             "matching with a value on each edge, and with free disposal if you like, as in display advertising",
	MainTable:         "edges",
	Load:              builtin.Loader(load),
	Save:              save,
	NewWorld:          newWorld,
	NewSolver:         newSolver,
	Traits:            traits,
	Picture:           picture,
	Figures:           []online.Figure{{Name: "lp"}},
	Families:          builtin.Families(layout.Families),
	SearchSpaces:      []online.SearchSpace{searchSpace},
	External:          func(child *online.Remote) Policy { return external{child} },
	TakesUnknownTypes: true,
}

// An Instance is a graph of types and nodes, with each edge's value and each node's capacity. It never changes.
type Instance struct {
	graph    *bipartite.Graph
	types    *input.Types
	names    []string  // of the nodes
	values   []float64 // by edge
	capacity []int32
	disposal bool
	optimum  *assign.Problem
}

var layout = graphs.Layout{
	Footprint: input.Footprint{Edge: 40, WorkerEdge: 12},
	Edge:      []input.Column{{Name: "value", Default: input.Required, Rule: config.NonNegative}},
	Node:      []input.Column{{Name: "capacity", Default: 1, Rule: config.Whole}},
	Families:  graphs.Decorate(graphs.Families, drawValues),
}

// drawValues gives a family's edges their values: uniform from 0 to 1, or with a long tail.
func drawValues(s *config.Section) func(*rand.Rand, *graphs.Generated) {
	exponential := s.Choice("values", "uniform", "uniform", "exponential") == "exponential"
	return func(r *rand.Rand, g *graphs.Generated) {
		draw := r.Float64
		if exponential {
			draw = r.ExpFloat64
		}
		g.Fill("value", g.Graph.Edges(), draw)
	}
}

func load(s *config.Section, env *input.Env) (input.Source[*Instance], error) {
	disposal := s.Bool("disposal", false)
	return graphs.Load(s, env, layout, func(d *graphs.Data) (*Instance, error) {
		in := &Instance{graph: d.Graph, types: d.Types, names: d.Nodes, values: d.Columns["value"], disposal: disposal}
		for _, c := range d.Columns["capacity"] {
			in.capacity = append(in.capacity, int32(c))
		}
		in.optimum = assign.New(in.graph, in.values, in.capacity)
		return in, nil
	})
}

func traits(in *Instance) online.Traits {
	fact := graphs.Size(in.graph, "node", "edge")
	if in.disposal {
		fact += ", with free disposal"
	}
	return online.Traits{Facts: []string{fact}, Types: builtin.Types(in.types), OrderIndependent: true}
}

func picture(in *Instance) online.Picture {
	p := builtin.GraphPicture(in.graph, in.names, in.values)
	p.NodeNote = func(node int) string { return builtin.NodeNote(1, int(in.capacity[node])) }
	return p
}

// request has no neighbours if only a log names its type.
func (in *Instance) request(typ int) Request {
	nodes := in.graph.Row(typ)
	return Request{Type: typ, nodes: nodes, values: in.values[in.graph.FirstEdge(typ):][:len(nodes)]}
}

// Disposal reports whether a full node may drop its least valuable request for a better one.
func (in *Instance) Disposal() bool { return in.disposal }

// Nodes is the number of nodes.
func (in *Instance) Nodes() int { return len(in.capacity) }

// Capacity is the number of requests for which a node is paid.
func (in *Instance) Capacity(node int) int { return int(in.capacity[node]) }

// Capacities gives the least capacity above 0, or 0 if there is none, and the greatest.
func (in *Instance) Capacities() (least, most int) {
	most = int(slices.Max(in.capacity))
	least = most
	for _, c := range in.capacity {
		if c > 0 {
			least = min(least, int(c))
		}
	}
	return least, most
}

// searchSpace says how small instances vary, for the search for a worst case.
var searchSpace = builtin.GraphSearchSpace([]online.Range{builtin.Share("value")}, []online.Range{builtin.Capacity})
