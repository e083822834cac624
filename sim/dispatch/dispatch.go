// Package dispatch is ride dispatch. Vehicles pick riders up within their patience, and drop them
// off. The value is the sum of the fares served. docs/dispatch.md has the rules.
//
// To run a [Policy] of your own, hand it to experiments.Run, as the example does.
package dispatch

import "github.com/hindsight/hindsight/internal/solver/fleet"

// A Policy steers the vehicles. Every worker has a Policy of its own.
//
// At one instant, first vehicles make the stops that are due, then rides are released in the order
// of the file, and then the policy wakes. Last, riders whose patience ends at that instant leave.
type Policy interface {
	// Prepare is called once for an instance, before any run. An error refuses the scenario.
	Prepare(f *Fleet) error
	// Reset is called before each run.
	Reset(f *Fleet)
	// Release tells of a ride. It waits until it is given to a vehicle, is rejected, or runs out of patience.
	Release(f *Fleet, ride int)
	// Wake is the time to plan. It is called at the end of an instant at which a ride was released
	// or dropped off, after riders have left, and at the time set by WakeAt.
	Wake(f *Fleet)
}

// A Ride is what is known of one that has been released. They are numbered from 0, in order of release.
type Ride struct {
	Pickup, Dropoff Place
	// The pickup must start from Release to Deadline, and the drop-off be made by Due.
	Release, Deadline, Due float64
	// Duration is the time from the start of the pickup to the drop-off, if the ride is not shared.
	Duration float64
	Fare     float64
}

// A Stop is the pickup or the drop-off of a ride.
type Stop struct {
	Ride    int
	Dropoff bool
}

// A PlannedStop is a stop on a vehicle's route, with its times.
type PlannedStop struct {
	Stop
	Place Place
	// The vehicle gets there at Arrival, and goes on at Departure with Load riders.
	Arrival, Departure float64
	Load               int
	// Slack is the longest delay that this stop and all later ones can bear.
	Slack float64
}

// A Candidate is a vehicle, with the time at which it would reach a place if it headed there now.
type Candidate struct {
	Vehicle int
	Arrival float64
}

// InTime reports whether an arrival meets a deadline. It forgives the last digits, so that 0.1 + 0.2 meets 0.3.
func InTime(arrival, deadline float64) bool { return fleet.InTime(arrival, deadline) }

// latest is the last arrival that is InTime.
func latest(deadline float64) float64 { return fleet.Latest(deadline) }

// broken reports whether an arrival breaks a promise. It forgives more than InTime, since a policy
// may have added up the same times in another order.
func broken(arrival, deadline float64) bool { return !(arrival <= deadline+deadline*1e-12) }
