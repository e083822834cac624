package dispatch

import "github.com/hindsight/hindsight/sim/online"

// searchSpaces say how small instances vary, for the search for a worst case.
var searchSpaces = []online.SearchSpace{searchSpaceIn("line", 0), searchSpaceIn("plane", 2)}

func searchSpaceIn(space string, height float64) online.SearchSpace {
	return online.SearchSpace{Name: space, Requests: online.SearchTable{Key: "instance.rides", Columns: []online.Range{
		{Name: "release", Max: 8, Time: true},
		{Name: "pickup_x", Max: 2}, {Name: "pickup_y", Max: height},
		{Name: "dropoff_x", Max: 2}, {Name: "dropoff_y", Max: height},
		{Name: "patience", Max: 2},
		{Name: "fare", Min: 0.0001, Max: 1, Optional: true},
	}}}
}
