package fleet

import (
	"math"
	"slices"

	"github.com/hindsight/hindsight/internal/solver/flow"
)

const (
	mostSteps = 60         // in one ride's patience, so that a shift fits in a byte
	mostBand  = 96_000_000 // shifts kept for all nodes together
)

// A grid is a relaxed problem for one seat, in which the delay of each pickup is rounded down to
// whole steps. State s of a ride is a pickup s steps after its release. Every true route is a path
// through the states, and time rises along each path.
//
// A ride that is shorter than a step would let time stand still, and one with a very long patience
// would have too many states. Those are conceded: their fares count as earned, and they have no states.
type grid struct {
	nodes    []Ride // the rides, and then the vehicles
	rides    int
	step     float64
	rounding float64 // the most by which rounding can move a time along one link
	slack    float64 // the same along a whole route

	first []int32 // node i has the states from first[i] to first[i+1]
	order []state // all states, the latest first

	// Node i can reach no ride before bandStart[i]. band[i] has the shifts to the rides from there
	// on, and those past the band are taken to be reached at their release.
	bandStart []int32
	band      [][]shift
}

type state struct{ node, steps int32 }

// newGrid lays out the states. The band is left to fillBand.
func newGrid(p *Problem) *grid {
	g := &grid{nodes: nodes(p), rides: len(p.Rides), step: chooseStep(p.Rides)}
	g.rounding = (p.Rides[g.rides-1].Release + (mostSteps+2)*g.step) * 0x1p-46
	g.slack = 8 * float64(g.rides+2) * g.rounding
	var states []state
	for i, r := range g.nodes {
		g.first = append(g.first, int32(len(states)))
		last := math.Floor((r.Patience + g.slack + 2*g.rounding) / g.step)
		if i >= g.rides {
			last = 0
		} else if r.Duration < g.step || last > mostSteps {
			continue
		}
		for s := range int32(last) + 1 {
			states = append(states, state{int32(i), s})
		}
	}
	g.first = append(g.first, int32(len(states)))
	time := func(u int) float64 {
		if int(states[u].node) >= g.rides {
			return -1 // a start comes before any pickup
		}
		return g.nodes[states[u].node].Release + float64(states[u].steps)*g.step
	}
	for _, u := range slices.Backward(flow.Ascending(len(states), time)) {
		g.order = append(g.order, states[u])
	}
	return g
}

// gridFits reports whether the band of a problem's grid is small enough to keep.
func gridFits(p *Problem) bool {
	return len(p.Rides) <= mostBand/(len(p.Rides)+len(p.Vehicles)) || newGrid(p).layBand(p) != nil
}

// states counts the states of a node. A conceded ride has none.
func (g *grid) states(node int32) int32 { return g.first[node+1] - g.first[node] }

// chooseStep weighs what rounding and conceding add to the bound against the work of more states.
// Any step gives a valid bound.
func chooseStep(rides []Ride) (step float64) {
	patience := quantile(rides, 0.5, func(r *Ride) float64 { return r.Patience })
	longest := quantile(rides, 1, func(r *Ride) float64 { return r.Patience })
	duration := quantile(rides, 0.5, func(r *Ride) float64 { return r.Duration })
	shortest := quantile(rides, 0, func(r *Ride) float64 { return r.Duration })
	steps := []float64{shortest, duration / 4, duration / 16, duration / 64, longest / (mostSteps - 1)}
	for _, parts := range []float64{1, 2, 3, 5, 10, 15, 20, 30, mostSteps - 1} {
		steps = append(steps, patience/parts)
	}
	leastLoss := math.Inf(1)
	for _, candidate := range steps {
		loss := 0.0
		for _, r := range rides {
			switch {
			case r.Patience >= mostSteps*candidate:
				loss++
			case r.Duration < candidate:
				loss += 0.3 // a good plan serves most short rides anyway
			default:
				loss += 0.3*min(candidate, r.Patience)/duration + 0.0013*r.Patience/candidate
			}
		}
		if loss < leastLoss && candidate > 0 {
			step, leastLoss = candidate, loss
		}
	}
	return step
}

func quantile(rides []Ride, share float64, of func(*Ride) float64) float64 {
	values := make([]float64, len(rides))
	for j := range rides {
		values[j] = of(&rides[j])
	}
	slices.Sort(values)
	return values[int(share*float64(len(values)-1))]
}
