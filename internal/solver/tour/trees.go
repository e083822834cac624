package tour

import (
	"cmp"
	"math/bits"
	"slices"
)

// A layout is a problem laid out flat for the backward search. Its requests are numbered from the
// latest to the earliest, so the late ones of a set are its low bits. The origin is number n.
type layout struct {
	n         int
	request   []int // the problem's own number for each
	time      [maxBackward + 1][maxBackward + 1]float64
	earliest  [maxBackward]float64 // the release, or the time from the origin if that is more
	penalty   [maxBackward]float64
	prize     [maxBackward]float64 // as a share of the quota
	quota     float64              // 1, or 0 if there is none
	mandatory bool                 // every request must be served
}

func newLayout(p *Problem) *layout {
	earliest := func(v int) float64 { return max(p.Requests[v].Release, p.Time(Origin, v)) }
	l := &layout{n: len(p.Requests), request: p.sites(nil)[1:], mandatory: true}
	slices.SortStableFunc(l.request, func(u, v int) int { return cmp.Compare(earliest(v), earliest(u)) })
	times := p.matrix(append(slices.Clone(l.request), Origin))
	for i := range l.n + 1 {
		copy(l.time[i][:], times[i*(l.n+1):][:l.n+1])
	}
	for i, v := range l.request {
		l.earliest[i], l.penalty[i] = earliest(v), p.Requests[v].Penalty
		if p.Quota > 0 {
			l.quota, l.prize[i] = 1, p.useful(p.Requests[v].Prize)/p.Quota
		}
		l.mandatory = l.mandatory && l.penalty[i] == inf
	}
	return l
}

// spare is by how much some prizes exceed the quota.
func (l *layout) spare(prizes float64) float64 { return max(0, prizes-l.quota*(1-quotaTolerance)) }

// trees bounds the cost of a tail's solutions by spanning trees on its open requests.
//
// Take the open requests from the latest down to any one. The server reaches the first of them that
// it serves no sooner than its release, and then follows a path through the others to the tail. That
// path is a spanning tree, and prices on degrees make the least tree more like a path (Held and Karp 1970).
// A quota enters as a price on each prize that is forgone. Any prices give a bound.
type trees struct {
	*layout
	price      [maxBackward][maxBackward]float64 // price[k] is for the sets whose earliest request is k
	prizePrice float64
	index      map[uint64]int32 // of each set in sets
	sets       []spanned
	steps      int
}

// spanned is what is known of a set of requests. Many tails share a set.
type spanned struct {
	members        uint64
	span           float64
	penalty, prize float64 // of all its requests
	later          int32   // the set without its earliest request, in sets
}

// reset starts on a problem. known is the cost of some solution, and steers the prices. If it is
// infinite, they are 0.
func (t *trees) reset(l *layout, known float64) {
	*t = trees{layout: l, index: map[uint64]int32{0: 0}, sets: append(t.sets[:0], spanned{})}
	if known == inf {
		return
	}
	if l.quota > 0 {
		t.prizePrice = 1.5 * known // a prize at the margin costs more than the mean one
	}
	// price[k] suits a path home through the requests up to k. Its ascent starts from price[k-1].
	first, skip, price := []float64{0}, []float64{0}, []float64{0}
	for k := range l.n {
		first, skip, price = append(first, l.earliest[k]), append(skip, t.skip(k)), append(price, 0)
		d := l.fromOrigin(k + 1)
		value := oneTree(d, first, skip, price, make([]float64, k+2))
		ascend(d, first, skip, price, 60, 1.15*value)
		copy(t.price[k][:], price[1:])
	}
}

// fromOrigin gives the times between the origin and the n latest requests, in that order, row after row.
func (l *layout) fromOrigin(n int) []float64 {
	d := make([]float64, 0, (n+1)*(n+1))
	row := func(v int) {
		d = append(d, l.time[v][l.n])
		d = append(d, l.time[v][:n]...)
	}
	row(l.n)
	for v := range n {
		row(v)
	}
	return d
}

// skip is what a tree pays to leave out a request.
func (t *trees) skip(v int) float64 { return t.penalty[v] + t.prizePrice*t.prize[v] }

// bound sets a tail's bound and rank, and gives the steps that it took. It stops at the ceiling.
func (t *trees) bound(of *tail, ceiling float64) (steps int) {
	t.steps = 0
	time, reach := &t.time[of.first], of.length+t.earliest[of.first]
	for i := t.find(of.open); i > 0 && reach < ceiling; i = t.sets[i].later {
		set := &t.sets[i]
		t.steps++
		servesNone := inf
		if t.quota == 0 || set.prize <= of.spare {
			servesNone = of.cost + set.penalty
		}
		// The path's last edge joins the tail. Most sets cannot raise reach, and their first few requests show it.
		price, servesSome := &t.price[bits.Len64(set.members)-1], inf
		rest := of.length + set.span - t.prizePrice*of.spare
		for members := set.members; members != 0 && servesSome > reach; members &= members - 1 {
			v := bits.TrailingZeros64(members)
			servesSome = min(servesSome, rest+time[v]+price[v])
		}
		reach = max(reach, min(servesSome, servesNone))
	}
	of.bound = max(of.bound, of.cost, reach)
	of.rank = of.bound + reach/4 // many tails have the same bound, and those with slack are the safest
	return t.steps
}

// promising gives the open requests that may come just before a tail in a solution that costs less
// than ceiling. It needs only the tail's own trees, and so spares most of the new ones.
func (t *trees) promising(of *tail, ceiling float64) uint64 {
	time, left := &t.time[of.first], of.open
	for i := t.find(of.open); i > 0; i = t.sets[i].later {
		set := &t.sets[i]
		price := &t.price[bits.Len64(set.members)-1]
		rest := of.length + set.span - t.prizePrice*of.spare
		for members := set.members & left; members != 0; members &= members - 1 {
			if v := bits.TrailingZeros64(members); !cheaper(rest+time[v]+price[v], ceiling) {
				left &^= 1 << v
			}
		}
	}
	return left
}

// find gives a set's place in sets, and spans it if it is new.
func (t *trees) find(set uint64) int32 {
	if i, ok := t.index[set]; ok {
		return i
	}
	earliest := bits.Len64(set) - 1
	later := t.find(set &^ (1 << earliest))
	t.sets = append(t.sets, spanned{
		members: set, span: t.span(set, &t.price[earliest]), later: later,
		penalty: t.sets[later].penalty + t.penalty[earliest], prize: t.sets[later].prize + t.prize[earliest],
	})
	t.index[set] = int32(len(t.sets) - 1)
	return t.index[set]
}

// span bounds the time at which a path that serves some of a set is done, plus the penalties of the
// rest, less the price of its last stop. It is Prim's algorithm, from a root on which each request
// may hang for its penalty. The path itself hangs there for nothing, which at best saves the dearest edge.
func (t *trees) span(set uint64, price *[maxBackward]float64) float64 {
	var member [maxBackward]int
	var cost [maxBackward]float64
	n, start, total := 0, inf, 0.0
	for ; set != 0; set &= set - 1 {
		v := bits.TrailingZeros64(set)
		member[n], cost[n] = v, t.skip(v)+2*price[v]
		start = min(start, t.earliest[v]+price[v])
		total -= 2 * price[v]
		n++
	}
	t.steps += n * n / 4
	dearest := slices.Min(cost[:n])
	for next := slices.Index(cost[:n], dearest); n > 1; {
		time, own := &t.time[member[next]], price[member[next]]
		n--
		member[next], cost[next] = member[n], cost[n]
		least := inf
		next = 0
		for i, v := range member[:n] {
			c := min(cost[i], time[v]+own+price[v])
			cost[i] = c
			if c < least {
				next, least = i, c
			}
		}
		total += min(least, dearest)
		dearest = max(least, dearest)
	}
	return start + total
}
