package fleets

import (
	"math"
	"slices"

	"github.com/hindsight/hindsight/sim/dispatch"
)

// Insertion shares rides. On a release it tries the pickup at each position of each vehicle's route,
// and the drop-off at each later one. Of the trials that keep every promise, it takes the first
// that adds the least driving. If there is none, it rejects the ride.
type Insertion struct {
	unplanned
	f     *dispatch.Fleet
	ride  dispatch.Ride
	best  trial
	stops []dispatch.Stop
}

// A trial puts the pickup and the drop-off before the old stops with these numbers, or at the end.
type trial struct {
	vehicle, pickup, dropoff int
	driving                  float64
}

// Release implements dispatch.Policy.
func (p *Insertion) Release(f *dispatch.Fleet, ride int) {
	p.f, p.ride = f, f.Ride(ride)
	p.best = trial{vehicle: noVehicle, driving: math.Inf(1)}
	for _, approach := range f.InReach(p.ride.Pickup, p.ride.Deadline) {
		p.tryVehicle(approach)
	}
	if p.best.vehicle == noVehicle {
		f.Reject(ride)
		return
	}
	p.stops = p.stops[:0]
	for i := range f.Stops(p.best.vehicle) {
		p.stops = append(p.stops, f.PlannedStop(p.best.vehicle, i).Stop)
	}
	p.stops = slices.Insert(p.stops, p.best.dropoff, dispatch.Stop{Ride: ride, Dropoff: true})
	p.stops = slices.Insert(p.stops, p.best.pickup, dispatch.Stop{Ride: ride})
	f.Drive(p.best.vehicle, p.stops)
}

// tryVehicle tries the pickup at once, and after each of a vehicle's stops.
func (p *Insertion) tryVehicle(a dispatch.Candidate) {
	f, r, vehicle := p.f, &p.ride, a.Vehicle
	seats := f.Seats(vehicle)
	if load := f.Load(vehicle); load < seats && dispatch.InTime(a.Arrival, r.Deadline) {
		_, turn := f.Turn(vehicle)
		p.tryPickup(vehicle, 0, turn, a.Arrival)
	}
	for i := range f.Stops(vehicle) {
		before := f.PlannedStop(vehicle, i)
		if !dispatch.InTime(before.Departure, r.Deadline) {
			return
		}
		if before.Load == seats {
			continue
		}
		arrival := before.Departure + f.TimeWithin(before.Place, r.Pickup, timeLeft(before.Departure, r.Deadline))
		if dispatch.InTime(arrival, r.Deadline) {
			p.tryPickup(vehicle, i+1, before.Departure, arrival)
		}
	}
}

// tryPickup tries each drop-off for a pickup before stop i, for which the vehicle leaves and arrives at these times.
// A trial delays all the old stops after the drop-off alike, so the first one's slack tells whether they can bear it.
func (p *Insertion) tryPickup(vehicle, i int, leaves, arrives float64) {
	f, r := p.f, &p.ride
	p.tryDropoff(trial{vehicle: vehicle, pickup: i, dropoff: i}, leaves, arrives+r.Duration)
	seats, stops := f.Seats(vehicle), f.Stops(vehicle)
	if i == stops || seats == 1 {
		return
	}
	next := f.PlannedStop(vehicle, i)
	boarded := arrives + f.Boarding()
	delay := boarded + f.TimeWithin(r.Pickup, next.Place, timeLeft(boarded, next.Arrival+next.Slack)) - next.Arrival
	if delay > next.Slack {
		return
	}
	for j := i; j < stops; j++ {
		before := f.PlannedStop(vehicle, j)
		if before.Load == seats {
			return
		}
		departure := before.Departure + delay
		arrival := departure + f.TimeWithin(before.Place, r.Dropoff, timeLeft(departure, r.Due))
		if !dispatch.InTime(arrival, r.Due) {
			return
		}
		p.tryDropoff(trial{vehicle: vehicle, pickup: i, dropoff: j + 1}, before.Departure, arrival)
	}
}

// tryDropoff keeps a trial if it is the best so far. ends is when the old route would end, if no stop follows the drop-off.
func (p *Insertion) tryDropoff(t trial, ends, arrival float64) {
	f := p.f
	delay := arrival - ends
	if t.dropoff < f.Stops(t.vehicle) {
		next := f.PlannedStop(t.vehicle, t.dropoff)
		if arrival-next.Arrival > next.Slack {
			return
		}
		delay = arrival + f.TimeWithin(p.ride.Dropoff, next.Place, timeLeft(arrival, next.Arrival+next.Slack)) - next.Arrival
		if delay > next.Slack {
			return
		}
	}
	t.driving = delay - f.Boarding()
	// Sums of times differ in their last digits, which must not break a tie.
	if t.driving < p.best.driving-1e-14*p.ride.Due {
		p.best = t
	}
}
