package tours

import (
	"cmp"
	"math"
	"slices"

	"github.com/hindsight/hindsight/sim/routing"
)

// The search for a group is exact while at most maxPending requests are pending. Beyond
// that it is exact over the maxNearest nearest, and tries one chain of nearest neighbours.
const (
	maxPending = 8
	maxNearest = 5
	maxChain   = 100
)

// groupSearch looks for Q and a good route through Q ∪ {k} (Lu 2013, Definition 2).
//
// A route is good if, whichever of its requests are covered, the rest can be split among
// those at a length of at most factor times the penalties of the rest. The best split cuts
// the longest leg between two covered requests. So it is enough to check every stretch at
// either end, and every stretch between two requests less its longest leg.
type groupSearch struct {
	fleet  *routing.Fleet
	time   func(a, b int) float64
	factor float64 // √ln n

	visited []int  // V
	path    []stop // the route being tried
}

// A stop is a request on a route.
type stop struct {
	request    int
	leg, worth float64 // from the stop before; factor times its penalty
	gap        float64 // to V
	anchor     int     // the nearest of V
}

func (s *groupSearch) stop(k int) stop {
	at := stop{request: k, worth: s.factor * s.fleet.Request(k).Penalty, gap: math.Inf(1)}
	for _, v := range s.visited {
		if t := s.time(k, v); t < at.gap {
			at.gap, at.anchor = t, v
		}
	}
	return at
}

// find gives a group for request k, if it finds one. exact is false if it may have missed one.
func (s *groupSearch) find(k int, pending, visited []int) (g group, found, exact bool) {
	s.visited, s.path = visited, s.path[:0]
	exact = len(pending) <= maxPending
	near, depth := pending, len(pending)
	if !exact {
		near, depth = s.nearest(k, pending), maxNearest
	}
	stops := []stop{s.stop(k)}
	for _, q := range near[:depth] {
		stops = append(stops, s.stop(q))
	}
	found = s.extend(stops, 0) || !exact && s.chain(stops[0], near)
	if found {
		door := slices.MinFunc(s.path, func(a, b stop) int { return cmp.Compare(a.gap, b.gap) })
		g = group{door: door.request, anchor: door.anchor}
		for _, at := range s.path {
			g.path = append(g.path, at.request)
		}
	}
	return g, found, exact || found
}

// nearest gives at most maxChain of the pending requests, by their distance from k.
func (s *groupSearch) nearest(k int, pending []int) []int {
	near := slices.Clone(pending)
	times := make(map[int]float64, len(near))
	for _, q := range near {
		times[q] = s.time(k, q)
	}
	slices.SortStableFunc(near, func(a, b int) int { return cmp.Compare(times[a], times[b]) })
	return near[:min(len(near), maxChain)]
}

// extend tries every way to go on with the stops that are not used. The first stop is k,
// and a route counts only once it holds that.
func (s *groupSearch) extend(stops []stop, used uint) bool {
	for i, at := range stops {
		if used>>i&1 == 1 {
			continue
		}
		now := used | 1<<i
		holdsK := now&1 == 1
		if s.push(at) && (holdsK && s.pays() || s.extend(stops, now)) {
			return true
		}
		s.path = s.path[:len(s.path)-1]
	}
	return false
}

// chain goes from first to the nearest of the rest, again and again, until the route pays or is not good.
func (s *groupSearch) chain(first stop, rest []int) bool {
	for ok := s.push(first); ok && len(rest) > 0; {
		last := s.path[len(s.path)-1].request
		next := slices.MinFunc(rest, func(a, b int) int { return cmp.Compare(s.time(last, a), s.time(last, b)) })
		rest = slices.DeleteFunc(rest, func(q int) bool { return q == next })
		ok = s.push(s.stop(next))
		if ok && s.pays() {
			return true
		}
	}
	return false
}

// push appends a stop, and reports whether the stretches that end at it are good.
func (s *groupSearch) push(at stop) bool {
	if n := len(s.path); n > 0 {
		at.leg = s.time(s.path[n-1].request, at.request)
	}
	s.path = append(s.path, at)
	var length, longest, worth float64
	for i := len(s.path) - 1; i > 0; i-- {
		length, longest = length+s.path[i].leg, max(longest, s.path[i].leg)
		if length-longest > worth {
			return false
		}
		worth += s.path[i-1].worth
	}
	return length <= worth
}

// pays checks the stretches at the far end, and then the condition for accepting.
func (s *groupSearch) pays() bool {
	length, worth, gap := 0.0, 0.0, math.Inf(1)
	for _, at := range slices.Backward(s.path) {
		length += at.leg
		worth += at.worth
		gap = min(gap, at.gap)
		if length > worth {
			return false
		}
	}
	return length+gap <= worth
}
