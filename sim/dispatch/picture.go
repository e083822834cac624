package dispatch

import "github.com/hindsight/hindsight/sim/online"

// picture shows the roads, if their junctions have coordinates.
func (in *Instance) picture() online.Picture {
	if in.network == nil || in.surface == noSurface {
		return online.Picture{}
	}
	return online.Picture{Streets: func(yield func([4]float64) bool) {
		for from, to := range in.network.Ends() {
			x1, y1 := in.coordinates(in.junctions[from])
			x2, y2 := in.coordinates(in.junctions[to])
			if !yield([4]float64{x1, y1, x2, y2}) {
				return
			}
		}
	}}
}
