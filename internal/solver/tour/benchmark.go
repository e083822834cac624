package tour

// A Result brackets the optimum of a problem.
type Result struct {
	// Bound is at most the optimum.
	Bound float64
	// Best is the best solution found. On the half-line it has only a cost, and [Problem.Routes] makes the routes.
	Best Solution
}

// Exact reports whether the bound is the optimum.
func (r Result) Exact() bool { return reaches(r.Bound, r.Best.Cost()) }

// reaches reports whether a bound shows a cost to be optimal, allowing for rounding.
func reaches(bound, cost float64) bool { return bound >= cost*(1-1e-10) }

func optimal(s Solution) Result { return Result{s.Cost(), s} }

func (r *Result) offer(s Solution) {
	if s.Cost() < r.Best.Cost() {
		r.Best = s
	}
}

// Benchmark gives the optimum of a problem, or else a proven lower bound and a good solution.
// closure is Time with every detour that shortens a trip, which differs only if the problem is
// not metric. The bound allows for such detours, and the solution drives straight.
func (s *Solver) Benchmark(p *Problem, closure func(a, b int) float64) Result {
	if p.Metric {
		return s.solveMetric(p)
	}
	metric := *p
	metric.Time, metric.Metric = closure, true
	result := s.solveMetric(&metric)
	result.Best = p.Evaluate(result.Best.Routes)
	switch {
	case result.Exact():
	case len(p.Requests) <= p.exactLimit():
		result.offer(s.subsets.solve(p))
	default:
		direct, _ := p.approximate(len(p.Requests)/4 + 1)
		result.offer(direct)
		result.Best = p.rebuild(result.Best, result.Bound)
	}
	return result
}

// Routes gives a solution's routes, and makes them for one on the half-line that has none.
func (p *Problem) Routes(s Solution) [][]int {
	if s.Routes != nil {
		return s.Routes
	}
	routes := make([][]int, p.Servers)
	routes[0] = new(sweep).route(p, s.Makespan)
	return routes
}

func (s *Solver) solveMetric(p *Problem) Result {
	switch {
	case p.HalfLine:
		return optimal(new(ray).add(p, 0, 0))
	case len(p.Requests) <= quickExact:
		return optimal(s.subsets.solve(p))
	}
	r := p.reduce(inf, len(p.Requests))
	if best, ok := s.optimum(&r.Problem); ok {
		return optimal(r.expand(best))
	}
	r.tabulate()
	result := s.bracket(&r.Problem)
	result.Best = r.expand(result.Best)
	return result
}

// bracket takes a metric problem that is past the exact sizes. It tries the cheapest means first,
// and stops once a bound meets a solution.
func (s *Solver) bracket(p *Problem) Result {
	first, _ := p.approximate(len(p.Requests)/4 + 1)
	nearest := new(ray).add(p, 0, 0)
	result := Result{Bound: nearest.Cost()}
	result.Best = p.rebuild(first, result.Bound)

	// Only a cheaper solution is of interest, and that leaves out all that is too far or too late.
	known := result.Best.Cost()
	r := p.reduce(known, len(p.Requests))
	if result.Exact() || r.hopeless(known) {
		return optimal(result.Best)
	}
	r.tabulate()
	target := known - r.paid
	raise := func(bound float64) { result.Bound = max(result.Bound, bound+r.paid) }
	raise(r.walkBound(target))
	if !result.Exact() {
		if best, ok := s.optimum(&r.Problem); ok {
			result.offer(r.expand(best))
			return optimal(result.Best)
		}
		if r.suitsBackward() {
			searched := s.backward.solve(&r.Problem, target, backwardBudget)
			raise(searched.Bound)
			if searched.Best.Cost() < inf {
				result.offer(r.expand(searched.Best))
			}
		}
	}
	if !result.Exact() {
		raise(r.bound(target))
		raise(s.subsets.groups(&r.Problem))
	}
	if !result.Exact() {
		bound, routes := s.subsets.core(&r.Problem, target)
		raise(bound)
		if len(r.Requests) <= 4*maxCore { // in a larger problem, the core's routes say little
			result.offer(r.expand(r.Improve(routes, 1)))
		}
	}
	if result.Exact() {
		return optimal(result.Best)
	}
	return result
}

// tabulate makes Time a look-up, where the table is small. The servers must start at the origin.
func (p *Problem) tabulate() {
	if n := len(p.Requests) + 1; n <= 500 {
		times := p.matrix(p.sites(nil))
		p.Time = func(a, b int) float64 { return times[(a+1)*n+b+1] }
	}
}
