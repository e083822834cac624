package dispatch

import (
	"fmt"
	"slices"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/sim/online"
)

// Definition is the problem, for experiments.Register and online.NewTrial.
var Definition = &online.Problem[*Instance, Policy]{
	Name: "dispatch", About: "vehicles pick riders up within their patience, and carry them over roads or straight",
	MainTable: "rides", Load: load, Families: listFamilies(), SearchSpaces: searchSpaces, Traits: (*Instance).traits,
	NewWorld: newWorld, NewSolver: newSolver,
	External: func(child *online.Remote) Policy { return &external{child: child} },
	Figures:  figures, EventColumns: eventColumns,
	Paths:   &online.Paths{Mover: "vehicle", X: "x", Y: "y", Served: pickup},
	Picture: (*Instance).picture,
	Save:    (*Instance).save,
}

// An Instance is a map, the types of ride, and a fleet.
type Instance struct {
	*geography
	types online.Types
	trips []trip // for each type
	// logged says that each ride takes its logged time, and not that of the shortest way.
	logged bool

	starts []Place
	seats  []int

	boarding, detour float64
	leastFleet       bool
	// extent is the largest size of any coordinate in the plane, which sets their rounding.
	extent float64
	facts  []string
}

// A trip is a type of ride.
type trip struct {
	pickup, dropoff          Place
	duration, patience, fare float64
}

// ride gives a ride of a type.
func (in *Instance) ride(typ int32, release float64) Ride {
	t := &in.trips[typ]
	deadline := release + t.patience
	return Ride{
		Pickup: t.pickup, Dropoff: t.dropoff, Duration: t.duration, Fare: t.fare,
		Release: release, Deadline: deadline, Due: deadline + float64(in.detour*t.duration),
	}
}

// visitAfter times a stop that follows another, or a turn.
func (in *Instance) visitAfter(n *navigator, last *PlannedStop, stop Stop, r *Ride) PlannedStop {
	if !stop.Dropoff {
		arrival := last.Departure + n.time(&last.Place, &r.Pickup)
		return PlannedStop{Stop: stop, Place: r.Pickup, Arrival: arrival, Departure: arrival + in.boarding, Load: last.Load + 1}
	}
	var arrival float64
	if last.Stop == (Stop{stop.Ride, false}) {
		arrival = last.Arrival + r.Duration
	} else {
		arrival = last.Departure + n.time(&last.Place, &r.Dropoff)
	}
	return PlannedStop{Stop: stop, Place: r.Dropoff, Arrival: arrival, Departure: arrival, Load: last.Load - 1}
}

// MostSeats is the number of seats in the largest vehicle.
func (in *Instance) MostSeats() int { return slices.Max(in.seats) }

func (in *Instance) traits() online.Traits {
	return online.Traits{
		Facts: in.facts, Types: &in.types, LonLat: in.surface == globe, Seconds: in.seconds, CheckSequence: in.admit, BenchmarkMethod: in.method,
	}
}

// mostLeastFleet is the most rides for least_fleet, which keeps a bit for each pair of them.
const mostLeastFleet = 100_000

func (in *Instance) admit(first arrivals.Sequence) error {
	if in.leastFleet && len(first.Types) > mostLeastFleet {
		return fmt.Errorf("instance.least_fleet: a run has %d rides, past its limit of %d; choose a window, or set a limit", len(first.Types), mostLeastFleet)
	}
	return nil
}

// abortf ends a run from a method that has to give a value.
func abortf(format string, args ...any) {
	online.Abort(fmt.Errorf("illegal decision: "+format, args...))
}
