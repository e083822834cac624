package tour

import "slices"

// groups bounds a metric problem by the exact optimum of a coarser one, with a request for each
// group of near requests. A server crosses a group in no time, and one visit serves all of it.
// That loses little where requests crowd, which is where walks can cheat most.
func (d *subsets) groups(p *Problem) float64 {
	group, count := p.cluster(quickExact)
	coarse := &Problem{Servers: p.Servers, Quota: p.Quota}
	coarse.Requests = slices.Repeat([]Request{{Release: inf}}, count)
	sure := make([]float64, count) // the latest release among those that must be served
	var time [quickExact + 1][quickExact + 1]float64
	for a := range count + 1 {
		for b := range a {
			time[a][b], time[b][a] = inf, inf
		}
	}
	lower := func(a, b int, t float64) {
		t = min(t, time[a+1][b+1])
		time[a+1][b+1], time[b+1][a+1] = t, t
	}
	for v, r := range p.Requests {
		g := group[v]
		merged := &coarse.Requests[g]
		merged.Release = min(merged.Release, r.Release)
		merged.Penalty += r.Penalty
		merged.Prize += r.Prize
		if r.Penalty == inf {
			sure[g] = max(sure[g], r.Release)
		}
		lower(Origin, g, p.Time(Origin, v))
		for u := range v {
			lower(group[u], g, p.Time(u, v))
		}
	}
	for g, release := range sure {
		coarse.Requests[g].Release = max(coarse.Requests[g].Release, release)
	}

	// A route may come back to a group, so the coarse times must allow for every detour.
	for via := range count + 1 {
		for a := range count + 1 {
			for b := range count + 1 {
				time[a][b] = min(time[a][b], time[a][via]+time[via][b])
			}
		}
	}
	coarse.Time = func(a, b int) float64 { return time[a+1][b+1] }
	best := d.solve(coarse)
	return best.Cost()
}

// cluster gives each request's group. Each new group forms around the request that is farthest
// from the centres so far.
func (p *Problem) cluster(most int) (group []int, count int) {
	group = make([]int, len(p.Requests))
	distance := slices.Repeat([]float64{inf}, len(p.Requests))
	for ; count < min(most, len(group)) && slices.Max(distance) > 0; count++ {
		centre := slices.Index(distance, slices.Max(distance))
		for v := range group {
			if t := p.Time(centre, v); t < distance[v] {
				group[v], distance[v] = count, t
			}
		}
	}
	return group, count
}
