// Package tours holds the routing policies: those of Lu (2013), chapter 2, and two practical rivals.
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
