// Package tours holds the routing policies: those of Lu (2013), chapter 2, and two practical rivals.
package tours

import (
	"github.com/hindsight/hindsight/internal/tour"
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

func offline(r routing.Request) tour.Request {
	return tour.Request{Release: r.Release, Penalty: r.Penalty, Prize: r.Prize}
}

func decide(f *routing.Fleet, request int, accept bool) {
	if accept && !f.Request(request).Rejected {
		f.Accept(request)
	} else {
		f.Reject(request)
	}
}
