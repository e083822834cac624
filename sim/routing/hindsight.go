package routing

import (
	"cmp"
	"math"
	"slices"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/events"
	"github.com/hindsight/hindsight/internal/solver/tour"
	"github.com/hindsight/hindsight/sim/online"
)

func newSolver(in *Instance, _ online.SolverOptions) online.Solver {
	var solver tour.Solver
	var places []place
	var requests []tour.Request
	return func(h *online.Hindsight) (online.Benchmark, error) {
		if err := in.admit(arrivals.Sequence{Times: h.Times, Types: h.Types}); err != nil {
			return online.Benchmark{}, err
		}
		places, requests = append(places[:0], in.origin), requests[:0]
		for k, typ := range h.Types {
			if in.knows(typ) {
				places = append(places, in.places[typ])
				requests = append(requests, tour.Request{Release: h.Times[k], Penalty: in.penalty[typ], Prize: in.prize[typ]})
			}
		}
		offline, result := in.solve(&solver, places, requests)
		if h.Traced() {
			solutionTracer{in, h}.emit(offline.Routes(result.Best))
		}
		return benchmarkOf(result), nil
	}
}

// solve takes the origin's place, and then each request's. It gives the offline problem and its result.
func (in *Instance) solve(solver *tour.Solver, places []place, requests []tour.Request) (*tour.Problem, tour.Result) {
	times := func(s space) func(a, b int) float64 {
		return func(a, b int) float64 { return s.distance(places[a+1], places[b+1]) / in.speed }
	}
	offline := &tour.Problem{
		Requests: requests, Time: times(in.space), Servers: in.servers, Quota: in.quota, Metric: in.Metric(), HalfLine: in.HalfLine(),
	}
	return offline, solver.Benchmark(offline, times(in.closure))
}

func benchmarkOf(result tour.Result) online.Benchmark {
	if result.Exact() {
		return online.Optimum(result.Bound)
	}
	return online.Bound(result.Bound).WithFeasible(result.Best.Cost())
}

// A solutionTracer emits the events that a policy's run would have, if it drove the solver's routes.
type solutionTracer struct {
	in *Instance
	h  *online.Hindsight
}

// emit takes a route for each server. The routes count only the requests of known types.
func (t solutionTracer) emit(routes [][]int) {
	known := t.emitArrivals()
	served := make([]bool, len(t.h.Types))
	for _, route := range routes {
		for _, stop := range route {
			served[known[stop]] = true
		}
	}
	t.emitDecisions(served)

	var home []visit
	for server, route := range routes {
		if len(route) == 0 {
			continue
		}
		v := visit{server: server, at: t.in.origin}
		for _, stop := range route {
			request := known[stop]
			v = t.emitTrip(v, request)
			t.emitAt(v, serve, request, t.in.space.name(v.at), 0)
		}
		home = append(home, t.emitTrip(v, Origin))
	}

	// As in a run, each server that comes home adds to the makespan so far.
	slices.SortStableFunc(home, func(a, b visit) int { return cmp.Compare(a.time, b.time) })
	makespan := 0.0
	for _, v := range home {
		t.emitAt(v, finish, events.None, "", v.time-makespan)
		makespan = v.time
	}
}

// emitArrivals gives the numbers of the requests whose types are known.
func (t solutionTracer) emitArrivals() (known []int) {
	for request, typ := range t.h.Types {
		release := t.h.Times[request]
		if !t.in.knows(typ) {
			t.h.Emit(release, events.Arrive, request, "", 0)
			continue
		}
		at := t.in.places[typ]
		x, y := t.in.space.coordinates(at)
		t.h.Emit(release, events.Arrive, request, t.in.space.name(at), 0, math.NaN(), x, y)
		known = append(known, request)
	}
	return known
}

// emitDecisions decides on each request at its release, which the real-time version demands.
func (t solutionTracer) emitDecisions(served []bool) {
	for request, typ := range t.h.Types {
		release := t.h.Times[request]
		switch {
		case !t.in.knows(typ):
			t.h.Emit(release, events.Reject, request, "", 0)
		case !served[request]:
			t.h.Emit(release, events.Reject, request, "", t.in.penalty[typ])
		case t.in.realTime:
			t.h.Emit(release, accept, request, "", 0)
		}
	}
}

// A visit is a server at a place, at a time.
type visit struct {
	server int
	at     place
	time   float64
}

// emitTrip drives a server to a request, or to Origin. A server that would be early waits before
// it leaves, so that it moves at full speed from each departure to its next event.
func (t solutionTracer) emitTrip(from visit, request int) visit {
	space, to, release, target := t.in.space, t.in.origin, 0.0, "origin"
	if request != Origin {
		to, release, target = t.in.places[t.h.Types[request]], t.h.Times[request], t.h.TypeName(request)
	}
	travel := space.distance(from.at, to) / t.in.speed
	arrival := max(from.time+travel, release)
	v := from
	v.time = max(from.time, release-travel)
	for space.distance(v.at, to) > 0 {
		end, length := space.leg(v.at, to)
		t.emitAt(v, depart, request, cmp.Or(space.name(end), target), 0)
		v.at = end
		v.time = min(v.time+length/t.in.speed, arrival) // rounding must not put a leg after the arrival
	}
	return visit{from.server, to, arrival}
}

func (t solutionTracer) emitAt(v visit, kind events.Kind, request int, target string, value float64) {
	x, y := t.in.space.coordinates(v.at)
	t.h.Emit(v.time, kind, request, target, value, float64(v.server), x, y)
}
