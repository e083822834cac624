package fleet

import (
	"math"
	"slices"
)

// A pricing finds the priced bound, a Lagrangian relaxation. Put a price on each ride, and let every
// seat take its best path alone, earning fare less price. Then
//
//	optimum ≤ the sum of the prices + the sum of what the seats earn
//
// for any prices that are not negative, so poor prices give a weak bound, never a false one.
//
// Prices are tuned on a few arcs of the grid, and the bound is worked out on all of them. The arcs
// that the best paths take then join the few.
type pricing struct {
	*grid
	seats       []float64 // of each vehicle
	price, move []float64 // of each ride; move is the price's last change
	arcs        [][]arc   // out of each node, those open to the most states first

	// Of each state: what the best path from it earns, or a soft maximum of that.
	value []float64
	// Of each ride j: the best value of any first state from j on, and whose it is.
	laterValue []float64
	laterRide  []int32

	smoothing
}

// An arc is a link of the grid. It leads from state s < open to state first + max(0, s+steps).
type arc struct {
	first       int32
	steps, open int16
}

// The temperature of the tuning falls from hot to cold, in mean fares.
const (
	pricingRounds, roundsPerBound = 200, 20
	hotPrices, coldPrices         = 0.2, 0.003
)

// pricedBound tunes the prices, starting with the arcs of some links, until the last round or until
// done accepts the bound. The grid must fit. It also gives the links that the prices favour.
func pricedBound(p *Problem, near []link, done func(bound float64) bool) (bound float64, likely []link) {
	g := newGrid(p)
	g.fillBand(p)
	b := newPricing(p, g)
	for _, l := range near {
		b.addArc(l.from, l.to)
		if g.states(l.from) == 0 || g.states(l.to) == 0 { // prices say nothing of a conceded ride
			likely = append(likely, l)
		}
	}
	meanFare := p.totalFare() / float64(len(p.Rides))
	bound = math.Inf(1)
	for round := 1; round <= pricingRounds && !done(bound); round++ {
		b.adjustPrices(meanFare * falling(hotPrices, coldPrices, float64(round)/pricingRounds))
		if round == pricingRounds*7/10 { // while the seats are still spread over many good paths
			likely = append(likely, b.busyLinks(p, 0.005)...)
		}
		if round%roundsPerBound == 0 {
			bound = min(bound, b.bound())
		}
	}
	return bound, likely
}

func newPricing(p *Problem, g *grid) *pricing {
	b := &pricing{
		grid:       g,
		move:       make([]float64, g.rides),
		arcs:       make([][]arc, len(g.nodes)),
		value:      make([]float64, len(g.order)),
		laterValue: make([]float64, g.rides+1),
		laterRide:  make([]int32, g.rides+1),
		smoothing:  newSmoothing(len(g.order)),
	}
	// Each seat of a shared vehicle could copy its pickups, and drive straight to each drop-off.
	for _, v := range p.Vehicles {
		b.seats = append(b.seats, float64(v.Seats))
	}
	for j, r := range p.Rides {
		b.price = append(b.price, r.Fare/2)
		if g.states(int32(j)) == 0 {
			b.price[j] = r.Fare
		}
	}
	return b
}

// addArc adds the link from a node to a ride, unless it is there already or no state can take it.
func (b *pricing) addArc(from, to int32) {
	at := int(to - b.bandStart[from])
	if at < 0 || b.states(from) == 0 || b.states(to) == 0 {
		return
	}
	s := always
	if at < len(b.band[from]) {
		s = b.band[from][at]
	}
	open := min(b.states(from), b.states(to)-int32(s>>1)-int32(s&1))
	added := arc{b.first[to], int16(s >> 1), int16(open)}
	arcs := b.arcs[from]
	if open <= 0 || slices.Contains(arcs, added) {
		return
	}
	place := len(arcs)
	for place > 0 && arcs[place-1].open < added.open {
		place--
	}
	b.arcs[from] = slices.Insert(arcs, place, added)
}

// bound is the priced bound at the present prices, over all links.
func (b *pricing) bound() (bound float64) {
	for j := range b.rides {
		b.laterValue[j] = math.Inf(1) // not known yet
		bound += b.price[j]
	}
	known := int32(b.rides)
	for _, u := range b.order {
		onward, next := b.bestOnward(u)
		if next != none {
			b.addArc(u.node, next)
		}
		if int(u.node) >= b.rides {
			bound += b.seats[int(u.node)-b.rides] * onward
			continue
		}
		b.value[b.first[u.node]+u.steps] = b.nodes[u.node].Fare - b.price[u.node] + onward
		if u.steps > 0 {
			continue
		}
		// First states come by falling number. Conceded rides on either side are passed over.
		for ; known > 0 && (known > u.node || b.states(known-1) == 0); known-- {
			j := known - 1
			b.laterValue[j], b.laterRide[j] = b.laterValue[known], b.laterRide[known]
			if j == u.node && b.value[b.first[j]] > b.laterValue[j] {
				b.laterValue[j], b.laterRide[j] = b.value[b.first[j]], j
			}
		}
	}
	return bound * (1 + 1e-9) // for the rounding of the sums
}

// bestOnward is the most that a path can earn after a state, and the ride that it takes next.
func (b *pricing) bestOnward(u state) (best float64, next int32) {
	next = none
	j := b.bandStart[u.node]
	for _, s := range b.band[u.node] {
		if b.laterValue[j] <= best {
			return best, next
		}
		steps := u.steps + int32(s>>1)
		to := b.first[j] + max(0, steps)
		if b.first[j]+steps+int32(s&1) < b.first[j+1] && b.value[to] > best {
			best, next = b.value[to], j
		}
		j++
	}
	for int(j) < b.rides && b.states(j) == 0 {
		j++
	}
	if b.laterValue[j] > best {
		return b.laterValue[j], b.laterRide[j]
	}
	return best, next
}
