package builtin

import (
	"slices"

	"github.com/hindsight/hindsight/sim/bipartite"
	"github.com/hindsight/hindsight/sim/online"
)

// A Column is one of a table that is being saved. The zero Column is left out.
type Column struct {
	Name string
	Cell func(row int) any
}

// ColumnOf gives the zero Column if the values are nil.
func ColumnOf[T any](name string, values []T) Column {
	if values == nil {
		return Column{}
	}
	return Column{name, func(row int) any { return values[row] }}
}

// SaveTable writes a table of so many rows.
func SaveTable(out *online.Output, key string, rows int, columns ...Column) {
	columns = slices.DeleteFunc(slices.Clone(columns), func(c Column) bool { return c.Cell == nil })
	var names []string
	for _, c := range columns {
		names = append(names, c.Name)
	}
	addRow, cells := out.Table(key, names...), make([]any, len(columns))
	for row := range rows {
		for i, c := range columns {
			cells[i] = c.Cell(row)
		}
		addRow(cells...)
	}
}

// SaveTypes writes a row for each type, in order: what the arrival processes use, and the problem's own columns.
func SaveTypes(out *online.Output, key string, t *online.Types, own ...Column) {
	name := []Column{ColumnOf("type", t.Names), ColumnOf("release", t.Release)}
	arrival := []Column{ColumnOf("count", t.Count), ColumnOf("rate", t.Rate), ColumnOf("group", t.Group)}
	SaveTable(out, key, len(t.Names), slices.Concat(name, own, arrival)...)
}

// SaveNodes writes a row for each node, which keeps their order, and those that have no edge.
func SaveNodes(out *online.Output, names []string, own ...Column) {
	SaveTable(out, "nodes", len(names), append([]Column{ColumnOf("node", names)}, own...)...)
}

// SaveEdges writes a row for each edge of a graph.
func SaveEdges(out *online.Output, g *bipartite.Graph, types, nodes []string, own ...Column) {
	typ := 0
	advance := func(edge int) { // the rows are asked for in order
		for g.FirstEdge(typ+1) <= edge {
			typ++
		}
	}
	ends := []Column{
		{"type", func(edge int) any {
			advance(edge)
			return types[typ]
		}},
		{"node", func(edge int) any { return nodes[g.Row(typ)[edge-g.FirstEdge(typ)]] }},
	}
	SaveTable(out, "edges", g.Edges(), append(ends, own...)...)
}
