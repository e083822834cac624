package tours

import (
	"math"

	"github.com/hindsight/hindsight/sim/routing"
)

// PlanAtHome plans only at the origin, and turns back for a request that is farther out than
// the server (Ausiello et al. 2001). It is for one server.
type PlanAtHome struct {
	planner
	// farthest is the longest time from the origin to a request of this instant that must be served.
	farthest float64
}

// Reset implements [routing.Policy].
func (p *PlanAtHome) Reset(f *routing.Fleet) {
	p.planner.Reset(f)
	p.farthest = 0
}

// Release implements [routing.Policy]. A request with a finite penalty may never be served, so it breaks off no tour.
func (p *PlanAtHome) Release(f *routing.Fleet, request int) {
	p.add(f, request)
	if math.IsInf(f.Request(request).Penalty, 1) {
		p.farthest = max(p.farthest, f.Time(routing.Origin, request))
	}
}

// Wake implements [routing.Policy]. It turns here and not in Release, so that a server that
// reaches a request at this very instant serves it first.
func (p *PlanAtHome) Wake(f *routing.Fleet) {
	switch {
	case f.Idle(0):
		server := []int{0}
		p.plan(f, server)
		p.setOut(f, server)
	case p.farthest > f.TimeFrom(0, routing.Origin):
		f.Drive(0, []int{routing.Origin})
	}
	p.farthest = 0
}
