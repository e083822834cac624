package builtin

import "github.com/hindsight/hindsight/sim/online"

// GraphShape is the shape of a problem on a bipartite graph. Each type may also have a rate, for the processes that draw types.
func GraphShape(edge, node []online.Range, typ ...online.Range) online.Shape {
	return online.Shape{
		Edges:    online.ShapeTable{Key: "instance.edges", Columns: edge},
		Nodes:    online.ShapeTable{Key: "instance.nodes", Columns: node},
		Requests: online.ShapeTable{Key: "instance.types", Columns: append(typ, Rate)},
	}
}

// Ranges that several problems share. A number that must be above 0 starts at the search's finest step.
var (
	Rate     = online.Range{Name: "rate", Least: 0.01, Most: 2, Optional: true}
	Capacity = online.Range{Name: "capacity", Least: 1, Most: 3, Whole: true, Optional: true}
)

// Share is a range from just above 0 to 1.
func Share(name string) online.Range { return online.Range{Name: name, Least: 0.0001, Most: 1} }

// Optional has a range vary only if the user asks.
func Optional(r online.Range) online.Range {
	r.Optional = true
	return r
}
