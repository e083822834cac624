package fleet

import "slices"

// Solve gives a plan and a bound. It depends on p alone.
func Solve(p *Problem) Solution {
	if fixedPickups(p) {
		routes := bestChains(p)
		fares := p.earned(routes)
		return Solution{fares, fares, true, routes}
	}
	routes := greedyPlan(p)
	fares, bound := p.earned(routes), p.totalFare()
	return Solution{bound, fares, fares == bound, routes}
}

// Describe says in one sentence which method Solve uses for a problem.
func Describe(p *Problem) string {
	if fixedPickups(p) {
		return "The optimum is exact, by a min-cost flow."
	}
	return "The bound is the sum of all fares."
}

func fixedPickups(p *Problem) bool {
	return len(p.Rides) <= 30000 && !p.shared() && !slices.ContainsFunc(p.Rides, func(r Ride) bool { return r.Patience > 0 })
}
