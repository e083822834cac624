// Package cases goes through every way in which a series of finite random choices can fall.
//
// The code that chooses is simply run again for each case. A [Tree] answers its choices: as in the last
// run, up to the last choice that has an alternative left, and from there on with new ones.
package cases

import (
	"math/big"
	"slices"

	"github.com/hindsight/hindsight/internal/system/fault"
)

// leastProbability is near the least that a float64 holds. A loop that draws until it succeeds gets there.
const leastProbability = 1e-300

// A Tree is an engine.Chooser. The zero Tree stands at its first case.
type Tree struct {
	path  []choice
	depth int // of the next choice in the run in hand
	// unsteady says that a run has met other choices than the last one did after the same answers.
	unsteady bool
}

// A choice is one on the way to the case in hand.
type choice struct {
	n, taken    int
	weights     []float64 // empty if the alternatives are equally likely
	total       float64
	possible    int     // the alternatives of a weight above 0
	even        bool    // those are equally likely
	probability float64 // of all the choices up to this one

	// shares are the weights sharesOf as fractions of their sum, or nil. Only a [Chance] works them out.
	shares   []*big.Rat
	sharesOf []float64
}

// Reset goes back to the first case.
func (t *Tree) Reset() { t.path, t.depth, t.unsteady = t.path[:0], 0, false }

// Rewind has the case in hand run once more.
func (t *Tree) Rewind() { t.depth = 0 }

// Choose implements engine.Chooser. Some weight must be above 0.
func (t *Tree) Choose(n int, weights []float64) int {
	if n == 1 {
		return 0
	}
	if t.depth < len(t.path) && (t.path[t.depth].n != n || !slices.Equal(t.path[t.depth].weights, weights)) {
		t.path, t.unsteady = t.path[:t.depth], true
	}
	if t.depth == len(t.path) {
		t.branch(n, weights)
	}
	t.depth++
	if t.Probability() < leastProbability {
		panic(fault.Abort{Err: fault.NotFinite{What: "its choices seem to go on without end", Remedy: "choose among the alternatives that will do, in place of drawing until one does"}})
	}
	return t.path[t.depth-1].taken
}

func (t *Tree) branch(n int, weights []float64) {
	t.path = slices.Grow(t.path, 1)[:len(t.path)+1]
	c := &t.path[len(t.path)-1]
	*c = choice{n: n, taken: -1, weights: append(c.weights[:0], weights...), total: float64(n), possible: n, even: true, shares: c.shares, sharesOf: c.sharesOf}
	if len(weights) > 0 {
		c.total, c.possible = 0, 0
	}
	last := 0.0
	for _, w := range weights {
		if w > 0 {
			c.even = c.even && (last == 0 || w == last)
			last = w
			c.total += w
			c.possible++
		}
	}
	t.advance()
}

// advance takes the last choice's next alternative, and reports whether there was one.
func (t *Tree) advance() bool {
	c, before := &t.path[len(t.path)-1], 1.0
	if len(t.path) > 1 {
		before = t.path[len(t.path)-2].probability
	}
	for c.taken++; c.taken < c.n; c.taken++ {
		weight := 1.0
		if len(c.weights) > 0 {
			weight = c.weights[c.taken]
		}
		if weight > 0 {
			c.probability = before * (weight / c.total)
			return true
		}
	}
	return false
}

// Probability is that of the case that has just been run.
func (t *Tree) Probability() float64 {
	if t.depth == 0 {
		return 1
	}
	return t.path[t.depth-1].probability
}

// Width is the number of cases, if all had as many alternatives on their way as the one that has just been run.
func (t *Tree) Width() float64 {
	width := 1.0
	for _, c := range t.path[:t.depth] {
		width *= float64(c.possible)
	}
	return width
}

// Next moves on to the next case, and reports whether there is one.
func (t *Tree) Next() bool {
	t.unsteady = t.unsteady || t.depth < len(t.path)
	t.path, t.depth = t.path[:t.depth], 0
	for len(t.path) > 0 && !t.advance() {
		t.path = t.path[:len(t.path)-1]
	}
	return len(t.path) > 0
}

// Unsteady reports whether the same answers have led to different choices. The code then depends on something else, and its cases mean nothing.
func (t *Tree) Unsteady() bool { return t.unsteady }
