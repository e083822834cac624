// Package fleet is the benchmark in hindsight of ride dispatch: the most fares that a fleet could
// have earned had it known every request. It gives a plan, and a bound that no plan can pass.
package fleet

import "slices"

// A Ride is a request to be taken from one place to another.
type Ride struct {
	Pickup, Dropoff int32
	// The pickup must start in [Release, Release+Patience]. Neither is negative.
	Release, Patience float64
	// Duration is the positive time from the start of the pickup to the drop-off, if driven alone.
	// If no vehicle has several seats, it may be a logged time, shorter or longer than the drive.
	Duration float64
	// Due is the latest drop-off. It is at least Release+Patience+Duration.
	Due float64
	// Fare is not negative.
	Fare float64
}

// A Vehicle is free from time 0. It may drive ahead of a release, and wait there.
type Vehicle struct {
	Start int32
	Seats int
}

// A Problem is a fleet and its rides, which are in order of release.
type Problem struct {
	Rides    []Ride
	Vehicles []Vehicle
	// Boarding is how long a pickup holds the vehicle. It is part of each Duration.
	Boarding float64
	// Time obeys the triangle inequality, and need not be symmetric. Once the true time is past
	// limit, which may be infinite, it may give any number above limit.
	Time func(from, to int32, limit float64) float64
	// Slow says that Time is a search, which is cheap only for many calls in a row with one `to`.
	Slow bool
}

// A Stop is the start of a pickup, or a drop-off.
type Stop struct {
	Ride    int
	Dropoff bool
	Time    float64
}

// A Solution brackets the optimum between Feasible and Bound.
type Solution struct {
	Bound, Feasible float64
	// Exact says that Bound and Feasible are equal, and so are the optimum.
	Exact bool
	// Routes has the stops of each vehicle. They earn Feasible.
	Routes [][]Stop
}

// InTime is the one rule for every deadline. It forgives rounding, so that 0.1+0.2 meets 0.3.
func InTime(arrival, deadline float64) bool { return arrival <= Latest(deadline) }

// Latest is the last arrival that is InTime.
func Latest(deadline float64) float64 { return deadline + deadline*0x1p-46 }

// lenient moves a deadline well past what InTime forgives. Bounds use it, since they add times in
// another order than a plan does. So do the limits given to Time.
func lenient(deadline float64) float64 { return deadline + deadline*0x1p-36 }

// deadline is the latest start of the pickup.
func (r *Ride) deadline() float64 { return r.Release + r.Patience }

// start is when the pickup starts, for a vehicle that arrives in time.
func (r *Ride) start(arrival float64) float64 { return min(max(arrival, r.Release), r.deadline()) }

// arrival is when a vehicle that leaves at a time gets to a place. It is exact if it meets the deadline.
func (p *Problem) arrival(from, to int32, leave, deadline float64) float64 {
	if !InTime(leave, deadline) {
		return leave
	}
	return leave + p.Time(from, to, lenient(deadline)-leave)
}

// shared reports whether any vehicle has several seats.
func (p *Problem) shared() bool {
	return slices.ContainsFunc(p.Vehicles, func(v Vehicle) bool { return v.Seats > 1 })
}

// earned sums the fares of routes in the order of the rides, so that one set of rides has one value.
func (p *Problem) earned(routes [][]Stop) (fares float64) {
	served := make([]bool, len(p.Rides))
	for _, route := range routes {
		for _, stop := range route {
			served[stop.Ride] = true
		}
	}
	for j := range p.Rides {
		if served[j] {
			fares += p.Rides[j].Fare
		}
	}
	return fares
}

// totalFare is what serving every ride would earn.
func (p *Problem) totalFare() (fares float64) {
	for j := range p.Rides {
		fares += p.Rides[j].Fare
	}
	return fares
}

// alone appends the two stops of a ride that is driven alone.
func (p *Problem) alone(route []Stop, ride int, start float64) []Stop {
	return append(route, Stop{ride, false, start}, Stop{ride, true, start + p.Rides[ride].Duration})
}
