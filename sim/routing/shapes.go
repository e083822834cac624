package routing

import (
	"slices"

	"github.com/hindsight/hindsight/sim/online"
)

// shapes say how small instances vary, for the search for a worst case.
var shapes = []online.Shape{
	shapeIn("line", online.Range{Name: "x", Least: -2, Most: 2}),
	shapeIn("half-line", online.Range{Name: "x", Most: 2}),
	shapeIn("plane", online.Range{Name: "x", Least: -2, Most: 2}, online.Range{Name: "y", Least: -2, Most: 2}),
}

func shapeIn(space string, place ...online.Range) online.Shape {
	columns := slices.Concat([]online.Range{{Name: "release", Most: 8, Time: true}}, place, []online.Range{
		{Name: "penalty", Most: 6, Infinite: true, Optional: true},
		{Name: "prize", Most: 2, Optional: true},
	})
	return online.Shape{Space: space, Requests: online.ShapeTable{Key: "instance.requests", Columns: columns}}
}
