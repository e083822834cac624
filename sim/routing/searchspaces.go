package routing

import (
	"slices"

	"github.com/hindsight/hindsight/sim/online"
)

// searchSpaces say how small instances vary, for the search for a worst case.
var searchSpaces = []online.SearchSpace{
	searchSpaceIn("line", online.Range{Name: "x", Min: -2, Max: 2}),
	searchSpaceIn("half-line", online.Range{Name: "x", Max: 2}),
	searchSpaceIn("plane", online.Range{Name: "x", Min: -2, Max: 2}, online.Range{Name: "y", Min: -2, Max: 2}),
}

func searchSpaceIn(space string, place ...online.Range) online.SearchSpace {
	columns := slices.Concat([]online.Range{{Name: "release", Max: 8, Time: true}}, place, []online.Range{
		{Name: "penalty", Max: 6, Infinite: true, Optional: true},
		{Name: "prize", Max: 2, Optional: true},
	})
	return online.SearchSpace{Name: space, Requests: online.SearchTable{Key: "instance.requests", Columns: columns}}
}
