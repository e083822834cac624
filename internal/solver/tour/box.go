package tour

import (
	"math"
	"slices"
)

// A Box is the black box of Lu's (2013) online algorithms: the offline solution of the
// requests so far, kept up to date as they are released.
//
// It keeps its solution, plus the new penalties, unless another is strictly cheaper with its
// makespan counted as at least the new release. The proofs assume so: otherwise a tie can send
// a server out late, and the ratio is unbounded.
type Box struct {
	problem     Problem
	approximate bool // never use an exact solver
	inexact     bool
	solved      int
	best        Solution
	routed      int     // on the half-line, routes are made on demand, for this many requests
	bound       float64 // on the optimum
	spent       float64 // on reductions, in solves of the largest exact size
	subsets     subsets
	ray         ray
	sweep       sweep
}

// Reset starts again, on a problem with no requests yet. An approximate box takes polynomial
// time, and with one server, no quota and a metric, is within 3 times the optimum.
func (b *Box) Reset(p Problem, approximate bool) {
	p.Requests = b.problem.Requests[:0]
	b.problem, b.approximate, b.inexact, b.solved, b.routed, b.bound = p, approximate, false, 0, 0, 0
	b.best, b.ray, b.sweep = Solution{Routes: make([][]int, p.Servers)}, ray{}, b.sweep[:0]
	b.spent = 0
	if p.Quota > 0 {
		b.best.Penalty = inf
	}
	b.subsets.reset(&p)
}

// Add takes the next request. Releases must not decrease.
func (b *Box) Add(r Request) { b.problem.Requests = append(b.problem.Requests, r) }

// Exact reports whether every solution so far has been optimal.
func (b *Box) Exact() bool { return !b.inexact }

// Cost is that of the solution, or infinite while the quota cannot be met.
func (b *Box) Cost() float64 {
	b.catchUp()
	return b.best.Cost()
}

// catchUp solves for the requests that have been added since the last call.
func (b *Box) catchUp() {
	for b.solved < len(b.problem.Requests) {
		b.advance()
	}
}

// Routes are those of the solution. They must not be changed.
func (b *Box) Routes() [][]int {
	b.catchUp()
	if b.best.Routes == nil {
		b.best.Routes = make([][]int, b.problem.Servers)
		b.best.Routes[0] = b.sweep.route(b.problem.prefix(b.routed), b.best.Makespan)
	}
	return b.best.Routes
}

// ServesLast reports whether the solution holds the latest request.
func (b *Box) ServesLast() bool {
	last := len(b.problem.Requests) - 1
	b.catchUp()
	if b.best.Routes == nil {
		return b.routed > last && b.problem.need(last) <= b.best.Makespan
	}
	return slices.ContainsFunc(b.best.Routes, func(route []int) bool { return slices.Contains(route, last) })
}

// advance takes in one request exactly, or else all those of one instant.
func (b *Box) advance() {
	all, first := b.problem.Requests, b.solved
	now := all[first].Release
	stepwise := !b.approximate && !b.problem.HalfLine && b.subsets.n == first && len(all) <= b.problem.exactLimit()
	if stepwise && len(all) > quickExact {
		_, few := b.problem.places()
		stepwise = !few
	}
	penalty := 0.0
	for b.solved < len(all) && all[b.solved].Release == now && (!stepwise || b.solved == first) {
		penalty += all[b.solved].Penalty
		b.solved++
	}
	p := b.problem.prefix(b.solved)
	b.best.Penalty += penalty
	b.bound = min(b.bound+penalty, max(b.bound, now))
	switch {
	case stepwise:
		if set, cost := b.subsets.add(p); cheaper(cost, b.best.Cost()) {
			b.best = b.subsets.solution(p, set)
		}
	case !b.approximate && p.HalfLine:
		if b.offer(b.ray.add(p, first, now), now) {
			b.routed = b.solved
		}
	case now < b.best.Cost(): // otherwise nothing can be cheaper
		b.search(p, b.solved-first, now)
	}
}

func (b *Box) offer(s Solution, now float64) bool {
	s.Makespan = max(s.Makespan, now)
	if !cheaper(s.Cost(), b.best.Cost()) {
		return false
	}
	b.best = s
	return true
}

func (b *Box) search(p *Problem, fresh int, now float64) {
	if !b.approximate {
		if s, ok := p.fewPlaces(); ok {
			b.offer(s, now)
			return
		}
		if len(p.Requests) <= p.exactLimit() {
			b.offer(b.subsets.solve(p), now)
			return
		}
		if !b.inexact && p.Metric && b.solveReduced(p, fresh, now) {
			return
		}
	}
	b.inexact = true
	if len(p.Requests) > fresh {
		b.offer(p.Improve(b.best.Routes, fresh), now)
	}
	// If the optimum rejects what is new, the solution in hand stays within 3 times it. If not,
	// it is at least now, and waiting until now before the primal-dual's route is within 3 times.
	// On a large problem that run is skipped while the bound shows that there is no need.
	if len(p.Requests) == fresh || len(p.Requests) <= 100 || p.Quota > 0 && len(p.Requests)%16 < fresh || b.best.Cost() > 3*b.bound && p.Quota == 0 {
		s, bound := p.approximate(fresh)
		b.offer(s, now)
		b.bound = max(b.bound, bound)
	}
}

// maxSpent limits the work on reductions in one run, since each release solves its own from the start.
const maxSpent = 4

// solveReduced solves the problem exactly if its reduction is small enough, and reports whether it did.
func (b *Box) solveReduced(p *Problem, fresh int, now float64) bool {
	ceiling, limit := b.best.Cost(), p.exactLimit()
	r := p.reduce(ceiling, len(p.Requests))
	isFresh := func(v int) bool { return v >= len(p.Requests)-fresh }
	holdsFresh := func(members []int) bool { return slices.ContainsFunc(members, isFresh) }
	if r.hopeless(ceiling) || !holdsFresh(r.free) && !slices.ContainsFunc(r.members, holdsFresh) {
		return true // no cheaper solution serves a fresh request, so the one in hand stays optimal
	}
	if b.spent >= maxSpent {
		limit = quickExact
	}
	best, ok := b.subsets.exact(&r.Problem, limit)
	if !ok {
		return false
	}
	if len(r.Requests) <= limit {
		growth := float64(min(p.Servers+1, 3)) // of the work, with each request
		b.spent += math.Pow(growth, float64(len(r.Requests)-p.exactLimit()))
	}
	b.offer(r.expand(best), now)
	return true
}
