package worst

import (
	"math"
	"slices"
)

// allowance is the share of its ratio that an instance may give up in all, to become simpler.
const allowance = 0.002

// A shrinker simplifies an instance for as long as it stays nearly as bad.
type shrinker struct {
	*search
	best  scored
	limit float64 // the highest share that still does
	err   error
}

func (s *search) shrink(worst scored) (scored, error) {
	// Parts may go only if they do not matter at all, so that an exact worst case stays exact.
	k := &shrinker{search: s, best: worst, limit: worst.share * (1 + 1e-12)}
	if !worst.exact {
		k.limit = worst.share * (1 + allowance/2)
	}
	k.dropParts()
	k.sortByDegree()
	if !slices.ContainsFunc(k.best.used(), k.best.isReal) {
		k.simplifyNumbers()
		return k.best, k.err
	}
	k.limit = worst.share*(1+allowance) + 1e-4
	k.dropParts()
	k.rescale()
	for digits := range 4 {
		k.roundAll(digits)
	}
	for range 3 {
		k.simplifyNumbers()
		k.dropParts()
	}
	return k.best, k.err
}

// try keeps a change if the instance is then still bad enough, and reports whether it did.
func (k *shrinker) try(change func(*candidate)) bool {
	if k.err != nil {
		return false
	}
	next := scored{candidate: k.best.clone()}
	change(next.candidate)
	if slices.ContainsFunc(next.used(), next.outOfRange) {
		return false
	}
	precision := k.middle
	if k.best.exact {
		precision = k.fine
	}
	next.score, k.err = k.score(next.candidate, precision)
	if k.err == nil && !next.exact && next.share <= k.limit+0.01 {
		next.score, k.err = k.score(next.candidate, k.fine)
	}
	if k.err != nil || next.share > k.limit || k.best.broken && !next.broken {
		return false
	}
	k.best = next
	return true
}

func (c *candidate) outOfRange(position int) bool {
	v, r := c.numbers[position], c.ranges[position]
	return v < r.Min || v > r.Max && !(r.Infinite && math.IsInf(v, 1))
}

func (k *shrinker) dropParts() {
	for dropped := true; dropped; {
		dropped = false
		for _, request := range k.best.requests() {
			dropped = k.try(func(c *candidate) { c.present[request] = false }) || dropped
		}
		for _, node := range k.best.nodes(k.best.requests()) {
			dropped = k.hasEdges() && k.try(func(c *candidate) { c.dropNode(node) }) || dropped
		}
		for _, request := range k.best.requests() {
			for node := range k.size {
				dropped = k.best.row(request)[node] && k.try(func(c *candidate) { c.row(request)[node] = false }) || dropped
			}
		}
	}
}

// sortByDegree puts the nodes, and then the requests, with most edges first, as far as their order does not matter.
func (k *shrinker) sortByDegree() {
	nodeDegree := func(node int) (n int) {
		for _, request := range k.best.requests() {
			n += count(k.best.row(request)[node : node+1])
		}
		return n
	}
	for a := range k.size {
		for b := a + 1; b < k.size; b++ {
			if nodeDegree(b) > nodeDegree(a) {
				k.try(func(c *candidate) { c.swapNodes(a, b) })
			}
		}
	}
	for a := range k.size {
		for b := a + 1; b < k.size; b++ {
			if count(k.best.row(b)) > count(k.best.row(a)) {
				k.try(func(c *candidate) { c.swapRequests(a, b) })
			}
		}
	}
}

func count(edges []bool) (n int) {
	for _, isEdge := range edges {
		if isEdge {
			n++
		}
	}
	return n
}

func (c *candidate) dropNode(node int) {
	for request := range c.size {
		c.row(request)[node] = false
	}
}

// rescale tries each real number as the unit, since most problems have no scale of their own. It keeps the simplest result.
func (k *shrinker) rescale() {
	if largest := k.best.largestReal(); largest > 0 && largest < 0.1 {
		k.tryUnit(largest)
	}
	start, simplest := k.best, k.best
	for _, i := range start.used() {
		unit := math.Abs(start.numbers[i])
		if !start.isReal(i) || unit < 0.01 || math.IsInf(unit, 0) {
			continue
		}
		k.best = start
		scaled := k.tryUnit(unit)
		if scaled && k.best.roughness() < simplest.roughness() {
			simplest = k.best
		}
	}
	k.best = simplest
}

// tryUnit divides the real numbers by unit, if that keeps the ratio. If the ratio moves either way, the
// problem has a scale, such as a fixed budget, and the result would be another instance, outside the ranges.
func (k *shrinker) tryUnit(unit float64) bool {
	before := k.best
	scaled := k.try(func(c *candidate) { c.changeReals(func(v float64) float64 { return roundTo(v/unit, 4) }) })
	if scaled && k.best.share < before.share*(1-allowance) {
		k.best = before
		return false
	}
	return scaled
}

// largestReal is the greatest finite size of a real number.
func (c *candidate) largestReal() (largest float64) {
	for _, i := range c.used() {
		if size := math.Abs(c.numbers[i]); c.isReal(i) && !math.IsInf(size, 0) {
			largest = max(largest, size)
		}
	}
	return largest
}

func (c *candidate) changeReals(change func(float64) float64) {
	for _, i := range c.used() {
		if c.isReal(i) && !math.IsInf(c.numbers[i], 0) {
			c.numbers[i] = change(c.numbers[i])
		}
	}
}

// roughness is how far the numbers lie from halves. Large ones count a little too.
func (c *candidate) roughness() (sum float64) {
	for _, i := range c.used() {
		if v := c.numbers[i]; !math.IsInf(v, 0) {
			sum += math.Abs(v-math.Round(2*v)/2) + 0.002*math.Abs(v)
		}
	}
	return sum
}

func roundTo(v float64, digits int) float64 {
	scale := math.Pow10(digits)
	return math.Round(v*scale)/scale + 0
}

func (k *shrinker) roundAll(digits int) {
	k.try(func(c *candidate) { c.changeReals(func(v float64) float64 { return roundTo(v, digits) }) })
}

// simplifyNumbers gives each number the first of its simpler forms that will do.
func (k *shrinker) simplifyNumbers() {
	for _, i := range k.best.used() {
		for _, v := range k.best.simpler(i) {
			if v == k.best.numbers[i] || k.try(func(c *candidate) { c.numbers[i] = v }) {
				break
			}
		}
	}
}

// simpler lists what a number could be instead, from the simplest: round numbers, and those that lie just beside one.
func (c *candidate) simpler(i int) (forms []float64) {
	v, r := c.numbers[i], c.ranges[i]
	if r.Infinite {
		forms = append(forms, math.Inf(1))
	}
	forms = append(forms, 0, 1)
	if !r.Integer && !math.IsInf(v, 0) {
		half := math.Round(2*v) / 2
		forms = append(forms, roundTo(v, 0), half, roundTo(v, 1), roundTo(v, 2))
		for _, epsilon := range []float64{0.01, 0.001} {
			forms = append(forms, roundTo(half-epsilon, 4), roundTo(half+epsilon, 4))
		}
		forms = append(forms, roundTo(v, 3))
	}
	return forms
}
