package tour

// MaxRequests is the most that the approximate solvers take, since they tabulate all pairs.
const MaxRequests = 5000

// A Solver solves whole problems, and keeps its memory between them. The zero Solver is ready for use.
type Solver struct{ subsets subsets }

// exact gives the optimum, where the problem allows that.
func (s *Solver) exact(p *Problem, limit int) (Solution, bool) {
	switch {
	case p.HalfLine && !p.Away:
		return new(ray).add(p, 0, 0), true
	case len(p.Requests) > 12: // below that the dynamic programme is as quick
		if solution, ok := p.fewPlaces(); ok {
			return solution, true
		}
	}
	if len(p.Requests) <= min(limit, p.exactLimit()) {
		return s.subsets.solve(p), true
	}
	return Solution{}, false
}

// Benchmark gives the optimum of a problem, or else a proven lower bound. closure is Time
// with every detour that shortens a trip, which differs only if the problem is not metric.
// A server may drive such detours, so the figure must allow for them.
func (s *Solver) Benchmark(p *Problem, closure func(a, b int) float64) (cost float64, exact bool) {
	metric := *p
	if !p.Metric {
		metric.Time, metric.Metric = closure, true
	}
	best, exact := s.exact(&metric, MaxExact)
	if exact && p.Metric {
		return best.Cost(), true
	}
	direct, ok := Solution{}, false
	if exact {
		direct, ok = s.exact(p, MaxExact)
	}
	if !ok {
		direct, _ = p.approximate(len(p.Requests)/4 + 1)
	}
	if cost = best.Cost(); !exact {
		cost = metric.bound(direct.Cost())
	}
	return cost, cost >= direct.Cost()*(1-1e-10)
}

// MaxExactPlan is the most requests for which Plan is exact. It is called at every release,
// so it stops short of MaxExact.
const MaxExactPlan = 16

// Plan gives a good solution, starting from routes that leave out so many fresh requests.
func (s *Solver) Plan(p *Problem, routes [][]int, fresh int) Solution {
	if len(p.Requests) <= min(MaxExactPlan, p.exactLimit()) {
		return s.subsets.solve(p)
	}
	best, optional := p.Improve(routes, fresh), 0
	for _, r := range p.Requests {
		if r.Penalty < inf {
			optional++
		}
	}
	// Only the primal-dual sees that a cluster pays where none of its requests does.
	if optional > 1 && best.Penalty > 0 && (len(p.Requests) < 100 || len(p.Requests)%16 < fresh) {
		if other, _ := p.approximate(fresh); other.Cost() < best.Cost() {
			return other
		}
	}
	return best
}
