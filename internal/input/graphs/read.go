package graphs

import (
	"fmt"
	"math"
	"slices"

	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/input/table"
	"github.com/hindsight/hindsight/sim/bipartite"
)

// MaxEdges is the most edges in a graph.
const MaxEdges = 500_000_000

// An edge is a row of the main table, or its mirror image.
type edge struct{ typ, node, row int32 }

func (l *loader) schema() table.Schema {
	s := table.Schema{Required: []string{"type", "node"}, Bare: []string{"type", "node"}}
	for i, c := range l.Edge {
		if i == 0 {
			s.Bare = append(s.Bare, c.Name)
		}
		s.Optional = append(s.Optional, c.Name)
	}
	s.Optional = slices.Concat(s.Optional, l.nodes.Columns(), l.types.Columns())
	return s
}

// read reads the tables.
func (l *loader) read() (*Generated, error) {
	if err := l.nodes.ReadOwn(); err != nil {
		return nil, err
	}
	if err := l.types.ReadOwn(); err != nil {
		return nil, err
	}
	r, err := table.Open(l.edges, l.schema())
	if err != nil {
		return nil, err
	}
	defer r.Close()
	if m := r.Matrix; m != nil {
		l.noteEmpty(m)
		l.types.Names.AddNumbers(1, m.Rows)
		l.nodes.Names.AddNumbers(1, m.Columns)
		l.mirror = l.mirror || m.Symmetric && !l.section.Has("mirror")
	}
	columns, values := make([]*table.Column, len(l.Edge)), make([][]float64, len(l.Edge))
	rules := make([]config.Rule, len(l.Edge))
	for i, c := range l.Edge {
		rules[i] = c.Rule
		rules[i].AllowTiny = c.Name == ProbabilityColumn.Name
		switch {
		case math.IsNaN(l.constants[i]):
			columns[i] = r.Column(c.Name)
			if columns[i] == nil && i == 0 {
				return nil, fmt.Errorf("%w, or give one for all as %s", r.Missing(c.Name), l.section.Name(c.Name))
			}
		case r.Column(c.Name) != nil:
			l.edges.Notef("%s = %v stands in place of the column", l.section.Name(c.Name), l.constants[i])
		}
	}
	var edges []edge
	typ, node := l.types.Rows(r), l.nodes.Rows(r)
	unused := input.WatchUnused(r, l.edges, l.schema())
	for row := int32(0); r.Next(); row++ {
		unused.Row()
		edges = append(edges, edge{typ(), node(), row})
		if l.mirror {
			edges = append(edges, edge{l.types.Names.Add(r.ID(r.Column("node"))), l.nodes.Names.Add(r.ID(r.Column("type"))), row})
		}
		for i, c := range columns {
			if c != nil {
				values[i] = append(values[i], r.Number(c, rules[i]))
			}
		}
		if len(edges) > MaxEdges {
			r.Fail(nil, "more than the limit of %d edges", MaxEdges)
		}
	}
	if err := r.Err(); err != nil {
		return nil, err
	}
	unused.Note(l.edges, l.advice())
	for i, rule := range rules {
		if !rule.AllowTiny {
			continue
		}
		if err := l.zeroTiny(l.Edge[i].Name, values[i]); err != nil {
			return nil, err
		}
	}
	return l.assemble(edges, values)
}

// zeroTiny rounds the probabilities that are too small to work with to 0. Fitted models give
// such numbers, and beside larger ones they change no figure. It refuses them if there is no larger one.
func (l *loader) zeroTiny(column string, values []float64) error {
	first := slices.IndexFunc(values, config.Tiny)
	if first < 0 {
		return nil
	}
	if slices.Max(values) < config.Smallest {
		return l.atRow(int32(first), column, "%v is too small to work with, as are all the others: some must be at least 1e-100", values[first])
	}
	count := 0
	for row, v := range values {
		if config.Tiny(v) {
			values[row] = 0
			count++
		}
	}
	l.edges.Notef("%d rows have a %s below 1e-100, which counts as 0", count, column)
	return nil
}

// noteEmpty warns of a size line that is far too large for its entries, before the work that it causes.
func (l *loader) noteEmpty(m *table.Matrix) {
	const slow = 100_000
	if size := max(m.Rows, m.Columns); size >= slow && size > 20*m.Entries {
		l.edges.Notef("the size line counts %d rows and %d columns but only %d entries, so nearly all rows or columns are empty; "+
			"each still takes time and memory, so correct the size line if it is wrong", m.Rows, m.Columns, m.Entries)
	}
}

// assemble sorts the edges into a graph. values holds each edge column by row, or nil.
func (l *loader) assemble(edges []edge, values [][]float64) (*Generated, error) {
	types, nodes := l.types.Order(), l.nodes.Order()
	end := make([]int32, len(types)+1)
	for _, e := range edges {
		end[types[e.typ]+1]++
	}
	for typ := range types {
		end[typ+1] += end[typ]
	}
	packed := make([]uint64, len(edges)) // node above row, so that they sort as integers
	for _, e := range edges {
		packed[end[types[e.typ]]] = uint64(nodes[e.node])<<32 | uint64(e.row)
		end[types[e.typ]]++
	}
	g := &Generated{Graph: bipartite.New(len(nodes), len(packed)), Columns: map[string][]float64{}}
	kept := make([][]float64, len(values))
	var neighbours []int32
	var conflicts []conflict
	start, repeats := int32(0), 0
	for typ := range types {
		own := packed[start:end[typ]]
		slices.Sort(own)
		start = end[typ]
		neighbours = neighbours[:0]
		for k, p := range own {
			node, row := int32(p>>32), int32(p)
			repeated := k > 0 && int32(own[k-1]>>32) == node
			for i, column := range values {
				switch {
				case column == nil:
				case !repeated:
					kept[i] = append(kept[i], column[row])
				case column[row] != kept[i][len(kept[i])-1]:
					conflicts = append(conflicts, conflict{row, int32(typ), node, i, kept[i][len(kept[i])-1], column[row]})
				}
			}
			if !repeated {
				neighbours = append(neighbours, node)
			} else if !l.mirror {
				repeats++
			}
		}
		g.Graph.Add(neighbours)
	}
	if len(conflicts) > 0 {
		return nil, l.refuse(conflicts)
	}
	if repeats > 0 {
		l.edges.Notef("%d rows repeat an edge, which counts once", repeats)
	}
	for i, c := range l.Edge {
		g.Columns[c.Name] = kept[i]
	}
	return g, nil
}

// atRow reads the table again up to a row, to say where that stands.
func (l *loader) atRow(row int32, column, format string, args ...any) error {
	r, err := table.Open(l.edges, l.schema())
	if err != nil {
		return err
	}
	defer r.Close()
	for range row + 1 {
		r.Next()
	}
	return r.Errorf(r.Column(column), format, args...)
}
