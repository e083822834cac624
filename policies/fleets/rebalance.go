package fleets

import (
	"math"

	"github.com/hindsight/hindsight/sim/dispatch"
)

// Rebalancing adds to a policy the rule of Alonso-Mora et al. (2017): for each ride that is lost,
// the nearest parked vehicle moves toward its pickup, since more riders may come there.
type Rebalancing struct{ dispatch.Policy }

// Wake implements dispatch.Policy.
func (p Rebalancing) Wake(f *dispatch.Fleet) {
	p.Policy.Wake(f)
	for _, ride := range f.Lost() {
		pickup := f.Ride(ride).Pickup
		if vehicle := nearestParked(f, pickup); vehicle != noVehicle {
			f.Move(vehicle, pickup)
		}
	}
}

func nearestParked(f *dispatch.Fleet, to dispatch.Place) int {
	nearest, least := noVehicle, math.Inf(1)
	for vehicle := range f.Vehicles() {
		if !f.Parked(vehicle) {
			continue
		}
		place, _ := f.Turn(vehicle)
		if time := f.TimeWithin(place, to, least); time < least {
			nearest, least = vehicle, time
		}
	}
	return nearest
}
