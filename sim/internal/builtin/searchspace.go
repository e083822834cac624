package builtin

import "github.com/hindsight/hindsight/sim/online"

// GraphSearchSpace is the shape of a problem on a bipartite graph. Each type may also have a rate, for the processes that draw types.
func GraphSearchSpace(edge, node []online.Range, typ ...online.Range) online.SearchSpace {
	return online.SearchSpace{
		Edges:    online.SearchTable{Key: "instance.edges", Columns: edge},
		Nodes:    online.SearchTable{Key: "instance.nodes", Columns: node},
		Requests: online.SearchTable{Key: "instance.types", Columns: append(typ, Rate)},
	}
}

// Ranges that several problems share. A number that must be above 0 starts at the search's finest step.
var (
	Rate     = online.Range{Name: "rate", Min: 0.01, Max: 2, Optional: true}
	Capacity = online.Range{Name: "capacity", Min: 1, Max: 3, Integer: true, Optional: true}
)

// Share is a range from just above 0 to 1.
func Share(name string) online.Range { return online.Range{Name: name, Min: 0.0001, Max: 1} }

// Optional has a range vary only if the user asks.
func Optional(r online.Range) online.Range {
	r.Optional = true
	return r
}
