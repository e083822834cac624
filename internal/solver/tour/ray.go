package tour

import (
	"cmp"
	"slices"
)

// ray solves the half-line, where a makespan T serves exactly the requests with
// max(2l, r + l) ≤ T: drive out, and serve on the way back. More servers do not help.
// In any other metric space the same figure is a lower bound.
type ray struct {
	// pending holds, by rising need, the requests that a solution with a new request may miss.
	pending []need
	secured float64 // the prizes of the other requests
}

type need struct {
	makespan float64
	Request
}

func (p *Problem) need(v int) float64 {
	l := p.Time(Origin, v)
	return l + max(l, p.Requests[v].Release)
}

// add takes in the requests from first on, and gives the best solution whose makespan
// is at least now. It has no routes.
func (r *ray) add(p *Problem, first int, now float64) Solution {
	byNeed := func(a, b need) int { return cmp.Compare(a.makespan, b.makespan) }
	for v := first; v < len(p.Requests); v++ {
		n, at := need{p.need(v), p.Requests[v]}, len(r.pending)
		if len(p.Requests)-first == 1 {
			at, _ = slices.BinarySearchFunc(r.pending, n, byNeed)
		}
		r.pending = slices.Insert(r.pending, at, n)
	}
	if len(p.Requests)-first > 1 {
		slices.SortStableFunc(r.pending, byNeed)
	}
	for len(r.pending) > 0 && r.pending[0].makespan <= now {
		r.secured += r.pending[0].Prize
		r.pending = r.pending[1:]
	}
	// The quota takes the first so many. Counting up to it avoids a difference of sums, which could cancel.
	required, prize := 0, r.secured
	for ; !Meets(prize, p.Quota); required++ {
		if required == len(r.pending) {
			return Solution{Penalty: inf}
		}
		prize += r.pending[required].Prize
	}
	best, penalty := Solution{Penalty: inf}, 0.0
	for i := len(r.pending) - 1; penalty < inf && i+1 >= required; i-- {
		makespan := now
		if i >= 0 {
			makespan = r.pending[i].makespan
		}
		if makespan+penalty <= best.Cost() && (i+1 == len(r.pending) || makespan < r.pending[i+1].makespan) {
			best = Solution{Makespan: makespan, Penalty: penalty}
		}
		if i < 0 {
			break
		}
		penalty += r.pending[i].Penalty
	}
	return best
}

// A sweep lists the requests of a half-line in the order of the way back.
type sweep []stop

type stop struct {
	request        int
	distance, need float64
}

// route serves all that fits into the makespan. The problem may have grown since the last call.
func (s *sweep) route(p *Problem, makespan float64) (route []int) {
	known := len(*s)
	for v := known; v < len(p.Requests); v++ {
		*s = append(*s, stop{v, p.Time(Origin, v), p.need(v)})
	}
	farFirst := func(a, b stop) int { return cmp.Or(cmp.Compare(b.distance, a.distance), a.request-b.request) }
	slices.SortFunc((*s)[known:], farFirst)
	fresh := slices.Clone((*s)[known:])
	for i, next := range slices.Backward(fresh) { // a merge, from the end
		at, _ := slices.BinarySearchFunc((*s)[:known], next, farFirst)
		copy((*s)[at+i+1:], (*s)[at:known])
		(*s)[at+i], known = next, at
	}
	for _, stop := range *s {
		if stop.need <= makespan {
			route = append(route, stop.request)
		}
	}
	return route
}
