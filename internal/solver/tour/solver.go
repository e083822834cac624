package tour

// MaxRequests is the most that the approximate solvers take, since they tabulate all pairs.
const MaxRequests = 5000

// A Solver solves whole problems, and keeps its memory between them. The zero Solver is ready for use.
type Solver struct {
	subsets  subsets
	backward backward
}

// quickExact is the most requests for which the dynamic programme is as quick as any other way.
const quickExact = 12

// exact gives the optimum of a problem that has few places, or at most limit requests.
func (d *subsets) exact(p *Problem, limit int) (Solution, bool) {
	if len(p.Requests) > quickExact {
		if solution, ok := p.fewPlaces(); ok {
			return solution, true
		}
	}
	if len(p.Requests) > limit {
		return Solution{}, false
	}
	return d.solve(p), true
}

// optimum is like exact, but tries the backward search before the table of subsets. The two break ties
// differently, so policies, whose seeded figures depend on ties, keep to the table.
func (s *Solver) optimum(p *Problem) (Solution, bool) {
	n := len(p.Requests)
	if n <= quickExact || n > p.exactLimit() || !p.suitsBackward() {
		return s.subsets.exact(p, p.exactLimit())
	}
	if solution, ok := p.fewPlaces(); ok {
		return solution, true
	}
	budget := n << n // about as long as the table takes
	if result := s.backward.solve(p, inf, budget); result.Best.Cost() < inf && result.Exact() {
		return result.Best, true
	}
	return s.subsets.solve(p), true
}

// MaxExactPlan is the most requests for which Plan is exact. It is called at every release,
// so it stops short of MaxExact.
const MaxExactPlan = 16

// Plan gives a good solution, starting from routes that leave out so many fresh requests.
// It reports whether the solution is proven to be optimal.
func (s *Solver) Plan(p *Problem, routes [][]int, fresh int) (best Solution, exact bool) {
	limit := min(MaxExactPlan, p.exactLimit())
	if len(p.Requests) <= limit {
		return s.subsets.solve(p), true
	}
	if p.Metric && limit > 0 {
		if r := p.reduce(inf, limit); r != nil && len(r.Requests) <= limit {
			return r.expand(s.subsets.solve(&r.Problem)), true
		}
	}
	best = p.Improve(routes, fresh)
	if best.Penalty > 0 && p.dueForPrimalDual(fresh) {
		if other, _ := p.approximate(fresh); other.Cost() < best.Cost() {
			return other, false
		}
	}
	return best, false
}
