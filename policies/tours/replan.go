package tours

import (
	"math"
	"slices"

	"github.com/hindsight/hindsight/internal/solver/tour"
	"github.com/hindsight/hindsight/sim/routing"
)

// planner finds the best routes for what is waiting, as if nothing more will come.
type planner struct {
	solver  tour.Replanner
	waiting []int   // neither served nor rejected
	routes  [][]int // each server's
	fresh   int     // requests since the last plan
	// unproven says that this run has had a request with a finite penalty, or a plan that was not exact.
	unproven bool
}

// Prepare implements [routing.Policy].
func (p *planner) Prepare(f *routing.Fleet) error {
	p.routes = make([][]int, f.Servers())
	return nil
}

// Reset implements [routing.Policy].
func (p *planner) Reset(*routing.Fleet) {
	p.solver.Reset()
	clear(p.routes)
	p.waiting, p.fresh = p.waiting[:0], 0
	p.unproven = false
}

// Unproven reports whether this run has left the conditions of the proven ratio.
func (p *planner) Unproven() bool { return p.unproven }

// add takes in a request that has just been released.
func (p *planner) add(f *routing.Fleet, request int) {
	p.waiting = append(p.waiting, request)
	p.fresh++
	if r := f.Request(request); !r.Rejected && !math.IsInf(r.Penalty, 1) {
		p.unproven = true
	}
}

// plan sets the routes of the given servers. It leaves alone what the others are bound for.
func (p *planner) plan(f *routing.Fleet, servers []int) {
	done := func(k int) bool { r := f.Request(k); return r.Served || r.Rejected }
	p.waiting = slices.DeleteFunc(p.waiting, done)
	taken := map[int]bool{}
	for s := range p.routes {
		p.routes[s] = slices.DeleteFunc(p.routes[s], done)
		if !slices.Contains(servers, s) {
			for _, k := range p.routes[s] {
				taken[k] = true
			}
		}
	}
	open := slices.DeleteFunc(slices.Clone(p.waiting), func(k int) bool { return taken[k] })
	problem := remaining(f, servers, open, taken)
	start := make([][]int, len(servers))
	for i, s := range servers {
		for _, k := range p.routes[s] {
			at, _ := slices.BinarySearch(open, k)
			start[i] = append(start[i], at)
		}
	}
	best, exact := p.solver.Plan(problem, open, start, p.fresh)
	p.unproven = p.unproven || !exact

	// Servers that stay at home add nothing to the makespan, not even the time since they came.
	if stay := problem.Evaluate(make([][]int, len(servers))); allIdle(f) && f.Makespan()+stay.Cost() <= f.Now()+best.Cost() {
		best = stay
	}
	for i, s := range servers {
		p.routes[s] = p.routes[s][:0]
		for _, v := range best.Routes[i] {
			p.routes[s] = append(p.routes[s], open[v])
		}
	}
	p.fresh = 0
}

// remaining is the problem of serving the open requests from where the servers are.
func remaining(f *routing.Fleet, servers, open []int, taken map[int]bool) *tour.Problem {
	problem, available := &tour.Problem{Servers: len(servers), Quota: f.Quota(), Metric: f.Metric()}, 0.0
	problem.Requests = make([]tour.Request, 0, len(open))
	for _, k := range open {
		r := f.Request(k)
		if r.Accepted {
			r.Penalty = math.Inf(1)
		}
		problem.Requests, available = append(problem.Requests, tour.Request{Penalty: r.Penalty, Prize: r.Prize}), available+r.Prize
	}
	for k := 0; k < f.Released() && problem.Quota > 0; k++ {
		if r := f.Request(k); r.Served || taken[k] {
			problem.Quota -= r.Prize
		}
	}
	problem.Quota = min(problem.Quota, available)
	if problem.Quota < 1e-11*f.Quota() { // what is left is rounding
		problem.Quota = 0
	}
	problem.Away = slices.ContainsFunc(servers, func(s int) bool { return f.TimeFrom(s, routing.Origin) > 0 })
	request := func(site int) int {
		if site < 0 {
			return routing.Origin
		}
		return open[site]
	}
	problem.Time = func(a, b int) float64 {
		a, b = min(a, b), max(a, b)
		if a < tour.Origin { // a server's start
			return f.TimeFrom(servers[tour.Start(0)-a], request(b))
		}
		return f.Time(request(a), request(b))
	}
	return problem
}

func allIdle(f *routing.Fleet) bool {
	for s := range f.Servers() {
		if !f.Idle(s) {
			return false
		}
	}
	return true
}

func (p *planner) drive(f *routing.Fleet, servers []int) {
	for _, s := range servers {
		f.Drive(s, append(slices.Clip(p.routes[s]), routing.Origin))
	}
}

// setOut starts the tours of servers that are at home. One with no route stays there.
func (p *planner) setOut(f *routing.Fleet, servers []int) {
	p.drive(f, slices.DeleteFunc(servers, func(s int) bool { return len(p.routes[s]) == 0 }))
}

// serversThat lists the servers to keep, or all of them if keep is nil.
func serversThat(f *routing.Fleet, keep func(server int) bool) (servers []int) {
	for s := range f.Servers() {
		if keep == nil || keep(s) {
			servers = append(servers, s)
		}
	}
	return servers
}

// Replan finds new best routes at each release, from where the servers are. In the
// real-time version it accepts a request just when those routes serve it.
type Replan struct {
	planner
	changed bool
}

// Release implements [routing.Policy].
func (p *Replan) Release(f *routing.Fleet, request int) {
	p.add(f, request)
	p.changed = true
	switch {
	case !f.RealTime(): // Wake plans, once for all the requests of this instant
	case math.IsInf(f.Request(request).Penalty, 1):
		f.Accept(request)
	default:
		p.plan(f, serversThat(f, nil))
		decide(f, request, slices.ContainsFunc(p.routes, func(route []int) bool { return slices.Contains(route, request) }))
	}
}

// Wake implements [routing.Policy].
func (p *Replan) Wake(f *routing.Fleet) {
	if !p.changed {
		return
	}
	servers := serversThat(f, nil)
	p.changed = false
	if p.fresh > 0 {
		p.plan(f, servers)
	}
	p.drive(f, servers)
}

// Ignore lets each server finish its tour, and then plans for all that is waiting.
type Ignore struct{ planner }

// Release implements [routing.Policy].
func (p *Ignore) Release(f *routing.Fleet, request int) { p.add(f, request) }

// Wake implements [routing.Policy].
func (p *Ignore) Wake(f *routing.Fleet) {
	if servers := serversThat(f, f.Idle); len(servers) > 0 {
		p.plan(f, servers)
		p.setOut(f, servers)
	}
}
