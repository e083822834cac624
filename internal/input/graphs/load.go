// Package graphs reads and generates the instances of the problems that stand on a bipartite graph.
package graphs

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/input/table"
	"github.com/hindsight/hindsight/sim/bipartite"
)

// A Layout lists a problem's columns and families.
type Layout struct {
	// Edge lists the edges' columns. The first is the third field of an edge list. One
	// that follows it and has no default may be left out, and is then nil.
	Edge, Node, Type []input.Column
	Families         []input.Family[*Generated]
	Footprint        input.Footprint
	// Request is what messages call a request, if the problem has a word of its own.
	Request string
}

// Generated is what a family makes.
type Generated struct {
	Graph *bipartite.Graph
	// Columns holds, by name, those columns of edges, nodes and types that the family sets.
	Columns map[string][]float64
}

// Data is an instance's graph and columns.
type Data struct {
	Graph *bipartite.Graph
	Types *input.Types
	Nodes []string
	// Columns holds each column of the layout, by name.
	Columns map[string][]float64
	// Origin is what messages call the main table.
	Origin string
}

type loader struct {
	Layout
	section      *config.Section
	edges        *table.Spec
	types, nodes *input.Entities
	constants    []float64 // for each edge column, or NaN
	mirror       bool
}

// Load reads [instance] and closes it. build turns the data into the problem's instance.
func Load[I any](s *config.Section, env *input.Env, layout Layout, build func(*Data) (I, error)) (input.Source[I], error) {
	if err := env.ReserveFamily(s, input.Entries(layout.Families), layout.Footprint); err != nil {
		return input.Source[I]{}, err
	}
	l := &loader{Layout: layout, section: s, edges: env.Table(s, "edges", true)}
	l.nodes = input.NewEntities(s, env, "node", "nodes", layout.Node...)
	l.types = input.NewTypes(s, env, layout.Type...)
	for _, c := range layout.Edge {
		l.constants = append(l.constants, c.Constant(s))
	}
	l.mirror = s.Bool("mirror", false)
	generate, redraw := input.ReadFamily(s, "edges", layout.Families)
	if err := s.Close(); err != nil {
		return input.Source[I]{}, err
	}
	if generate == nil && l.edges == nil {
		return input.Source[I]{}, input.NoInstance(s, "edges")
	}
	return input.Source[I]{Redraw: redraw, Draw: func(r *rand.Rand) (none I, err error) {
		var g *Generated
		if generate != nil {
			g = generate(r)
			err = l.name(g.Graph)
		} else {
			g, err = l.readHoldingNotes()
		}
		if err != nil {
			return none, err
		}
		data, err := l.complete(g)
		if err != nil {
			return none, fmt.Errorf("%s: %w", l.origin(), err)
		}
		return build(data)
	}}, nil
}

func (l *loader) origin() string {
	if l.edges != nil {
		return l.edges.Name
	}
	return "instance.family"
}

// name gives a family's types and nodes their names and tables. Only the first draw,
// which comes before any concurrent one, has work to do.
func (l *loader) name(g *bipartite.Graph) error {
	if len(l.nodes.Names.List) > 0 {
		return nil
	}
	if err := l.nodes.Generated(g.Nodes()); err != nil {
		return err
	}
	return l.types.Generated(g.Types())
}

func (l *loader) complete(g *Generated) (d *Data, err error) {
	d = &Data{Graph: g.Graph, Types: l.types.Types(g.Columns["count"]), Nodes: l.nodes.Names.List, Columns: map[string][]float64{}, Origin: l.origin()}
	for _, c := range l.Node {
		d.Columns[c.Name], err = l.nodes.Values(c.Name, g.Columns[c.Name])
		if err != nil {
			return nil, err
		}
	}
	for _, c := range l.Type {
		d.Columns[c.Name], err = l.types.Values(c.Name, g.Columns[c.Name])
		if err != nil {
			return nil, err
		}
	}
	for i, c := range l.Edge {
		d.Columns[c.Name] = g.Columns[c.Name]
		switch {
		case !math.IsNaN(l.constants[i]):
			d.Columns[c.Name] = slices.Repeat(l.constants[i:i+1], g.Graph.Edges())
		case d.Columns[c.Name] == nil && i == 0 && g.Graph.Edges() > 0:
			return nil, fmt.Errorf("the edges have no %s; give one for all as %s", c.Name, l.section.Name(c.Name))
		}
	}
	return d, nil
}

// Size says how large a graph is, in the problem's words for a node and an edge.
func Size(g *bipartite.Graph, node, edge string) string {
	return input.Counted(g.Types(), "type") + ", " + input.Counted(g.Nodes(), node) + ", " + input.Counted(g.Edges(), edge)
}
