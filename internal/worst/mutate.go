package worst

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hindsight/hindsight/sim/online"
)

// step is the finest difference between two numbers. Tight examples mostly need an ε, and this is it.
const step = 1e-4

// fit gives the nearest number that a range takes.
func fit(v float64, r *online.Range) float64 {
	if math.IsInf(v, 1) && r.Infinite {
		return v
	}
	if r.Integer {
		v = math.Round(v)
	} else {
		v = math.Round(v/step) / (1 / step)
	}
	return min(max(v, r.Min), r.Max) + 0
}

func anyNumber(r *online.Range, random *rand.Rand) float64 {
	switch {
	case r.Infinite && random.IntN(4) == 0:
		return math.Inf(1)
	case r.Integer:
		return r.Min + float64(random.Int64N(int64(r.Max-r.Min)+1))
	}
	return fit(r.Min+random.Float64()*(r.Max-r.Min), r)
}

// random gives a candidate to start from. Small ones are easier to tune, so not all are of the full size.
func (l *layout) random(r *rand.Rand) *candidate {
	c, density := l.blank(), 0.25+0.5*r.Float64()
	requests := l.size
	if len(l.ranges) > 0 && r.IntN(2) == 0 {
		requests = 1 + r.IntN(l.size)
	}
	for request := range c.present {
		c.present[request] = request < requests
		if !l.hasEdges() {
			continue
		}
		for node := range l.size {
			c.row(request)[node] = r.Float64() < density
		}
		c.row(request)[r.IntN(l.size)] = true
	}
	for i, number := range l.ranges {
		c.numbers[i] = anyNumber(number, r)
	}
	return c
}

// neighbour gives a candidate that differs by a small change, or now and then by two.
func (c *candidate) neighbour(r *rand.Rand) *candidate {
	next := c.clone()
	next.change(r)
	if r.IntN(4) == 0 {
		next.change(r)
	}
	return next
}

func (c *candidate) change(r *rand.Rand) {
	used := c.used()
	a, b := r.IntN(c.size), r.IntN(c.size)
	switch kind := r.IntN(10); {
	case len(used) > 0 && r.IntN(4) > 0 && (!c.hasEdges() || r.IntN(2) == 0 || slices.ContainsFunc(used, c.isReal)):
		c.changeNumbers(used, r)
	case c.hasEdges() && kind < 5:
		c.row(a)[b], c.present[a] = !c.row(a)[b], true
	case c.hasEdges() && kind == 5:
		other := r.IntN(c.size)
		c.row(a)[b], c.row(a)[other] = c.row(a)[other], c.row(a)[b]
	case c.hasEdges() && kind == 6:
		c.swapNodes(a, b)
	case kind == 7:
		c.swapRequests(a, b)
	case kind == 8:
		c.copyRequest(a, b)
	default:
		c.present[a] = !c.present[a]
	}
}

func (c *candidate) isReal(position int) bool { return !c.ranges[position].Integer }

// changeNumbers changes one number. Worst cases hang on ties and near ties, so it often takes the
// size of another number, and often moves those that are nearly equal to it along with it.
func (c *candidate) changeNumbers(used []int, r *rand.Rand) {
	i := used[r.IntN(len(used))]
	old, limits := c.numbers[i], c.ranges[i]
	v := c.newNumber(i, c.numbers[used[r.IntN(len(used))]], r)
	c.numbers[i] = v
	if r.IntN(3) > 0 || math.IsInf(old+v, 0) {
		return
	}
	shift := math.Abs(v) - math.Abs(old)
	for _, j := range used {
		if other := c.numbers[j]; j != i && math.Abs(math.Abs(other)-math.Abs(old)) < 0.02*(limits.Max-limits.Min) {
			c.numbers[j] = fit(other+math.Copysign(1, other)*shift, c.ranges[j])
		}
	}
}

func (c *candidate) newNumber(i int, other float64, r *rand.Rand) float64 {
	v, limits := c.numbers[i], c.ranges[i]
	if limits.Integer || math.IsInf(v, 0) {
		return anyNumber(limits, r)
	}
	switch r.IntN(10) {
	case 0:
		return anyNumber(limits, r)
	case 1:
		return fit([]float64{limits.Min, limits.Max, 0, math.Inf(1)}[r.IntN(4)], limits)
	case 2, 3:
		times := []float64{1, 1, 1, -1, 2, 0.5}[r.IntN(6)]
		return fit(times*other+step*float64(r.IntN(3)-1), limits)
	}
	scale := (limits.Max - limits.Min) * math.Pow(10, -0.5-3*r.Float64())
	return fit(v+scale*r.NormFloat64(), limits)
}

func swap[T any](a, b []T) {
	for i := range a {
		a[i], b[i] = b[i], a[i]
	}
}

func (c *candidate) swapRequests(a, b int) {
	c.present[a], c.present[b] = c.present[b], c.present[a]
	swap(c.row(a), c.row(b))
	swap(c.at(c.ofRequest(a)), c.at(c.ofRequest(b)))
	for node := range c.size {
		swap(c.at(c.ofEdge(a, node)), c.at(c.ofEdge(b, node)))
	}
}

func (c *candidate) swapNodes(a, b int) {
	swap(c.at(c.ofNode(a)), c.at(c.ofNode(b)))
	for request := range c.size {
		c.row(request)[a], c.row(request)[b] = c.row(request)[b], c.row(request)[a]
		swap(c.at(c.ofEdge(request, a)), c.at(c.ofEdge(request, b)))
	}
}

func (c *candidate) copyRequest(to, from int) {
	c.present[to] = c.present[from]
	copy(c.row(to), c.row(from))
	copy(c.at(c.ofRequest(to)), c.at(c.ofRequest(from)))
	for node := range c.size {
		copy(c.at(c.ofEdge(to, node)), c.at(c.ofEdge(from, node)))
	}
}
