package tour

import (
	"cmp"
	"math"
	"slices"
)

// Improve gives a feasible solution, if there is one, that is no worse than the given
// routes. It is a local search on the true cost. Its effort goes with the number of
// requests that are fresh since those routes were made.
func (p *Problem) Improve(routes [][]int, fresh int) Solution {
	given := p.Evaluate(routes)
	s := p.newSearch(routes, 200_000+20*fresh*len(p.Requests))
	s.complete()
	for range 2 {
		s.shortenAll(min(30*fresh, 20_000))
		if !s.descend() {
			break
		}
	}
	if found := p.Evaluate(s.sites()); found.Cost() <= given.Cost() {
		return found
	}
	return given
}

type search struct {
	*Problem
	routes []profile
	on     []int // each request's server, or -1
	prize  float64
	budget int // steps that are left
}

func (p *Problem) newSearch(routes [][]int, budget int) *search {
	s := &search{Problem: p, routes: make([]profile, len(routes)), on: make([]int, len(p.Requests)), budget: budget}
	s.load(routes)
	return s
}

// load replaces all the routes.
func (s *search) load(routes [][]int) {
	s.prize = 0
	for v := range s.on {
		s.on[v] = -1
	}
	for server, route := range routes {
		s.routes[server].sites = nil
		s.set(server, slices.Clone(route))
	}
}

// sites gives each server's route. The search never changes a route in place.
func (s *search) sites() [][]int {
	routes := make([][]int, len(s.routes))
	for server := range routes {
		routes[server] = s.routes[server].sites
	}
	return routes
}

// A profile lets a change to a route be priced in constant time. Gap i lies before sites[i].
// A server that enters the site after gap i at time t is home at max(t + rest[i], late[i]).
type profile struct {
	sites                  []int
	leave, leg, rest, late []float64 // for each gap
	finish, length         float64
}

func (s *search) ends(server, gap int) (a, b int) {
	a, b = s.start(server), Origin
	if sites := s.routes[server].sites; gap < len(sites) {
		b = sites[gap]
	}
	if gap > 0 {
		a = s.routes[server].sites[gap-1]
	}
	return a, b
}

func (s *search) set(server int, sites []int) {
	r, n := &s.routes[server], len(sites)
	for _, v := range r.sites {
		s.on[v], s.prize = -1, s.prize-s.useful(s.Requests[v].Prize)
	}
	r.sites = sites
	for _, column := range []*[]float64{&r.leave, &r.leg, &r.rest, &r.late} {
		*column = slices.Grow((*column)[:0], n+1)[:n+1]
	}
	r.leave[0], r.rest[n], r.late[n] = 0, 0, 0
	for gap := range r.leg {
		r.leg[gap] = s.Time(s.ends(server, gap))
	}
	for i, v := range sites {
		s.on[v], s.prize = server, s.prize+s.useful(s.Requests[v].Prize)
		r.leave[i+1] = max(r.leave[i]+r.leg[i], s.Requests[v].Release)
	}
	for i, v := range slices.Backward(sites) {
		r.rest[i] = r.rest[i+1] + r.leg[i+1]
		r.late[i] = max(r.late[i+1], s.Requests[v].Release+r.rest[i])
	}
	r.finish, r.length = r.leave[n]+r.leg[n], r.leg[0]+r.rest[0]
	s.budget -= n + 1
}

// price gives a function for the change in cost if a server's finish and length became
// others. A makespan has wide plateaus, so every finish and length also counts a little.
func (s *search) price(server int) func(finish, length float64) float64 {
	others, r := 0.0, &s.routes[server]
	for i := range s.routes {
		if i != server {
			others = max(others, s.routes[i].finish)
		}
	}
	was := max(others, r.finish) + 1e-6*(r.finish+r.length)
	return func(finish, length float64) float64 { return max(others, finish) + 1e-6*(finish+length) - was }
}

func (s *search) gains(server int, change float64) bool {
	return change < -1e-12*s.routes[server].finish
}

// insertion finds the cheapest place for a request that is on no route.
func (s *search) insertion(v int) (server, gap int, change float64) {
	change = inf
	for i := range s.routes {
		r, price, in := &s.routes[i], s.price(i), s.Time(s.start(i), v)
		for g := range r.leg {
			_, b := s.ends(i, g)
			out := s.Time(v, b)
			finish := max(max(r.leave[g]+in, s.Requests[v].Release)+out+r.rest[g], r.late[g])
			if c := price(finish, r.length+in+out-r.leg[g]); c < change {
				server, gap, change = i, g, c
			}
			in = out
		}
		s.budget -= len(r.leg)
	}
	return server, gap, change
}

func (s *search) insert(server, gap, v int) {
	s.set(server, slices.Insert(slices.Clone(s.routes[server].sites), gap, v))
}

// complete adds what must be served, what pays at once, and then the best prizes for their cost.
func (s *search) complete() {
	type offer struct {
		request int
		rate    float64
	}
	var offers []offer
	for v, r := range s.Requests {
		if s.on[v] >= 0 {
			continue
		}
		if server, gap, change := s.insertion(v); change < r.Penalty {
			s.insert(server, gap, v)
		} else if r.Prize > 0 {
			offers = append(offers, offer{v, (change - r.Penalty) / r.Prize})
		}
	}
	for len(offers) > 0 && !Meets(max(0, s.prize), s.Quota) {
		slices.SortStableFunc(offers, func(a, b offer) int { return cmp.Compare(a.rate, b.rate) })
		server, gap, _ := s.insertion(offers[0].request)
		s.insert(server, gap, offers[0].request)
		offers = offers[1:]
		for i := range offers[:min(len(offers), 50)] {
			_, _, change := s.insertion(offers[i].request)
			r := s.Requests[offers[i].request]
			offers[i].rate = (change - r.Penalty) / r.Prize
		}
	}
}

func (s *search) shortenAll(kicks int) {
	for server := range s.routes {
		r := &s.routes[server]
		if r.finish > 1.5*r.length && s.budget < len(r.sites)*len(r.sites) {
			continue // release dates, not length, decide this route
		}
		shorter := s.shorten(server, r.sites, min(kicks, 30*len(r.sites)))
		for range 2 {
			if s.finish(server, shorter) < r.finish {
				s.set(server, slices.Clone(shorter))
			}
			slices.Reverse(shorter)
		}
	}
}

// descend makes moves until none gains or the budget is spent, and reports whether it made one.
func (s *search) descend() (moved bool) {
	for again := true; again && s.budget > 0; moved = moved || again {
		again = false
		for v := len(s.Requests) - 1; v >= 0 && s.budget > 0; v-- { // the latest first
			again = s.relocate(v) || again
		}
		for server := range s.routes {
			for i := 0; i < len(s.routes[server].sites) && s.budget > 0; i++ {
				again = s.reverseOrDrop(server, i) || again
			}
		}
	}
	return moved
}

// relocate gives a request its best place, which may be on no route.
func (s *search) relocate(v int) bool {
	from, request := s.on[v], s.Requests[v]
	if from < 0 {
		server, gap, change := s.insertion(v)
		if !s.gains(server, change-request.Penalty) {
			return false
		}
		s.insert(server, gap, v)
		return true
	}
	r, price := &s.routes[from], s.price(from)
	sites, tolerance := r.sites, -1e-12*r.finish
	s.set(from, slices.DeleteFunc(slices.Clone(sites), func(u int) bool { return u == v }))
	removal := price(r.finish, r.length)
	server, gap, change := s.insertion(v)
	switch {
	case request.Penalty < change && removal+request.Penalty < tolerance && Meets(max(0, s.prize), s.Quota):
	case removal+change < tolerance:
		s.insert(server, gap, v)
	default:
		s.set(from, sites)
		return false
	}
	return true
}

// reverseOrDrop tries each stretch that starts at position i: backwards, or not at all.
func (s *search) reverseOrDrop(server, i int) bool {
	r, price := &s.routes[server], s.price(server)
	before, first := s.ends(server, i)
	var inside, late, penalty, prize float64 // of the stretch; late is for it backwards
	s.budget -= 3 * (len(r.sites) - i)
	for j := i; j < len(r.sites); j++ {
		last, after := s.ends(server, j+1)
		if j > i {
			inside += r.leg[j]
		}
		request := s.Requests[last]
		late, penalty, prize = max(late, request.Release+inside), penalty+request.Penalty, prize+s.useful(request.Prize)
		outside := r.length - r.leg[i] - inside - r.leg[j+1]
		home := func(t float64) float64 { return max(t+r.rest[j+1], r.late[j+1]) }

		in, out := s.Time(before, last), s.Time(first, after)
		if s.gains(server, price(home(max(r.leave[i]+in+inside, late)+out), outside+in+inside+out)) {
			sites := slices.Clone(r.sites)
			slices.Reverse(sites[i : j+1])
			s.set(server, sites)
			return true
		}
		if math.IsInf(penalty, 1) || !Meets(max(0, s.prize-prize), s.Quota) {
			continue
		}
		if across := s.Time(before, after); s.gains(server, price(home(r.leave[i]+across), outside+across)+penalty) {
			s.set(server, slices.Delete(slices.Clone(r.sites), i, j+1))
			return true
		}
	}
	return false
}
