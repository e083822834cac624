package dispatch

import (
	"crypto/sha256"
	"encoding/binary"
	"math"
	"math/rand/v2"
	"strconv"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/events"
	"github.com/hindsight/hindsight/internal/solver/fleet"
	"github.com/hindsight/hindsight/sim/online"
)

func newSolver(in *Instance, _ online.SolverOptions) online.Solver {
	n := in.newNavigator()
	return func(h *online.Hindsight) (online.Benchmark, error) {
		solution := fleet.Solve(in.offline(&n, h.Times, h.Types))
		if h.Traced() {
			tracer := solutionTracer{in: in, navigator: &n, h: h}
			tracer.emit(solution.Routes)
		}
		if solution.Exact {
			return online.Optimum(solution.Feasible), nil
		}
		return online.Bound(solution.Bound).WithFeasible(solution.Feasible), nil
	}
}

func (in *Instance) method(first arrivals.Sequence) string {
	if len(first.Types) == 0 {
		return ""
	}
	n := in.newNavigator()
	return fleet.Describe(in.offline(&n, first.Times, first.Types))
}

// offline gives a sequence as the solver takes it. On roads its places are the junctions.
func (in *Instance) offline(n *navigator, times []float64, types []int32) *fleet.Problem {
	places := in.junctions
	number := func(p Place) int32 {
		if in.junctions != nil {
			return p.junction
		}
		places = append(places, p)
		return int32(len(places) - 1)
	}
	p := &fleet.Problem{Boarding: in.boarding, Slow: in.network != nil && !in.network.Tabled()}
	for k, typ := range types {
		r := in.ride(typ, times[k])
		p.Rides = append(p.Rides, fleet.Ride{
			Pickup: number(r.Pickup), Dropoff: number(r.Dropoff),
			Release: r.Release, Patience: in.trips[typ].patience, Duration: r.Duration, Due: r.Due, Fare: r.Fare,
		})
	}
	for k, start := range in.starts {
		p.Vehicles = append(p.Vehicles, fleet.Vehicle{Start: number(start), Seats: in.seats[k]})
	}
	p.Time = func(from, to int32, limit float64) float64 { return n.within(&places[from], &places[to], limit) }
	if n.router != nil { // the places need not be fetched
		p.Time = n.between
	}
	return p
}

// A sequenceKey tells the least fleet of one sequence from that of another.
type sequenceKey [sha256.Size]byte

// leastFleet is the same for all policies, so only the first to meet a sequence works it out.
func (w *world) leastFleet() float64 {
	var text []byte
	for k, typ := range w.run.Types {
		text = binary.LittleEndian.AppendUint64(text, math.Float64bits(w.run.Times[k]))
		text = binary.LittleEndian.AppendUint32(text, uint32(typ))
	}
	return w.setting.Shared(sequenceKey(sha256.Sum256(text)), func(int, func(int) *rand.Rand) any {
		return float64(fleet.LeastFleet(w.in.offline(&w.navigator, w.run.Times, w.run.Types)))
	}).(float64)
}

// A solutionTracer emits the events that a run would have, if it drove the solver's routes.
type solutionTracer struct {
	*navigator
	in   *Instance
	h    *online.Hindsight
	path path

	// The vehicle in hand.
	vehicle, load int
	at            Place
	free          float64
}

func (t *solutionTracer) emit(routes [][]fleet.Stop) {
	vehicleOf := map[int]int{}
	for vehicle, route := range routes {
		for _, stop := range route {
			vehicleOf[stop.Ride] = vehicle
		}
	}
	for vehicle, at := range t.in.starts {
		t.vehicle = vehicle
		t.emitAt(0, start, events.None, at, 0)
	}
	for ride, typ := range t.h.Types {
		release, at := t.h.Times[ride], t.in.trips[typ].pickup
		x, y := t.coordinates(at)
		t.h.Emit(release, events.Arrive, ride, t.name(at), 0, math.NaN(), x, y)
		if vehicle, served := vehicleOf[ride]; served {
			t.h.Emit(release, events.Assign, ride, strconv.Itoa(vehicle), 0, float64(vehicle))
		} else {
			t.h.Emit(release, events.Reject, ride, t.name(at), 0, math.NaN(), x, y)
		}
	}
	for vehicle, route := range routes {
		t.vehicle, t.at, t.free = vehicle, t.in.starts[vehicle], 0
		for _, stop := range route {
			t.emitStop(stop)
		}
	}
}

func (t *solutionTracer) emitStop(stop fleet.Stop) {
	trip := &t.in.trips[t.h.Types[stop.Ride]]
	if stop.Dropoff {
		t.emitLeg(stop.Ride, leg{t.at, trip.dropoff, min(t.free, stop.Time), stop.Time})
		t.load--
		t.emitAt(stop.Time, dropoff, stop.Ride, trip.dropoff, trip.fare)
		t.at, t.free = trip.dropoff, stop.Time
		return
	}
	// A vehicle that would be early waits before it leaves, so that it drives at full speed from each event to the next.
	since := max(t.free, stop.Time-t.time(&t.at, &trip.pickup))
	t.emitLeg(stop.Ride, leg{t.at, trip.pickup, min(since, stop.Time), stop.Time})
	t.load++
	t.emitAt(stop.Time, pickup, stop.Ride, trip.pickup, 0)
	t.at, t.free = trip.pickup, stop.Time+t.in.boarding
}

func (t *solutionTracer) emitLeg(ride int, l leg) {
	if l.from == l.to {
		return
	}
	t.emitAt(l.since, depart, ride, l.from, 0)
	if t.router == nil {
		return
	}
	t.path.found = false
	t.path.find(t.navigator, &l)
	for _, step := range t.path.steps[:len(t.path.steps)-1] {
		t.emitAt(step.Time, pass, ride, t.junctions[step.Junction], 0)
	}
}

func (t *solutionTracer) emitAt(time float64, kind events.Kind, ride int, at Place, value float64) {
	x, y := t.coordinates(at)
	t.h.Emit(time, kind, ride, t.name(at), value, float64(t.vehicle), x, y, float64(t.load))
}
