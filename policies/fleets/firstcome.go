package fleets

import "github.com/hindsight/hindsight/sim/dispatch"

// FirstCome lets rides wait. From the oldest, each gets the nearest idle vehicle that can be there in time.
type FirstCome struct {
	unplanned
	tried      int    // the rides before this one have been offered to all the vehicles that were idle then
	wasIdle    []bool // at the end of the last Wake
	freed      []int  // the vehicles that have become idle since
	queue      []int
	approaches []dispatch.Candidate
}

// Reset implements dispatch.Policy.
func (p *FirstCome) Reset(f *dispatch.Fleet) {
	p.tried = 0
	p.wasIdle = append(p.wasIdle[:0], make([]bool, f.Vehicles())...)
}

// Wake implements dispatch.Policy.
func (p *FirstCome) Wake(f *dispatch.Fleet) {
	p.findFreed(f)
	p.queue = append(p.queue[:0], f.Waiting()...)
	for _, ride := range p.queue {
		vehicle := soonest(p.inReach(f, ride))
		if vehicle != noVehicle {
			f.Assign(vehicle, ride)
			p.wasIdle[vehicle] = false
		}
	}
	p.tried = f.Released()
}

func (p *FirstCome) findFreed(f *dispatch.Fleet) {
	p.freed = p.freed[:0]
	for vehicle, wasIdle := range p.wasIdle {
		p.wasIdle[vehicle] = f.Idle(vehicle)
		if f.Idle(vehicle) && !wasIdle {
			p.freed = append(p.freed, vehicle)
		}
	}
}

// inReach tries an old ride only against the freed vehicles: one that was too far then is too far now, wherever it has driven.
func (p *FirstCome) inReach(f *dispatch.Fleet, ride int) []dispatch.Candidate {
	r := f.Ride(ride)
	if ride >= p.tried {
		return f.IdleInReach(r.Pickup, r.Deadline)
	}
	p.approaches = p.approaches[:0]
	for _, vehicle := range p.freed {
		if !f.Idle(vehicle) {
			continue
		}
		if arrival, inTime := afterItsStops(f, vehicle, &r); inTime {
			p.approaches = append(p.approaches, dispatch.Candidate{Vehicle: vehicle, Arrival: arrival})
		}
	}
	return p.approaches
}
