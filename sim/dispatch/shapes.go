package dispatch

import "github.com/hindsight/hindsight/sim/online"

// shapes say how small instances vary, for the search for a worst case.
var shapes = []online.Shape{shapeIn("line", 0), shapeIn("plane", 2)}

func shapeIn(space string, height float64) online.Shape {
	return online.Shape{Space: space, Requests: online.ShapeTable{Key: "instance.rides", Columns: []online.Range{
		{Name: "release", Most: 8, Time: true},
		{Name: "pickup_x", Most: 2}, {Name: "pickup_y", Most: height},
		{Name: "dropoff_x", Most: 2}, {Name: "dropoff_y", Most: height},
		{Name: "patience", Most: 2},
		{Name: "fare", Least: 0.0001, Most: 1, Optional: true},
	}}}
}
