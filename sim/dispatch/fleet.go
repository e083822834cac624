package dispatch

import (
	"math"
	"math/rand/v2"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/sim/online"
)

// A Fleet is what a policy may see and do. These rules hold, and to break one ends the run with an
// error. Only released rides may be named. A ride that is given to a vehicle stays with it, and must be
// picked up by its Deadline and dropped off by its Due. No vehicle carries more riders than it has seats.
//
// A slice that a method gives is valid until the next call of that method, or of one that gives an order.
type Fleet struct{ w *world }

// Now is the present time.
func (f *Fleet) Now() float64 { return f.w.run.Now() }

// Rand is the policy's own random stream.
func (f *Fleet) Rand() *rand.Rand { return f.w.setting.Rand }

// Choices draws finite choices from the same stream as Rand, in a way that an exact evaluation can enumerate.
func (f *Fleet) Choices() *online.Choices { return f.w.setting.Choices }

// Forecast is what may be known of the arrivals.
func (f *Fleet) Forecast() *arrivals.Forecast { return &f.w.setting.Forecast }

// Expected gives the ends of a type of ride, if the forecast expects it.
func (f *Fleet) Expected(typ int) (pickup, dropoff Place, expected bool) {
	if typ < 0 || typ >= min(f.Forecast().Types(), len(f.w.in.trips)) || f.Forecast().Rate(typ) == 0 {
		return pickup, dropoff, false
	}
	trip := &f.w.in.trips[typ]
	return trip.pickup, trip.dropoff, true
}

// Boarding is how long each pickup holds a vehicle.
func (f *Fleet) Boarding() float64 { return f.w.in.boarding }

// Time is the shortest travel time. On one-way roads, the way back may take another time.
func (f *Fleet) Time(from, to Place) float64 { return f.w.within(&from, &to, math.Inf(1)) }

// TimeWithin is like Time, but may give any number above the limit once the time is past that.
// On a large map it is much quicker.
func (f *Fleet) TimeWithin(from, to Place, limit float64) float64 {
	return f.w.within(&from, &to, limit)
}

// Coordinates gives a place's x and y, or its longitude and latitude. They are NaN if the map has none.
func (f *Fleet) Coordinates(p Place) (x, y float64) { return f.w.coordinates(p) }

// PlaceAt undoes Coordinates. Where there are junctions, it gives the nearest.
func (f *Fleet) PlaceAt(x, y float64) Place { return f.w.placeAt(x, y) }

// Released is the number of rides so far.
func (f *Fleet) Released() int { return len(f.w.rides) }

// Ride describes a ride that has been released.
func (f *Fleet) Ride(ride int) Ride { return f.w.rides[ride].Ride }

// Waiting lists the rides that have no vehicle yet and are not lost, from the oldest.
func (f *Fleet) Waiting() []int { return f.w.listWaiting() }

// Lost lists the rides that have been rejected or have run out of patience since the last Wake that asked.
func (f *Fleet) Lost() []int { return f.w.takeLost() }

// Vehicles is the number of vehicles.
func (f *Fleet) Vehicles() int { return len(f.w.vehicles) }

// Seats is the most riders that a vehicle takes.
func (f *Fleet) Seats(vehicle int) int { return f.w.vehicles[vehicle].seats }

// Load is the number of riders in a vehicle now.
func (f *Fleet) Load(vehicle int) int { return f.w.vehicles[vehicle].load }

// Idle reports whether a vehicle has no stops to make. It may be on a Move.
func (f *Fleet) Idle(vehicle int) bool { return f.w.idle[vehicle] }

// Parked reports whether a vehicle is idle, and not on a Move.
func (f *Fleet) Parked(vehicle int) bool { return !f.w.vehicles[vehicle].driving }

// Stops is the number of stops that a vehicle has still to make.
func (f *Fleet) Stops(vehicle int) int { return len(f.w.vehicles[vehicle].route) }

// PlannedStop describes one of the stops that a vehicle has still to make, counting from 0.
func (f *Fleet) PlannedStop(vehicle, stop int) PlannedStop { return f.w.vehicles[vehicle].route[stop] }

// Turn gives the first place and time at which a vehicle can change course. Mostly that is here
// and now. But a vehicle must first reach the end of its road, finish boarding, or end a ride whose time is logged.
func (f *Fleet) Turn(vehicle int) (Place, float64) { return f.w.turn(&f.w.vehicles[vehicle]) }

// Finish gives the place and time at which a vehicle's stops end. For an idle one that is its Turn.
func (f *Fleet) Finish(vehicle int) (Place, float64) {
	route := f.w.vehicles[vehicle].route
	if len(route) == 0 {
		return f.Turn(vehicle)
	}
	last := &route[len(route)-1]
	return last.Place, last.Departure
}

// InReach lists, in order, the vehicles that could be at a place by a deadline if they turned toward
// it now. Where logged rides may be quicker than the roads, it lists every busy vehicle too.
func (f *Fleet) InReach(p Place, deadline float64) []Candidate {
	return f.w.inReach(&p, deadline, false)
}

// IdleInReach is like InReach, for the idle vehicles alone.
func (f *Fleet) IdleInReach(p Place, deadline float64) []Candidate {
	return f.w.inReach(&p, deadline, true)
}

// Assign adds a waiting ride to the end of a vehicle's route.
func (f *Fleet) Assign(vehicle, ride int) { f.w.assign(vehicle, ride) }

// Drive gives a vehicle a new route, from its Turn. The route must hold every stop that the vehicle has
// promised, in any order that keeps the promises. It may add both stops of any waiting rides.
func (f *Fleet) Drive(vehicle int, stops []Stop) { f.w.drive(vehicle, stops) }

// Move sends an idle vehicle toward a place. It stays idle, so it can be given a ride on the way.
func (f *Fleet) Move(vehicle int, to Place) { f.w.move(vehicle, to) }

// Reject turns a waiting ride away, for good.
func (f *Fleet) Reject(ride int) { f.w.reject(ride) }

// WakeAt asks for a call of Wake at a later time, in place of any earlier such request.
// An infinite time asks for none. Once the last ride is over, the policy is not woken again.
func (f *Fleet) WakeAt(t float64) { f.w.wakeAt(t) }
