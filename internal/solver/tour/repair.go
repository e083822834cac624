package tour

import (
	"math/rand/v2"
	"slices"
)

// A repair is a local search among near neighbours, on routes that were good before a few requests
// came. There are no release dates, so a route's finish is its length.
type repair struct {
	*search
	near    []neighbours
	at      []int // each request's position on its route
	changed []int // the requests around which the routes have changed since they were shortened
	random  *rand.Rand
	memo    *memo
}

// The effort of the iterated local search: its kicks on each route for an added request, and the
// neighbours that a move tries. For the same time, more kicks gain more than more neighbours do.
const (
	kicksPerRequest = 30
	triedNeighbours = 6
)

// repair gives a feasible solution, if there is one, from routes that leave out the added requests.
func (r *Replanner) repair(p *Problem, routes [][]int, added []int) Solution {
	n := len(p.Requests)
	s := &repair{search: p.newSearch(routes, 0), near: r.neighbourhood.near, at: make([]int, n), random: rand.New(rand.NewPCG(r.plans, 1))}
	s.changed = slices.Clone(added)
	s.memo = &r.memo
	for v, request := range p.Requests {
		if s.on[v] >= 0 || request.Penalty < inf && !slices.Contains(added, v) {
			continue
		}
		if server, gap, change := s.insertion(v); change < request.Penalty {
			s.insert(server, gap, v)
		}
	}
	if !Meets(max(0, s.prize), s.Quota) {
		s.complete()
	}
	for server := range s.routes {
		s.locate(server)
	}
	s.budget = 2000 * n
	s.shortenChanged(kicksPerRequest * min(max(len(added), 1), 20))
	for s.budget > 0 && s.sweep() {
		s.shortenChanged(0)
	}
	return p.Evaluate(s.sites())
}

// locate notes where each request of a route lies.
func (s *repair) locate(server int) {
	for i, v := range s.routes[server].sites {
		s.at[v] = i
	}
}

// replace gives a server another route, which differs around the given sites.
func (s *repair) replace(server int, route []int, around ...int) {
	s.set(server, route)
	s.locate(server)
	for _, v := range around {
		if v >= 0 {
			s.changed = append(s.changed, v)
		}
	}
}

// shortenChanged reorders each route for length, from its ends and from where it has changed.
func (s *repair) shortenChanged(kicks int) {
	for server := range s.routes {
		r := &s.routes[server]
		var changed []int
		for _, v := range s.changed {
			if s.on[v] == server {
				changed = append(changed, s.at[v])
			}
		}
		if kicks == 0 && changed == nil {
			continue
		}
		shorter := s.shortenNear(server, changed, kicks)
		if !slices.Equal(shorter, r.sites) && s.finish(server, shorter) < r.finish {
			s.replace(server, shorter)
		}
	}
	s.changed = s.changed[:0]
}

// shortenNear is shorten without a table of all pairs. It starts from the changed positions.
func (s *repair) shortenNear(server int, changed []int, kicks int) []int {
	r := &s.routes[server]
	if len(r.sites) < minKept {
		return s.shorten(server, r.sites, kicks)
	}
	c := s.newCycle(server, r.sites)
	c.tiny = 1e-11 * r.length
	start := int32(c.n - 1)
	c.deep = true
	c.memo = s.memo
	c.memo.reset(func(a, b int32) float64 {
		if s.Away && min(a, b) == 0 && max(a, b) == start {
			return -2 * r.length // no move can gain enough to part the two ends
		}
		return s.Time(c.sites[a], c.sites[b])
	})

	number := slices.Repeat([]int32{-1}, len(s.Requests))
	for i, v := range r.sites {
		number[v] = int32(i + 1)
	}
	lists := make(neighbours, 0, mostNeighbours*len(r.sites))
	for i, v := range r.sites {
		first := len(lists)
		lists = s.near[v].renumbered(lists, number)
		if len(lists)-first >= 3 { // with fewer on this route, the cycle finds its own
			c.near[i+1] = lists[first:min(len(lists), first+triedNeighbours)]
		}
	}

	var centres []int32
	c.wake(0, 1, start)
	for _, i := range changed {
		v := int32(i + 1)
		c.wake(c.next(v, false), v, c.next(v, true))
		centres = append(centres, v)
	}
	c.descend()
	c.iterate(kicks, s.random, centres)
	return c.route(s.Away)
}
