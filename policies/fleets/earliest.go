package fleets

import "github.com/hindsight/hindsight/sim/dispatch"

// Earliest gives each ride, on its release, to the vehicle that can be there first after the stops that it has already.
type Earliest struct {
	unplanned
	approaches []dispatch.Candidate
}

// Release implements dispatch.Policy.
func (p *Earliest) Release(f *dispatch.Fleet, ride int) {
	r := f.Ride(ride)
	p.approaches = p.approaches[:0]
	for vehicle := range f.Vehicles() {
		if arrival, inTime := afterItsStops(f, vehicle, &r); inTime {
			p.approaches = append(p.approaches, dispatch.Candidate{Vehicle: vehicle, Arrival: arrival})
		}
	}
	assignOrReject(f, soonest(p.approaches), ride)
}

// afterItsStops gives the time at which a vehicle can pick a ride up at the end of its route, if that is in time.
func afterItsStops(f *dispatch.Fleet, vehicle int, r *dispatch.Ride) (arrival float64, inTime bool) {
	place, free := f.Finish(vehicle)
	if !dispatch.InTime(free, r.Deadline) {
		return 0, false
	}
	arrival = free + f.TimeWithin(place, r.Pickup, timeLeft(free, r.Deadline))
	return arrival, dispatch.InTime(arrival, r.Deadline)
}

// timeLeft is a limit for Fleet.TimeWithin. It is a little long, so that InTime has the last word.
func timeLeft(from, deadline float64) float64 { return deadline - from + deadline*1e-12 }
