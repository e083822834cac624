package fleet

import (
	"math"
	"math/bits"
	"slices"
)

// With each pickup at its release, a plan is a set of chains: every ride that is served follows a
// vehicle's start or an earlier ride, and no two follow the same. That is an assignment problem.
// Its rows are the rides. Its columns are the vehicles, and then the rides again.

// bestChains is the optimal plan for one seat and no patience. A ride that is not served takes its
// own column, at the cost of its fare, so that no other ride can follow it (Bertsimas, Jaillet and
// Martin 2019).
func bestChains(p *Problem) [][]Stop {
	vehicles := len(p.Vehicles)
	a := chain(p, p.Vehicles, len(p.Rides), func(ride int32) (int32, float64) {
		return int32(vehicles) + ride, p.Rides[ride].Fare
	})
	routes := make([][]Stop, vehicles)
	for k := range routes {
		for j := a.columns[k].owner; j != none; j = a.columns[vehicles+int(j)].owner {
			routes[k] = p.alone(routes[k], int(j), p.Rides[j].Release)
		}
	}
	return routes
}

// LeastFleet is the fewest vehicles of one seat that pick every ride up at its release, if each
// appears where it is first needed (Vazifeh et al. 2018). It ignores Vehicles and Patience.
// For n rides it takes n²/16 bytes.
func LeastFleet(p *Problem) (vehicles int) {
	rides := int32(len(p.Rides))
	newVehicle := func(ride int32) (int32, float64) { return rides + ride, 1 }
	for _, c := range chain(p, nil, 2*len(p.Rides), newVehicle).column {
		if c >= rides {
			vehicles++
		}
	}
	return vehicles
}

// chain solves the assignment problem with so many columns after those of the vehicles. Following
// costs nothing. fallback gives the column and the cost of a ride that follows nothing.
func chain(p *Problem, vehicles []Vehicle, columns int, fallback func(ride int32) (int32, float64)) *assignment {
	a := newAssignment(len(p.Rides), len(vehicles)+columns)
	links := predecessors(p, vehicles)
	// Prices only rise, so an old floor under the prices of a word's 64 columns is still a floor.
	floor := make([]float64, len(a.settled))
	a.offers = func(ride int32, base float64) {
		own, cost := fallback(ride)
		a.offer(ride, own, base, cost)
		for w := len(links[ride]) - 1; w >= 0 && a.level < a.limit; w-- {
			if base+floor[w] >= a.limit {
				continue
			}
			for open := links[ride][w] &^ a.settled[w]; open != 0; open &= open - 1 {
				a.offer(ride, int32(64*w+bits.TrailingZeros64(open)), base, 0)
			}
		}
	}
	for j := range p.Rides {
		a.add(int32(j))
		if j%32 != 0 {
			continue
		}
		for w := range len(a.columns) / 64 {
			floor[w] = math.Inf(1)
			for _, c := range a.columns[64*w : 64*w+64] {
				floor[w] = min(floor[w], c.price)
			}
		}
	}
	return a
}

// predecessors gives for each ride a bit for each column that it can follow.
func predecessors(p *Problem, vehicles []Vehicle) [][]uint64 {
	var places []int32
	var free []float64
	for _, v := range vehicles {
		places, free = append(places, v.Start), append(free, 0)
	}
	for _, r := range p.Rides {
		places, free = append(places, r.Dropoff), append(free, r.Release+r.Duration)
	}
	// A vehicle that is in time by way of the hub is in time, which saves most calls of Time.
	var hub int32
	atHub := slices.Clone(free)
	for c := range places {
		hub = places[len(places)/2]
		atHub[c] += p.Time(places[c], hub, math.Inf(1))
	}

	links := make([][]uint64, len(p.Rides))
	for j, r := range p.Rides {
		earlier := len(vehicles) + j
		links[j] = make([]uint64, earlier/64+1)
		leaveHub := r.Release - p.Time(hub, r.Pickup, r.Release)
		for c := range earlier {
			if lenient(atHub[c]) < leaveHub || InTime(p.arrival(places[c], r.Pickup, free[c], r.Release), r.Release) {
				links[j][c/64] |= 1 << (c % 64)
			}
		}
	}
	return links
}
