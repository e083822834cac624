package tour

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

const (
	// maxBackward is the most requests that the backward search tries. Past it, the budget seldom suffices.
	maxBackward = 40
	// backwardBudget is the most steps for one problem. A step looks at one request of one tail.
	backwardBudget = 25_000_000
	// The widths of the beams that look for a good solution before the full search.
	narrowBeam, wideBeam = 8, 100
	noBeam               = math.MaxInt
)

// backward is a branch and bound for one server in a metric space. It builds routes from their end.
//
// A route's makespan is the greatest, over its stops, of the stop's release plus the length of the
// route from there on. So a route's tail fixes part of the cost, and a late request that the tail
// leaves out soon becomes too dear. A search from the start learns that only at the end.
type backward struct {
	*layout
	trees    trees
	tails    []tail // those that were kept, shortest first
	fresh    []tail // those with one more stop, before they are bounded
	rivals   map[uint64]int32
	steps    int
	ceiling  float64 // only a cheaper solution is of interest
	best     []int   // the route that costs the ceiling, if found
	improved bool
}

// A tail is the end of a route. Its length and cost include the penalties of the requests that
// are neither on it nor open.
type tail struct {
	open   uint64  // the requests that may still come before it
	length float64 // from its first stop to the origin
	cost   float64 // of any route that ends so, at least
	prize  float64 // of its stops, up to the quota
	spare  float64 // the most prizes that the quota lets it forgo among the open requests
	// No solution with this tail costs less than bound. A beam keeps the tails of least rank.
	bound, rank float64
	first       int32
	rest        int32 // the tail after the first stop, in tails
	rival       int32 // the previous fresh tail with the same first stop and open requests, or -1
	beaten      bool
}

// suitsBackward reports whether the backward search takes a metric problem.
func (p *Problem) suitsBackward() bool {
	return p.Servers == 1 && !p.Away && len(p.Requests) <= maxBackward
}

// solve looks for a solution that costs less than ceiling, within a budget of steps. The result's
// solution costs infinity if it finds none. Its bound is at most the ceiling.
func (b *backward) solve(p *Problem, ceiling float64, budget int) Result {
	b.layout, b.ceiling, b.improved, b.steps = newLayout(p), ceiling, false, budget
	b.trees.reset(b.layout, ceiling)
	bound := 0.0
	if ceiling == inf {
		bound = b.sweep(narrowBeam)
		b.trees.reset(b.layout, b.ceiling)
		if bound < b.ceiling {
			bound = max(bound, b.sweep(wideBeam))
		}
	}
	if bound < b.ceiling {
		bound = max(bound, b.sweep(noBeam))
	}
	result := Result{Bound: min(bound, b.ceiling), Best: Solution{Penalty: inf}}
	if b.improved {
		result.Best = p.Evaluate([][]int{b.best})
	}
	return result
}

// sweep lengthens the tails stop by stop, and keeps at most width of each length. It gives the least
// bound of a tail that it had to leave unexplored, which is infinite if the search is complete.
func (b *backward) sweep(width int) (unexplored float64) {
	unexplored = inf
	empty := tail{open: 1<<b.n - 1, first: int32(b.n)}
	for _, prize := range b.prize {
		empty.spare += prize
	}
	empty.spare = b.spare(empty.spare)
	b.tails = append(b.tails[:0], empty)
	b.close(0)
	needed := 0.0
	for from := 0; from < len(b.tails); {
		to, before := len(b.tails), b.steps
		if needed > float64(b.steps) || !b.lengthen(from, to) {
			for _, t := range b.tails[from:to] {
				unexplored = min(unexplored, t.bound)
			}
			return unexplored
		}
		if layer := b.tails[to:]; len(layer) > width {
			slices.SortFunc(layer, func(s, t tail) int { return cmp.Compare(s.rank, t.rank) })
			for _, t := range layer[width:] {
				unexplored = min(unexplored, t.bound)
			}
			b.tails = b.tails[:to+width]
		}
		for i := to; i < len(b.tails); i++ {
			b.close(i)
		}
		if width == noBeam {
			needed = forecast(before-b.steps, float64(len(b.tails)-to)/float64(to-from))
		}
		from = to
	}
	return unexplored
}

// forecast guesses the steps that a sweep still needs, from those of its last layer and the factor by
// which the tails grew in it. So a hopeless search ends early. The first layers are cheap, and say little.
func forecast(steps int, growth float64) (needed float64) {
	if steps < 250_000 {
		return 0
	}
	// The factors are fitted to uniform problems of 25 requests. They decide only when to give up.
	growth *= 0.6
	for layer := float64(steps); layer > 1; growth = 0.87 * math.Pow(growth, 0.65) {
		layer *= growth
		needed += layer
	}
	return needed
}

// lengthen appends the promising tails that have one stop more than tails[from:to]. It reports
// false if the budget does not suffice.
func (b *backward) lengthen(from, to int) bool {
	if b.rivals == nil {
		b.rivals = map[uint64]int32{}
	}
	clear(b.rivals)
	b.fresh = b.fresh[:0]
	for i := from; i < to; i++ {
		b.steps -= bits.OnesCount64(b.tails[i].open)
		for rest := b.trees.promising(&b.tails[i], b.ceiling); rest != 0; rest &= rest - 1 {
			if t, ok := b.prepend(i, bits.TrailingZeros64(rest)); ok {
				b.enter(t)
			}
		}
	}
	for _, t := range b.fresh {
		if t.beaten {
			continue
		}
		if b.steps < 0 {
			return false
		}
		b.steps -= b.trees.bound(&t, b.ceiling)
		if cheaper(t.bound, b.ceiling) {
			b.tails = append(b.tails, t)
		}
	}
	return true
}

// prepend puts request v before a tail. It reports false if that cannot lead to a better solution.
func (b *backward) prepend(rest, v int) (tail, bool) {
	old, time := &b.tails[rest], &b.time[v]
	t := tail{open: old.open &^ (1 << v), length: old.length + time[old.first], bound: old.bound, first: int32(v), rest: int32(rest)}
	t.cost = max(old.cost, t.length+b.earliest[v])
	t.prize = min(old.prize+b.prize[v], b.quota)
	if b.mandatory { // no penalty will add to the cost, so tails differ in it only above their bound
		t.cost = max(t.cost, old.bound)
	} else if rest > 0 && b.quota == 0 && b.betterRejected(old, &t) {
		return t, false
	}
	b.steps -= bits.OnesCount64(old.open)
	attainable := t.prize
	for open := t.open; open != 0; open &= open - 1 {
		u := bits.TrailingZeros64(open)
		if t.length+time[u]+b.earliest[u] < b.ceiling {
			attainable += b.prize[u]
			continue
		}
		t.open &^= 1 << u
		t.length += b.penalty[u]
		t.cost += b.penalty[u]
		if t.cost >= b.ceiling {
			return t, false
		}
	}
	t.spare = b.spare(attainable)
	return t, cheaper(t.cost, b.ceiling) && Meets(attainable, b.quota)
}

// betterRejected reports whether a tail's length and cost would both fall if it rejected its second
// stop. rest is the tail from that stop on.
func (b *backward) betterRejected(rest, t *tail) bool {
	after := &b.tails[rest.rest]
	paid := rest.length - after.length - b.time[rest.first][after.first] + b.penalty[rest.first]
	return cheaper(after.length+b.time[t.first][after.first]+paid, t.length) && cheaper(after.cost+paid, t.cost)
}

// enter adds a fresh tail unless a rival is as good in every way, and marks the rivals that it beats.
func (b *backward) enter(t tail) {
	key := t.open<<8 | uint64(t.first)
	t.rival = b.rivals[key] - 1
	for i := t.rival; i >= 0; i = b.fresh[i].rival {
		b.steps--
		switch rival := &b.fresh[i]; {
		case rival.covers(&t):
			return
		case t.covers(rival):
			rival.beaten = true
		}
	}
	b.fresh = append(b.fresh, t)
	b.rivals[key] = int32(len(b.fresh))
}

func (t *tail) covers(other *tail) bool {
	return t.length <= other.length && t.cost <= other.cost && t.prize >= other.prize
}

// close tries a tail as a whole route, which rejects all that is open.
func (b *backward) close(i int) {
	t := &b.tails[i]
	cost := t.cost
	for open := t.open; open != 0 && cost < b.ceiling; open &= open - 1 {
		cost += b.penalty[bits.TrailingZeros64(open)]
	}
	if cost >= b.ceiling || !Meets(t.prize, b.quota) {
		return
	}
	b.ceiling, b.improved, b.best = cost, true, nil
	for ; i > 0; i = int(b.tails[i].rest) {
		b.best = append(b.best, b.request[b.tails[i].first])
	}
}
