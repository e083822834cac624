package tour

import (
	"cmp"
	"slices"
)

// A reduction is a smaller problem that stands for a metric one. Its optimum plus paid is the
// original's, if that is below the ceiling for which it was made.
type reduction struct {
	Problem
	original *Problem
	members  [][]int // the original requests that each request stands for
	free     []int   // those that wait at the origin from the start
	paid     float64 // the penalties of those that are out of reach
}

// reduce merges requests at one place, and drops those that cannot matter to a solution that
// costs less than ceiling. It gives up, with nil, once more than mostPlaces places are left.
func (p *Problem) reduce(ceiling float64, mostPlaces int) *reduction {
	r := &reduction{Problem: *p, original: p}
	r.Requests = nil
	var open []int
	var freePrize, surePrize float64
	for v, request := range p.Requests {
		switch {
		case request.Release == 0 && p.Time(Origin, v) == 0:
			r.free = append(r.free, v)
			freePrize += request.Prize
		case !p.Away && p.need(v) >= ceiling:
			r.paid += request.Penalty
		default:
			open = append(open, v)
			if request.Penalty == inf {
				surePrize += request.Prize
			}
		}
	}
	r.Quota -= freePrize / (1 - quotaTolerance) // so that Meets allows just as much as before
	if r.Quota < 0 || Meets(freePrize+surePrize, p.Quota) {
		r.Quota = 0
	}

	var places [][]int
	for _, v := range open {
		if p.Requests[v].Penalty == 0 && r.useful(p.Requests[v].Prize) == 0 {
			continue
		}
		i := slices.IndexFunc(places, func(place []int) bool { return p.Time(place[0], v) == 0 })
		switch {
		case i >= 0:
			places[i] = append(places[i], v)
		case len(places) == mostPlaces:
			return nil
		default:
			places = append(places, []int{v})
		}
	}
	for _, place := range places {
		r.merge(place)
	}
	r.Time = func(a, b int) float64 { return p.Time(r.site(a), r.site(b)) }
	return r
}

// merge adds the requests of one place. A request joins another that has the same release, or a
// later one that must be served, since whoever serves that one serves both.
func (r *reduction) merge(place []int) {
	requests := r.original.Requests
	soonest := 0.0 // no server can be there before, so earlier releases are all alike
	if !r.Away {
		soonest = r.original.Time(Origin, place[0])
	}
	slices.SortStableFunc(place, func(a, b int) int { return cmp.Compare(requests[b].Release, requests[a].Release) })
	for i, v := range place {
		last := len(r.Requests) - 1
		if i == 0 || r.Requests[last].Penalty < inf && r.Requests[last].Release > max(requests[v].Release, soonest) {
			r.Requests = append(r.Requests, Request{Release: requests[v].Release})
			r.members = append(r.members, nil)
			last++
		}
		merged := &r.Requests[last]
		merged.Penalty += requests[v].Penalty
		merged.Prize = r.useful(merged.Prize + requests[v].Prize)
		r.members[last] = append(r.members[last], v)
	}
}

// site gives the original problem's name for a site.
func (r *reduction) site(v int) int {
	if v < 0 {
		return v
	}
	return r.members[v][0]
}

// expand turns a solution of the reduction into one of the original problem.
func (r *reduction) expand(s Solution) Solution {
	routes := make([][]int, r.Servers)
	for server, route := range s.Routes {
		for _, v := range route {
			routes[server] = append(routes[server], r.members[v]...)
		}
	}
	routes[0] = append(routes[0], r.free...)
	return r.original.Evaluate(routes)
}

// hopeless reports whether it is plain that no solution costs less than the ceiling.
func (r *reduction) hopeless(ceiling float64) bool {
	prize := 0.0
	for _, request := range r.Requests {
		prize += request.Prize
	}
	return r.paid >= ceiling || !Meets(prize, r.Quota)
}
