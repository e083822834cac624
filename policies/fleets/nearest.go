// Package fleets holds the policies that dispatch vehicles to rides. Ties go to the vehicle with the lowest number.
package fleets

import "github.com/hindsight/hindsight/sim/dispatch"

// unplanned has the methods that a policy with no state and no plan leaves empty.
type unplanned struct{}

func (unplanned) Prepare(*dispatch.Fleet) error { return nil }
func (unplanned) Reset(*dispatch.Fleet)         {}
func (unplanned) Release(*dispatch.Fleet, int)  {}
func (unplanned) Wake(*dispatch.Fleet)          {}

const noVehicle = -1

// Nearest gives each ride, on its release, to the nearest idle vehicle. If none can be there in time, it rejects the ride.
type Nearest struct{ unplanned }

// Release implements dispatch.Policy.
func (Nearest) Release(f *dispatch.Fleet, ride int) {
	r := f.Ride(ride)
	assignOrReject(f, soonest(f.IdleInReach(r.Pickup, r.Deadline)), ride)
}

// soonest gives the vehicle that arrives first, or noVehicle.
func soonest(approaches []dispatch.Candidate) int {
	best := dispatch.Candidate{Vehicle: noVehicle}
	for _, a := range approaches {
		if best.Vehicle == noVehicle || a.Arrival < best.Arrival {
			best = a
		}
	}
	return best.Vehicle
}

func assignOrReject(f *dispatch.Fleet, vehicle, ride int) {
	if vehicle == noVehicle {
		f.Reject(ride)
	} else {
		f.Assign(vehicle, ride)
	}
}
