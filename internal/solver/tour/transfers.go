package tour

import "slices"

// sweep tries for each request the moves that change who serves it, and reports whether it made one.
func (s *repair) sweep() (moved bool) {
	for v := len(s.Requests) - 1; v >= 0 && s.budget > 0; v-- { // the latest first
		var gained bool
		if s.on[v] < 0 {
			gained = s.add(v)
		} else {
			gained = s.drop(v) || len(s.routes) > 1 && (s.handOver(v) || s.swapTails(v))
		}
		moved = moved || gained
	}
	s.budget -= mostNeighbours * len(s.Requests)
	return moved
}

// change is that in cost, if two servers' routes took these lengths. The two may be one.
// A makespan has wide plateaus, so every length also counts a little.
func (s *repair) change(a int, lengthA float64, b int, lengthB float64) float64 {
	before, after, longer := 0.0, 0.0, 0.0
	for server := range s.routes {
		was := s.routes[server].length
		length := was
		switch server {
		case a:
			length = lengthA
		case b:
			length = lengthB
		}
		before, after = max(before, was), max(after, length)
		longer += length - was
	}
	return after - before + 2e-6*longer
}

// gapsNear tries the gaps beside a request's neighbours and at the ends of the routes, on every
// route but its own, with the length that the route would have with the request there.
func (s *repair) gapsNear(v int, try func(server, gap int, length float64)) {
	offer := func(server, gap int, known float64, other int) {
		r := &s.routes[server]
		try(server, gap, r.length+known+s.Time(v, other)-r.leg[gap])
	}
	for _, x := range s.near[v] {
		if server := s.on[x.site]; server >= 0 && server != s.on[v] {
			gap := s.at[x.site]
			before, _ := s.ends(server, gap)
			_, after := s.ends(server, gap+1)
			offer(server, gap, x.time, before)
			offer(server, gap+1, x.time, after)
		}
	}
	home := s.Time(v, Origin)
	for server := range s.routes {
		if server != s.on[v] {
			end := len(s.routes[server].sites)
			start, first := s.ends(server, 0)
			last, _ := s.ends(server, end)
			offer(server, 0, s.Time(start, v), first)
			offer(server, end, home, last)
		}
	}
}

// add puts a request on a route, if that costs less than its penalty.
func (s *repair) add(v int) bool {
	to, at, least := 0, 0, inf
	s.gapsNear(v, func(server, gap int, length float64) {
		if change := s.change(server, length, server, length); change < least {
			to, at, least = server, gap, change
		}
	})
	if !s.gains(to, least-s.Requests[v].Penalty) {
		return false
	}
	s.replace(to, slices.Insert(slices.Clone(s.routes[to].sites), at, v), v)
	return true
}

// drop leaves out a stretch that starts at a request, if that saves more than its penalties.
func (s *repair) drop(v int) bool {
	server, i := s.on[v], s.at[v]
	r := &s.routes[server]
	before, _ := s.ends(server, i)
	saved, penalty, prize := r.leg[i], 0.0, 0.0
	for j := i; j < len(r.sites); j++ {
		last, after := s.ends(server, j+1)
		saved += r.leg[j+1]
		penalty += s.Requests[last].Penalty
		prize += s.useful(s.Requests[last].Prize)
		if penalty > 2*saved || !Meets(max(0, s.prize-prize), s.Quota) {
			break // a stretch that starts later is a better bet
		}
		if penalty >= saved {
			continue
		}
		length := r.length - saved + s.Time(before, after)
		if s.gains(server, s.change(server, length, server, length)+penalty) {
			s.replace(server, slices.Concat(r.sites[:i], r.sites[j+1:]), before, after)
			return true
		}
	}
	return false
}

// handOver moves a request to another server, if that gains.
func (s *repair) handOver(v int) bool {
	from, i := s.on[v], s.at[v]
	r := &s.routes[from]
	before, _ := s.ends(from, i)
	_, after := s.ends(from, i+1)
	without := r.length - r.leg[i] - r.leg[i+1] + s.Time(before, after)
	to, at, least := 0, 0, inf
	s.gapsNear(v, func(server, gap int, length float64) {
		if change := s.change(from, without, server, length); change < least {
			to, at, least = server, gap, change
		}
	})
	if !s.gains(from, least) {
		return false
	}
	s.replace(from, slices.Concat(r.sites[:i], r.sites[i+1:]), before, after)
	s.replace(to, slices.Insert(slices.Clone(s.routes[to].sites), at, v), v)
	return true
}

// swapTails lets a server go on from a request to a neighbour on another route, and follow that
// route home, while the other server takes over the rest of this one (2-opt*), if that gains.
func (s *repair) swapTails(v int) bool {
	a, i := s.on[v], s.at[v]+1
	for _, x := range s.near[v] {
		b, j := s.on[x.site], s.at[x.site]
		if b < 0 || b == a {
			continue
		}
		ours, theirs := &s.routes[a], &s.routes[b]
		_, after := s.ends(a, i)
		before, _ := s.ends(b, j)
		lengthA := ours.leave[i] + x.time + theirs.rest[j]
		lengthB := theirs.leave[j] + s.Time(before, after) + ours.rest[i]
		if !s.gains(a, s.change(a, lengthA, b, lengthB)) {
			continue
		}
		routeA := slices.Concat(ours.sites[:i], theirs.sites[j:])
		routeB := slices.Concat(theirs.sites[:j], ours.sites[i:])
		s.set(b, nil) // a request is never on two routes
		s.replace(a, routeA, v)
		s.replace(b, routeB, before, after)
		return true
	}
	return false
}
