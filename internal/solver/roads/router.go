package roads

import (
	"math"
	"slices"
)

const (
	focusedSearches = 4 // to and from each of two junctions
	recentSearches  = 4
	routerBytes     = 1 << 17 // for the router itself, and for what the allocator adds to its slices

	firstCredit = 64 // steps, which answer a near pair with no aimed search
	aimedCost   = 2  // steps of a plain search that take as long as reaching one junction in an aimed search
)

// A Router answers one goroutine's queries.
type Router struct {
	network *Network

	// With a table.
	row    []float64 // the last one used
	rowTo  int32     // that row's junction, or -1
	filler search

	// Without a table.
	focus   [2]int32 // -1 for none
	focused [2]struct{ to, from search }
	recent  [recentSearches]*search // backward searches, with the last one used first
	aimed   *aimed

	detour detour
}

// NewRouter returns a router, which takes its memory only as queries need it.
func (n *Network) NewRouter() *Router {
	return &Router{network: n, rowTo: -1, focus: [2]int32{-1, -1}}
}

// Time gives the shortest time between two junctions.
func (r *Router) Time(from, to int32) float64 {
	if to == r.rowTo {
		return r.row[from]
	}
	return r.find(from, to, math.MaxFloat64)
}

// Within gives the shortest time if it is at most the limit. Otherwise it gives that time or +Inf. It is fastest when
// successive calls share their destination.
func (r *Router) Within(from, to int32, limit float64) float64 {
	if to == r.rowTo {
		return r.row[from]
	}
	return r.find(from, to, limit)
}

// Focus is a hint that many queries to and from two junctions follow. It never changes a result.
func (r *Router) Focus(a, b int32) {
	if a == r.focus[1] || b == r.focus[0] { // keep the searches of a junction that stays in focus
		a, b = b, a
	}
	r.focus = [2]int32{a, b}
}

func (r *Router) find(from, to int32, limit float64) float64 {
	n := r.network
	if n.Tabled() {
		return r.timesTo(to)[from]
	}
	if from == to {
		return 0
	}
	if limit < 0 {
		return math.Inf(1)
	}
	limitTicks := int64(min(limit/n.tick, 1<<53)) // no time has more ticks
	ticks := r.ticksWithin(from, to, limitTicks)
	if ticks > limitTicks {
		return math.Inf(1)
	}
	return float64(ticks) * n.tick
}

func (r *Router) timesTo(to int32) []float64 {
	r.row, r.rowTo = r.network.table.timesTo(to, &r.filler), to
	return r.row
}

// ticksWithin chooses between two searches. A plain one serves all queries that share its source, but covers most of
// the map to reach a far junction. An aimed one is short, but serves one pair. Nobody knows how many queries will
// follow, so as in ski rental, the plain search may spend what the aimed ones have spent in its place.
func (r *Router) ticksWithin(from, to int32, limit int64) int64 {
	plain, target := r.searchFor(from, to)
	for plain.credit > 0 && !plain.decided(target, limit) {
		plain.step()
		plain.credit--
	}
	if plain.decided(target, limit) {
		return plain.ticks[target]
	}
	ticks := r.aimedSearch().within(from, to, limit)
	plain.credit += aimedCost * len(r.aimed.reached)
	return ticks
}

// searchFor gives the plain search whose source is one end of a pair, and the other end.
func (r *Router) searchFor(from, to int32) (plain *search, target int32) {
	if i := slices.Index(r.focus[:], to); i >= 0 {
		return resume(&r.focused[i].to, &r.network.in, to), from
	}
	if i := slices.Index(r.focus[:], from); i >= 0 {
		return resume(&r.focused[i].from, &r.network.out, from), to
	}
	return resume(r.recentSearch(to), &r.network.in, to), from
}

// recentSearch gives the search kept for a destination, or else the one that has been unused for longest.
func (r *Router) recentSearch(to int32) *search {
	i := 0
	for i < len(r.recent)-1 && r.recent[i] != nil && r.recent[i].source != to {
		i++
	}
	s := r.recent[i]
	if s == nil {
		s = new(search)
	}
	for ; i > 0; i-- {
		r.recent[i] = r.recent[i-1]
	}
	r.recent[0] = s
	return s
}

// resume begins a search anew, unless it has this source already.
func resume(s *search, g *graph, source int32) *search {
	if s.graph != g || s.source != source {
		s.begin(g, source)
		s.credit = firstCredit
	}
	return s
}

func (r *Router) aimedSearch() *aimed {
	if r.aimed == nil {
		r.aimed = newAimed(r.network)
	}
	return r.aimed
}
