// Package routing is the online travelling salesman problem with rejection (Lu 2013,
// chapter 2). Servers move in continuous time, and must end at the origin. The cost is the
// time at which the last is home, plus the penalties of the requests that are not served.
//
// To run a [Policy] of your own, hand it to experiments.Run, as the example does.
package routing

import (
	"math/rand/v2"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/events"
	"github.com/hindsight/hindsight/internal/solver/tour"
	"github.com/hindsight/hindsight/sim/online"
)

// Origin stands for the origin wherever a request's number may.
const Origin = tour.Origin

// The kinds of event that routing adds.
const (
	accept events.Kind = "accept"
	depart events.Kind = "depart"
	serve  events.Kind = "serve"
	finish events.Kind = "finish"
)

// A Policy steers the servers. Every worker has a Policy of its own.
type Policy interface {
	// Prepare is called once for an instance, before any run. An error refuses the scenario.
	Prepare(f *Fleet) error
	// Reset is called before each run.
	Reset(f *Fleet)
	// Release tells of a request. In the real-time version, it must call Accept or Reject.
	Release(f *Fleet, request int)
	// Wake is the time to plan. It is called once all the requests of an instant are
	// released, when a server comes to the end of its route, and at the time set by WakeAt.
	Wake(f *Fleet)
}

// A Request is what is known of one that has been released. They are numbered from 0, in order of release.
type Request struct {
	// X and Y are its coordinates, or its longitude and latitude. They are NaN if the space has none.
	X, Y float64
	// Penalty is in units of time, and may be infinite.
	Release, Penalty, Prize    float64
	Accepted, Rejected, Served bool
}

// A Fleet is what a policy may see and do. These rules hold, and to break one ends the run with an
// error. Only released requests may be named. A decision is final. A request that is accepted, or has
// an infinite penalty, must be served. The quota must be met, and every server must end at the origin.
type Fleet struct{ w *world }

// Servers is the number of servers.
func (f *Fleet) Servers() int { return len(f.w.servers) }

// Quota is the prize that must be collected.
func (f *Fleet) Quota() float64 { return f.w.in.quota }

// RealTime reports whether each request must be accepted or rejected on its release.
func (f *Fleet) RealTime() bool { return f.w.in.realTime }

// HalfLine reports whether every request lies on a line, on one side of the origin.
func (f *Fleet) HalfLine() bool { return f.w.in.shape == halfLine }

// Metric reports whether travel times obey the triangle inequality.
func (f *Fleet) Metric() bool { return f.w.in.closure == nil }

// Now is the present time.
func (f *Fleet) Now() float64 { return f.w.run.Now() }

// Rand is the policy's own random stream.
func (f *Fleet) Rand() *rand.Rand { return f.w.setting.Rand }

// Choices draws finite choices from the same stream as Rand, in a way that an exact evaluation can enumerate.
func (f *Fleet) Choices() *online.Choices { return f.w.setting.Choices }

// Forecast is what may be known of the arrivals.
func (f *Fleet) Forecast() *arrivals.Forecast { return &f.w.setting.Forecast }

// Released is the number of requests so far.
func (f *Fleet) Released() int { return len(f.w.requests) }

// Request describes a request that has been released.
func (f *Fleet) Request(request int) Request { return f.w.requests[request] }

// Time is the travel time between two requests, either of which may be Origin.
func (f *Fleet) Time(a, b int) float64 { return f.w.time(a, b) }

// TimeFrom is the travel time from where a server is now to a request, or to Origin.
func (f *Fleet) TimeFrom(server, request int) float64 {
	return f.w.space.distance(f.w.position(server), f.w.places[request+1]) / f.w.in.speed
}

// Position is where a server is now, in the terms of [Request].
func (f *Fleet) Position(server int) (x, y float64) {
	return f.w.space.coordinates(f.w.position(server))
}

// Idle reports whether a server has come to the end of its route.
func (f *Fleet) Idle(server int) bool { return !f.w.servers[server].busy }

// Makespan is the last time so far at which a server ended a route at the origin, or 0.
func (f *Fleet) Makespan() float64 { return f.w.makespan }

// Drive gives a server a new route from where it is, even in the middle of a leg. At each
// stop it serves the request, unless that is served or rejected. It goes home only if Origin
// is a stop. An empty route halts it.
func (f *Fleet) Drive(server int, stops []int) { f.w.drive(server, stops) }

// Accept promises to serve a request. Only the real-time version needs it.
func (f *Fleet) Accept(request int) { f.w.decide(request, true) }

// Reject pays a request's penalty, for good. What is not served when the run ends is rejected then.
func (f *Fleet) Reject(request int) { f.w.decide(request, false) }

// WakeAt asks for a call of Wake at time t, in place of any earlier such request. An infinite t asks for none.
func (f *Fleet) WakeAt(t float64) { f.w.wakeAt(t) }
