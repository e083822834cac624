package tour

import "slices"

// The most requests in a core. They stay well below the exact sizes, so that a bound is quick.
const (
	maxCore      = 16
	maxCoreFleet = 13
)

// core bounds a metric problem by the exact optimum of its hardest requests. The others count as
// served for nothing. The core grows by the request that its best routes find dearest to take
// in, until it is full or its optimum reaches known. It also gives those routes.
func (d *subsets) core(p *Problem, known float64) (bound float64, routes [][]int) {
	size := maxCore
	if p.Servers > 1 {
		size = maxCoreFleet
	}
	var chosen []int
	site := func(v int) int {
		if v < 0 {
			return v
		}
		return chosen[v]
	}
	core := &Problem{Servers: p.Servers, Time: func(a, b int) float64 { return p.Time(site(a), site(b)) }}
	d.reset(core)
	routes = make([][]int, p.Servers)
	for len(chosen) < min(size, len(p.Requests)) && !reaches(bound, known) {
		v := p.dearest(routes, chosen)
		chosen = append(chosen, v)
		core.Requests = append(core.Requests, p.Requests[v])
		d.add(core)

		granted := 0.0
		for u, r := range p.Requests {
			if !slices.Contains(chosen, u) {
				granted += r.Prize
			}
		}
		var set int
		set, bound = d.best(granted, p.Quota)
		routes = d.solution(core, set).Routes
		for _, route := range routes {
			for i := range route {
				route[i] = chosen[route[i]]
			}
		}
	}
	return bound, routes
}

// dearest gives the request, outside chosen, that adds most to the cost of the routes.
func (p *Problem) dearest(routes [][]int, chosen []int) int {
	s := p.newSearch(routes, 0)
	dearest, most := -1, -inf
	for v, r := range p.Requests {
		if slices.Contains(chosen, v) {
			continue
		}
		_, _, change := s.insertion(v)
		// Among requests that only add their penalty, the one that is hardest to serve goes first.
		if cost := min(change, r.Penalty) + 1e-9*change; cost > most {
			dearest, most = v, cost
		}
	}
	return dearest
}

// best gives the cheapest set of the requests so far whose prizes, with those granted, meet the quota.
func (d *subsets) best(granted, quota float64) (best int, cost float64) {
	all := 1<<d.n - 1
	cost = inf
	for set, makespan := range d.makespan[len(d.makespan)-1] {
		c := makespan + sum(&d.penalty, all^set)
		if c < cost && Meets(granted+sum(&d.prize, set), quota) {
			best, cost = set, c
		}
	}
	return best, cost
}
