package pricing

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
)

// search lowers the bound by subgradient steps on the split of the fares. A step may also raise
// it, so the legs are left solved for the best split that was met.
func (n *network) search(ctx context.Context) error {
	n.bound = n.solve()
	if n.rounds == 0 {
		return nil
	}
	best := n.appendSplit(nil)
	for round := 1; round <= n.rounds; round++ {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		for i := range n.legs {
			n.legs[i].measureSales()
		}
		for _, trip := range n.trips {
			trip.shiftFare(0.4 / math.Sqrt(float64(round)))
		}
		bound := n.solve()
		if bound < n.bound {
			n.bound = bound
			best = n.appendSplit(best[:0])
		}
	}
	n.setSplit(best)
	n.solve()
	return nil
}

// solve gives the bound of the present split. It holds for any split, since a leg alone could
// copy what an online policy does on the whole network.
func (n *network) solve() (bound float64) {
	for i := range n.legs {
		bound += n.legs[i].solve()
	}
	for _, trip := range n.trips {
		if len(trip.parts) == 0 { // it is always served
			bound += trip.fare * floats.Sum(trip.chance)
		}
	}
	return bound
}

// shiftFare moves fare from the legs that would accept the trip more often to the others.
// The parts stay at 0 or more, and their sum stays the fare.
func (r trip) shiftFare(step float64) {
	if len(r.parts) < 2 {
		return
	}
	for t := range r.chance {
		mean, sum := 0.0, 0.0
		for _, c := range r.parts {
			mean += c.sells[t] / float64(len(r.parts))
		}
		for _, c := range r.parts {
			c.fare[t] = max(0, c.fare[t]-step*r.fare*(c.sells[t]-mean))
			sum += c.fare[t]
		}
		for _, c := range r.parts {
			c.fare[t] *= r.fare / sum
		}
	}
}

func (n *network) appendSplit(fares []float64) []float64 {
	for _, trip := range n.trips {
		for _, c := range trip.parts {
			fares = append(fares, c.fare...)
		}
	}
	return fares
}

func (n *network) setSplit(fares []float64) {
	for _, trip := range n.trips {
		for _, c := range trip.parts {
			copy(c.fare, fares)
			fares = fares[len(c.fare):]
		}
	}
}
