package tours

import (
	"math"
	"slices"

	"github.com/hindsight/hindsight/sim/routing"
)

// WOGI waits, optimises, goes and ignores (Lu 2013, Algorithms 1 to 4). With a quota it is
// WOGI-PC, and with several servers multi-WOGI: they leave together, each on its own route.
type WOGI struct {
	// Approximate makes it WOGI-apx, whose black box takes polynomial time.
	Approximate bool

	blackBox
	old     int // u_i: the requests that were released when it last left
	planned []bool
	stops   []int
}

// Reset implements [routing.Policy].
func (p *WOGI) Reset(*routing.Fleet) {
	p.box.Reset(p.problem, p.Approximate)
	p.old = 0
}

// Unproven reports whether this run has had to do without the black box that its proof needs.
func (p *WOGI) Unproven() bool { return !p.Approximate && !p.box.Exact() }

// Release implements [routing.Policy].
func (p *WOGI) Release(f *routing.Fleet, request int) { p.box.Add(offline(f.Request(request))) }

// Wake implements [routing.Policy].
func (p *WOGI) Wake(f *routing.Fleet) {
	if !allIdle(f) {
		return // step 3: a trip ignores new requests
	}

	// Step 1: wait while the quota cannot be met, or the routes have no new request.
	f.WakeAt(math.Inf(1)) // a release ends the wait of step 2
	cost, routes := p.box.Cost(), p.box.Routes()
	hasNew := func(route []int) bool { return p.shortcut(route) != nil }
	if math.IsInf(cost, 1) || !slices.ContainsFunc(routes, hasNew) {
		return
	}

	// Step 2: wait until the last moment at which the shortcut keeps the ratio, t_{k,u_i}.
	latest := 2*cost - p.longestShortcut(f, routes) - p.penalties(f, routes)
	if leave := max(cost, latest); f.Now() < leave {
		f.WakeAt(leave)
		return
	}

	// Step 3: take the shortcut (3a), or the whole route if that moment is before the cost (3b).
	for s, route := range routes {
		if latest >= cost {
			route = p.shortcut(route)
		}
		p.stops = append(append(p.stops[:0], route...), routing.Origin)
		f.Drive(s, p.stops)
	}
	p.old = f.Released()
}

// shortcut drops the old requests before the first new one. It is nil if none is new.
func (p *WOGI) shortcut(route []int) []int {
	if i := slices.IndexFunc(route, func(k int) bool { return k >= p.old }); i >= 0 {
		return route[i:]
	}
	return nil
}

// longestShortcut is L(τ_{k,u_i}), over all servers.
func (p *WOGI) longestShortcut(f *routing.Fleet, routes [][]int) (longest float64) {
	for _, route := range routes {
		longest = max(longest, tourLength(f, p.shortcut(route)))
	}
	return longest
}

// penalties are those of the old requests that are unserved, and the new ones that the routes leave out.
func (p *WOGI) penalties(f *routing.Fleet, routes [][]int) (sum float64) {
	p.planned = append(p.planned[:0], make([]bool, f.Released())...)
	for _, route := range routes {
		for _, k := range route {
			p.planned[k] = true
		}
	}
	for k, planned := range p.planned {
		if r := f.Request(k); !r.Served && (k < p.old || !planned) {
			sum += r.Penalty
		}
	}
	return sum
}
