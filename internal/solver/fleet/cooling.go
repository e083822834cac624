package fleet

import "math"

// A cooling gives the first and the last value of each setting. The temperature is in mean fares, and
// the charges are in mean fares per mean duration.
type cooling struct{ temperature, empty, busy [2]float64 }

var (
	broadCooling = cooling{[2]float64{0.15, 0.02}, [2]float64{0.4, 0.1}, [2]float64{0.2, 0.05}}
	finalCooling = cooling{[2]float64{0.04, 0.005}, [2]float64{0.3, 0.02}, [2]float64{0.03, 0.01}}
)

// guidedCooling is for the links that the prices favour. A small plan has time to recover from more heat.
func guidedCooling(rides int) cooling {
	heat := min(max(math.Sqrt(4000/float64(rides)), 1), 4)
	return cooling{[2]float64{0.08 * heat, 0.02 * heat}, [2]float64{0.15, 0.05}, [2]float64{0.03, 0.01}}
}

// falling goes geometrically from one number to another, as progress goes from 0 to 1.
func falling(from, to, progress float64) float64 { return from * math.Pow(to/from, progress) }
