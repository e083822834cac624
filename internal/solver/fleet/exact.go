package fleet

import (
	"math"
	"math/bits"
)

// A partial is the earliest way found to a state of one vehicle's route.
type partial struct {
	picked, aboard uint32 // a bit for each ride
	last           Stop
	place          int32
	free           float64
	parent         int32
}

// A lister finds every set of rides that a vehicle can serve. Of the routes that agree in the rides
// picked up, the rides aboard and the last stop, it keeps the earliest, which can do all that the others can.
type lister struct {
	p        *Problem
	partials []partial
	index    map[uint64]int32
	steps    int // how many are left
}

// A choice says that a vehicle adds a route to the rides that earlier vehicles serve.
type choice struct {
	vehicle int
	before  uint32
	route   []Stop
}

// bestBySets is the optimal plan for a few rides. It lists the sets that each vehicle can serve, and
// from those the sets that the vehicles so far can serve between them. It gives nil if that takes more
// than so many steps.
func bestBySets(p *Problem, steps int) [][]Stop {
	all := uint32(1)<<len(p.Rides) - 1
	choices := make([]*choice, all+1) // how each set was first reached
	reached := []uint32{0}
	l := lister{p: p, index: map[uint64]int32{}, steps: steps}
	ends := make([]int32, all+1)
	for k := 0; k < len(p.Vehicles) && choices[all] == nil; k++ {
		sets := l.list(p.Vehicles[k], ends)
		for _, before := range reached { // not those that this vehicle adds
			add := func(set uint32) {
				if set&before == 0 && choices[before|set] == nil && ends[set] != 0 {
					choices[before|set] = &choice{k, before, l.route(ends[set])}
					reached = append(reached, before|set)
				}
			}
			rest := all &^ before
			l.steps -= min(len(sets), 1<<bits.OnesCount32(rest))
			if l.steps < 0 {
				return nil
			}
			if len(sets) < 1<<bits.OnesCount32(rest) {
				for _, set := range sets {
					add(set)
				}
				continue
			}
			for set := rest; set != 0; set = (set - 1) & rest {
				add(set)
			}
		}
	}

	best, bestFares := uint32(0), 0.0
	for _, set := range reached {
		fares := 0.0
		for rest := set; rest != 0; rest &= rest - 1 {
			fares += p.Rides[bits.TrailingZeros32(rest)].Fare
		}
		if fares > bestFares {
			best, bestFares = set, fares
		}
	}
	routes := make([][]Stop, len(p.Vehicles))
	for set := best; set != 0; set = choices[set].before {
		routes[choices[set].vehicle] = choices[set].route
	}
	return routes
}

// list gives the sets that a vehicle can serve, and writes in ends a partial that completes each.
func (l *lister) list(v Vehicle, ends []int32) (sets []uint32) {
	clear(ends)
	clear(l.index)
	l.partials = append(l.partials[:0], partial{place: v.Start, parent: none})
	// Partials come by their number of stops, so each is final before it is extended.
	for i := int32(0); int(i) < len(l.partials) && l.steps >= 0; i++ {
		l.steps -= 8 * len(l.p.Rides)
		at := l.partials[i]
		if at.aboard == 0 && at.picked != 0 && ends[at.picked] == 0 {
			ends[at.picked] = i
			sets = append(sets, at.picked)
		}
		for j := range l.p.Rides {
			next, ok := l.extend(at, j, v.Seats)
			if ok {
				next.parent = i
				l.keep(next)
			}
		}
	}
	return sets
}

// extend adds the next stop of a ride, if it has one that can be made in time.
func (l *lister) extend(at partial, ride, seats int) (next partial, ok bool) {
	r, bit := &l.p.Rides[ride], uint32(1)<<ride
	if at.aboard&bit != 0 {
		arrival := at.last.Time + r.Duration
		if seats > 1 {
			arrival = l.p.arrival(at.place, r.Dropoff, at.free, r.Due)
		}
		next = partial{picked: at.picked, aboard: at.aboard &^ bit, last: Stop{ride, true, arrival}, place: r.Dropoff, free: arrival}
		return next, seats == 1 || InTime(arrival, r.Due)
	}
	if at.picked&bit != 0 || bits.OnesCount32(at.aboard) >= seats {
		return next, false
	}
	arrival := l.p.arrival(at.place, r.Pickup, at.free, r.deadline())
	start := r.start(arrival)
	next = partial{picked: at.picked | bit, aboard: at.aboard | bit, last: Stop{ride, false, start}, place: r.Pickup, free: start + l.p.Boarding}
	return next, InTime(arrival, r.deadline()) && !l.strands(next)
}

// strands reports whether it is already too late for a rider who is aboard.
func (l *lister) strands(at partial) bool {
	due := math.Inf(1)
	for rest := at.aboard; rest != 0; rest &= rest - 1 {
		due = min(due, l.p.Rides[bits.TrailingZeros32(rest)].Due)
	}
	return at.last.Time > lenient(due)
}

func (l *lister) keep(next partial) {
	key := uint64(next.picked)<<32 | uint64(next.aboard)<<8 | uint64(next.last.Ride)
	i, seen := l.index[key]
	if !seen {
		l.index[key] = int32(len(l.partials))
		l.partials = append(l.partials, next)
	} else if next.last.Time < l.partials[i].last.Time {
		l.partials[i] = next
	}
}

// route lists the stops that lead to a partial.
func (l *lister) route(end int32) []Stop {
	if end == 0 {
		return nil
	}
	return append(l.route(l.partials[end].parent), l.partials[end].last)
}
