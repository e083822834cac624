package tour

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

// rebuild improves a solution by ruin and recreate: it takes a few requests off their routes, or
// forces a few on, and repairs the rest by local search. It stops at a cost that reaches bound.
func (p *Problem) rebuild(best Solution, bound float64) Solution {
	n := len(p.Requests)
	effort := min(20_000*n, 3_000_000)
	r := rand.New(rand.NewPCG(1, 1)) // a solver's answer depends on its problem alone
	s, current := p.newSearch(best.Routes, effort), best
	for s.budget > 0 && !reaches(bound, best.Cost()) {
		s.ruin(r)
		s.complete()
		s.descend()
		found := p.Evaluate(s.sites())
		if cheaper(found.Cost(), best.Cost()) {
			best = found
		}
		// To leave a local optimum it accepts a worse solution, by less and less.
		if found.Cost() <= best.Cost()*(1+0.1*float64(s.budget)/float64(effort)) {
			current = found
		}
		s.load(current.Routes)
	}
	return best
}

// ruin takes off the requests near a random one, or else a random few. Then it puts them on again
// in random order: those that must be served, and half the time the others too.
func (s *search) ruin(r *rand.Rand) {
	n := len(s.Requests)
	picked := r.Perm(n)
	if r.IntN(3) > 0 {
		times := make([]float64, n)
		for v := range times {
			times[v] = s.Time(picked[0], v)
		}
		slices.SortStableFunc(picked, func(a, b int) int { return cmp.Compare(times[a], times[b]) })
	}
	picked = picked[:1+r.IntN(min(n, 12))]
	s.budget -= 10 * n

	routes := s.sites()
	force := r.IntN(2) == 0
	afresh := force && r.IntN(8) == 0 && s.Quota > 0 // a quota may be met best somewhere else
	for server, route := range routes {
		routes[server] = slices.DeleteFunc(slices.Clone(route), func(v int) bool { return afresh || slices.Contains(picked, v) })
	}
	s.load(routes)
	r.Shuffle(len(picked), func(i, j int) { picked[i], picked[j] = picked[j], picked[i] })
	for _, v := range picked {
		if force || s.Requests[v].Penalty == inf {
			server, gap, _ := s.insertion(v)
			s.insert(server, gap, v)
		}
	}
}
