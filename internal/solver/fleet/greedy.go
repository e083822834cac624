package fleet

import "math"

// greedyLooks caps the vehicles that a greedy plan looks at, over all rides.
const greedyLooks = 300_000_000

// A greedy plan adds each ride to the end of a route. It asks for the times from many vehicles to one
// pickup in a row, so it suits a Slow problem.
type greedy struct {
	p      *Problem
	routes [][]Stop
	ends   []routeEnd
	// A ride looks at so many vehicles, no farther away than its patience and reach.
	looks int
	reach float64
}

type routeEnd struct {
	place int32
	free  float64
}

// greedyPlan takes the rides in order of release. A ride that no empty vehicle can reach may share one.
func greedyPlan(p *Problem) [][]Stop {
	g := greedy{p: p, routes: make([][]Stop, len(p.Vehicles)), reach: math.Inf(1)}
	for _, v := range p.Vehicles {
		g.ends = append(g.ends, routeEnd{place: v.Start})
	}
	g.looks = min(len(p.Vehicles), max(100, greedyLooks/len(p.Rides)))
	if p.Slow {
		g.reach = meanDuration(p.Rides) // keeps the searches short
	}
	shared := p.shared()
	for j := range p.Rides {
		if p.Rides[j].Fare > 0 && !g.addAlone(j) && shared {
			g.addShared(j)
		}
	}
	return g.routes
}

// vehicles goes through the fleet in turn, so that all are looked at even if one ride sees only some.
func (g *greedy) vehicles(ride int) func(yield func(k int) bool) {
	return func(yield func(k int) bool) {
		k := ride * g.looks % len(g.ends)
		for left := g.looks; left > 0 && yield(k); left-- {
			k++
			if k == len(g.ends) {
				k = 0
			}
		}
	}
}

// addAlone gives a ride to the vehicle with the least empty driving and delay, if any is in time.
func (g *greedy) addAlone(ride int) bool {
	r := &g.p.Rides[ride]
	deadline := r.deadline()
	best, bestCost, bestStart := none, math.Inf(1), 0.0
	for k := range g.vehicles(ride) {
		end := g.ends[k]
		if !InTime(end.free, deadline) {
			continue
		}
		limit := min(lenient(deadline)-end.free, bestCost, r.Patience+g.reach)
		drive := g.p.Time(end.place, r.Pickup, limit)
		if drive > limit || !InTime(end.free+drive, deadline) {
			continue
		}
		start := r.start(end.free + drive)
		cost := drive + (start-r.Release)/2
		if cost < bestCost {
			best, bestCost, bestStart = k, cost, start
		}
	}
	if best == none {
		return false
	}
	g.routes[best] = g.p.alone(g.routes[best], ride, bestStart)
	g.ends[best] = routeEnd{r.Dropoff, bestStart + r.Duration}
	return true
}

// addShared tries to pick a ride up just after the nearest pickup that is the last of its route, and
// to drop the two riders off in either order. It tries only one vehicle, since each costs new searches.
func (g *greedy) addShared(ride int) {
	p, r := g.p, &g.p.Rides[ride]
	k, start := g.nearestHost(ride)
	if k == none {
		return
	}
	route := g.routes[k]
	host := route[len(route)-1].Ride
	for _, order := range [][2]int{{host, ride}, {ride, host}} {
		first, second := &p.Rides[order[0]], &p.Rides[order[1]]
		atFirst := p.arrival(r.Pickup, first.Dropoff, start+p.Boarding, first.Due)
		if !InTime(atFirst, first.Due) {
			continue
		}
		atSecond := p.arrival(first.Dropoff, second.Dropoff, atFirst, second.Due)
		if InTime(atSecond, second.Due) {
			g.routes[k] = append(route[:len(route)-1], Stop{ride, false, start}, Stop{order[0], true, atFirst}, Stop{order[1], true, atSecond})
			g.ends[k] = routeEnd{second.Dropoff, atSecond}
			return
		}
	}
}

// nearestHost finds the vehicle with a spare seat whose last ride is alone, and starts nearest to a ride.
func (g *greedy) nearestHost(ride int) (best int, start float64) {
	r := &g.p.Rides[ride]
	best, nearest := none, r.Patience+g.reach
	for k := range g.vehicles(ride) {
		route := g.routes[k]
		if g.p.Vehicles[k].Seats == 1 || len(route) == 0 || route[len(route)-2].Dropoff || g.ends[k].free < r.Release {
			continue
		}
		pickup := route[len(route)-2]
		leave := pickup.Time + g.p.Boarding
		if !InTime(leave, r.deadline()) {
			continue
		}
		limit := min(lenient(r.deadline())-leave, nearest)
		drive := g.p.Time(g.p.Rides[pickup.Ride].Pickup, r.Pickup, limit)
		if drive <= limit && InTime(leave+drive, r.deadline()) {
			best, nearest, start = k, drive, r.start(leave+drive)
		}
	}
	return best, start
}

func meanDuration(rides []Ride) (mean float64) {
	for j := range rides {
		mean += rides[j].Duration / float64(len(rides))
	}
	return mean
}
