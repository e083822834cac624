package fleets

import (
	"math"

	"github.com/hindsight/hindsight/internal/solver/fleet"
	"github.com/hindsight/hindsight/sim/dispatch"
)

// Batch lets rides wait. At each multiple of Every, it pairs as many of them as it can with idle
// vehicles, and of such pairings takes one with the least driving to the pickups.
type Batch struct {
	unplanned
	Every float64
	// Rebalance then pairs the parked vehicles with the rides lost since the last batch, and moves each toward its ride's pickup.
	Rebalance bool

	rides []int
	pairs []fleet.Pairing
}

// Wake implements dispatch.Policy. After a batch, the next can pair nothing unless something has
// happened, which wakes the policy. So it sets no alarm for that.
func (p *Batch) Wake(f *dispatch.Fleet) {
	now := f.Now()
	nearest := math.Round(now/p.Every) * p.Every
	if !dispatch.InTime(nearest, now) || !dispatch.InTime(now, nearest) {
		f.WakeAt(math.Ceil(now/p.Every) * p.Every)
		return
	}
	p.pairWaiting(f)
	if p.Rebalance {
		p.pairLost(f)
	}
}

func (p *Batch) pairWaiting(f *dispatch.Fleet) {
	p.rides, p.pairs = append(p.rides[:0], f.Waiting()...), p.pairs[:0]
	for row, ride := range p.rides {
		r := f.Ride(ride)
		for _, a := range f.IdleInReach(r.Pickup, r.Deadline) {
			p.pairs = append(p.pairs, fleet.Pairing{Row: int32(row), Column: int32(a.Vehicle), Cost: a.Arrival - f.Now()})
		}
	}
	p.eachPair(f, f.Assign)
}

func (p *Batch) pairLost(f *dispatch.Fleet) {
	p.rides, p.pairs = append(p.rides[:0], f.Lost()...), p.pairs[:0]
	for row, ride := range p.rides {
		pickup := f.Ride(ride).Pickup
		for vehicle := range f.Vehicles() {
			if f.Parked(vehicle) {
				place, _ := f.Turn(vehicle)
				p.pairs = append(p.pairs, fleet.Pairing{Row: int32(row), Column: int32(vehicle), Cost: f.Time(place, pickup)})
			}
		}
	}
	p.eachPair(f, func(vehicle, ride int) { f.Move(vehicle, f.Ride(ride).Pickup) })
}

// eachPair solves the assignment problem, and gives an order for each pair of its solution.
func (p *Batch) eachPair(f *dispatch.Fleet, order func(vehicle, ride int)) {
	if len(p.pairs) == 0 {
		return
	}
	for row, vehicle := range fleet.Pair(len(p.rides), f.Vehicles(), p.pairs) {
		if vehicle != noVehicle {
			order(vehicle, p.rides[row])
		}
	}
}
