// Package tours holds the routing policies: those of Lu (2013), chapter 2, and the classic ones.
package tours

import (
	"github.com/hindsight/hindsight/internal/solver/tour"
	"github.com/hindsight/hindsight/sim/routing"
)

// blackBox is the offline solution of the requests so far.
type blackBox struct {
	box     tour.Box
	problem tour.Problem
}

// Prepare implements [routing.Policy].
func (b *blackBox) Prepare(f *routing.Fleet) error {
	b.problem = tour.Problem{Time: f.Time, Servers: f.Servers(), Quota: f.Quota(), Metric: f.Metric(), HalfLine: f.HalfLine()}
	return nil
}

// Unproven reports whether this run has had to do without an exact black box.
func (b *blackBox) Unproven() bool { return !b.box.Exact() }

// offline is a request as the black box takes it.
func offline(r routing.Request) tour.Request {
	return tour.Request{Release: r.Release, Penalty: r.Penalty, Prize: r.Prize}
}

// tourLength is the time to drive from the origin through the route, and home.
func tourLength(f *routing.Fleet, route []int) float64 {
	at, length := routing.Origin, 0.0
	for _, k := range route {
		length += f.Time(at, k)
		at = k
	}
	return length + f.Time(at, routing.Origin)
}

// decide accepts or rejects a request for good, and reports whether it is accepted. One whose
// type only a log names comes rejected, and stays so.
func decide(f *routing.Fleet, request int, accept bool) bool {
	if accept && !f.Request(request).Rejected {
		f.Accept(request)
		return true
	}
	f.Reject(request)
	return false
}
