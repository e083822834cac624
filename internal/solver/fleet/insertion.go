package fleet

import (
	"math"
	"slices"
	"sort"
)

// A pool is a plan in which rides may share a vehicle.
type pool struct {
	p       *Problem
	routes  [][]visit // each begins with the vehicle's start
	vehicle []int32   // of each ride, or none
	fares   float64
	driving float64
	work    int // counts the steps taken, so that effort needs no clock
}

type visit struct {
	ride, place int32
	dropoff     bool
	load        int32   // on leaving
	drive       float64 // from the previous visit
	time, leave float64
	latest      float64 // the latest arrival that keeps the rest of the route in time
}

// An insertion puts a ride's pickup after one visit of a route, and its drop-off after the same or a later one.
type insertion struct {
	vehicle, pickup, dropoff int
	cost                     float64 // the driving that it adds
}

func newPool(p *Problem) *pool {
	s := &pool{p: p, vehicle: slices.Repeat([]int32{none}, len(p.Rides))}
	for _, v := range p.Vehicles {
		s.routes = append(s.routes, []visit{{ride: none, place: v.Start}})
	}
	return s
}

// place inserts a ride where it adds the least driving, if any of the vehicles can take it.
func (s *pool) place(ride int32, vehicles []int) {
	r := &s.p.Rides[ride]
	best := insertion{vehicle: none, cost: math.Inf(1)}
	for _, k := range vehicles {
		s.improve(&best, r, k)
	}
	if best.vehicle == none || r.Fare == 0 {
		return
	}
	route := slices.Insert(s.routes[best.vehicle], best.dropoff+1, visit{ride: ride, place: r.Dropoff, dropoff: true})
	s.routes[best.vehicle] = slices.Insert(route, best.pickup+1, visit{ride: ride, place: r.Pickup})
	s.vehicle[ride] = int32(best.vehicle)
	s.fares += r.Fare
	s.retime(best.vehicle, best.pickup+1)
}

// improve replaces best with any cheaper insertion into a vehicle's route.
func (s *pool) improve(best *insertion, r *Ride, k int) {
	route, seats := s.routes[k], s.p.Vehicles[k].Seats
	first := sort.Search(len(route)-1, func(i int) bool { return InTime(r.Release, route[i+1].latest) })
	s.work++
	for a := first; a < min(len(route), first+mostVisits) && InTime(route[a].leave, r.deadline()); a++ {
		s.work++
		if int(route[a].load) >= seats {
			continue
		}
		drive := s.p.Time(route[a].place, r.Pickup, lenient(r.deadline()))
		if !InTime(route[a].leave+drive, r.deadline()) {
			continue
		}
		place, leave, cost := r.Pickup, r.start(route[a].leave+drive)+s.p.Boarding, drive
		for b := a; b < a+mostVisits; b++ {
			s.work += 3
			total := cost + s.dropoffCost(r, place, leave, route[b+1:])
			if total < best.cost {
				*best = insertion{k, a, b, total}
			}
			if b+1 == len(route) || int(route[b+1].load) >= seats {
				break
			}
			next := &route[b+1]
			drive = s.p.Time(place, next.place, lenient(next.latest))
			cost += drive - next.drive
			if !InTime(leave+drive, next.latest) || cost >= best.cost {
				break
			}
			_, leave = s.serve(next, leave+drive)
			place = next.place
		}
	}
}

// mostVisits caps the positions tried for a stop, which a huge patience would leave unlimited.
const mostVisits = 40

// dropoffCost is the driving added by a drop-off on the way from a place to the rest of a route. It
// is infinite if anyone would be late.
func (s *pool) dropoffCost(r *Ride, place int32, leave float64, rest []visit) float64 {
	arrival := s.p.arrival(place, r.Dropoff, leave, r.Due)
	if !InTime(arrival, r.Due) {
		return math.Inf(1)
	}
	if len(rest) == 0 {
		return arrival - leave
	}
	onward := s.p.arrival(r.Dropoff, rest[0].place, arrival, rest[0].latest)
	if !InTime(onward, rest[0].latest) {
		return math.Inf(1)
	}
	return onward - leave - rest[0].drive
}

// serve gives the time of a visit, and when the vehicle leaves it.
func (s *pool) serve(v *visit, arrival float64) (time, leave float64) {
	if v.dropoff {
		return arrival, arrival
	}
	start := s.p.Rides[v.ride].start(arrival)
	return start, start + s.p.Boarding
}

func (s *pool) deadline(v *visit) float64 {
	if v.dropoff {
		return s.p.Rides[v.ride].Due
	}
	return s.p.Rides[v.ride].deadline()
}

// retime mends a route that has changed from a position on. The latest times come from subtraction,
// so rounding could have let a late ride in. That is removed.
func (s *pool) retime(k, from int) {
	route := s.routes[k]
	for i := from; i < len(route); i++ {
		s.work += 2
		v, before := &route[i], &route[i-1]
		s.driving -= v.drive
		v.drive = s.p.Time(before.place, v.place, lenient(s.deadline(v)))
		s.driving += v.drive
		if !InTime(before.leave+v.drive, s.deadline(v)) {
			s.remove(v.ride)
			return
		}
		v.time, v.leave = s.serve(v, before.leave+v.drive)
		v.load = before.load + 1
		if v.dropoff {
			v.load = before.load - 1
		}
	}
	for i := len(route) - 1; i > 0; i-- {
		v := &route[i]
		latest := s.deadline(v)
		if i+1 < len(route) {
			latest = min(latest, route[i+1].latest-route[i+1].drive-(v.leave-v.time))
		}
		if i < from && latest == v.latest {
			break
		}
		v.latest = latest
	}
}

// remove takes a ride out of its route.
func (s *pool) remove(ride int32) {
	k := int(s.vehicle[ride])
	isRide := func(v visit) bool { return v.ride == ride }
	from := slices.IndexFunc(s.routes[k], isRide)
	for _, v := range s.routes[k][from:] {
		if isRide(v) {
			s.driving -= v.drive
		}
	}
	s.routes[k] = slices.DeleteFunc(s.routes[k], isRide)
	s.vehicle[ride] = none
	s.fares -= s.p.Rides[ride].Fare
	s.retime(k, from)
}

// stops writes a vehicle's route over an old list of stops.
func (s *pool) stops(k int, old []Stop) []Stop {
	old = old[:0]
	for _, v := range s.routes[k][1:] {
		old = append(old, Stop{int(v.ride), v.dropoff, v.time})
	}
	return old
}
