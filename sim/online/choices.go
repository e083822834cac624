package online

import (
	"fmt"
	"math/rand/v2"

	"github.com/hindsight/hindsight/internal/system/engine"
	"github.com/hindsight/hindsight/internal/system/fault"
)

// Choices draws finite random choices. In a simulation they come from the same stream as Rand, and
// equal its methods of the same names. Unlike those, `simulate run --exact` can try every outcome.
type Choices struct {
	rand    *rand.Rand
	chooser engine.Chooser // nil in a simulation
}

// Enumerated reports whether every outcome is being tried. A tuned policy that takes a shortcut
// through Rand can then make the same choice, with the same probabilities, through these methods.
func (c *Choices) Enumerated() bool { return c.chooser != nil }

// IntN gives one of 0 to n − 1, all equally likely. It panics unless n is above 0.
func (c *Choices) IntN(n int) int {
	if c.chooser == nil || n <= 0 {
		return c.rand.IntN(n)
	}
	return c.chooser.Choose(n, nil)
}

// Coin is true with a probability.
func (c *Choices) Coin(probability float64) bool {
	if c.chooser == nil {
		return c.rand.Float64() < probability
	}
	if !(probability > 0 && probability < 1) {
		return probability >= 1
	}
	return c.chooser.Choose(2, []float64{probability, 1 - probability}) == 0
}

// Weighted gives an index in proportion to the weights, or -1 if all are 0. It panics if one is negative or not finite.
func (c *Choices) Weighted(weights []float64) int {
	total, last := 0.0, -1
	for i, w := range weights {
		if w < 0 || !finite(w) {
			panic(fmt.Sprintf("online: the weight of a choice is %v", w))
		}
		if w > 0 {
			total, last = total+w, i
		}
	}
	if c.chooser != nil && last < 0 {
		return -1
	}
	if c.chooser != nil {
		return c.chooser.Choose(len(weights), weights)
	}
	point, end := c.rand.Float64()*total, 0.0
	for i, w := range weights {
		end += w
		if point < end {
			return i
		}
	}
	return last
}

// Shuffle puts n things in a uniformly random order, by swapping them.
func (c *Choices) Shuffle(n int, swap func(i, j int)) {
	if c.chooser == nil {
		c.rand.Shuffle(n, swap)
		return
	}
	for i := n - 1; i > 0; i-- {
		swap(i, c.chooser.Choose(i+1, nil))
	}
}

// A refusal stands in for a random stream where every case is tried.
type refusal struct{ what, remedy string }

func (r refusal) Uint64() uint64 {
	Abort(fault.NotFinite{What: r.what, Remedy: r.remedy})
	return 0
}
