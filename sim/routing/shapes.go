package routing

import (
	"slices"

	"github.com/hindsight/hindsight/sim/online"
)

// shapes say how small instances vary, for the search for a worst case.
var shapes = []online.SearchSpace{
	shapeIn("line", online.Range{Name: "x", Min: -2, Max: 2}),
	shapeIn("half-line", online.Range{Name: "x", Max: 2}),
	shapeIn("plane", online.Range{Name: "x", Min: -2, Max: 2}, online.Range{Name: "y", Min: -2, Max: 2}),
}

func shapeIn(space string, place ...online.Range) online.SearchSpace {
	columns := slices.Concat([]online.Range{{Name: "release", Max: 8, Time: true}}, place, []online.Range{
		{Name: "penalty", Max: 6, Infinite: true, Optional: true},
		{Name: "prize", Max: 2, Optional: true},
	})
	return online.SearchSpace{Name: space, Requests: online.SearchTable{Key: "instance.requests", Columns: columns}}
}
