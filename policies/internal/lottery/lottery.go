// Package lottery draws a node in proportion to a weight.
package lottery

import (
	"math/rand/v2"
	"slices"

	"github.com/hindsight/hindsight/sim/online"
)

// A Lottery lays weights end to end. It keeps its memory when it is cleared.
type Lottery struct {
	nodes []int
	ends  []float64
	total float64
	parts []float64 // of the span that choose draws from
}

// Clear empties it.
func (l *Lottery) Clear() { l.nodes, l.ends, l.total = l.nodes[:0], l.ends[:0], 0 }

// Add appends a node.
func (l *Lottery) Add(node int, weight float64) {
	l.total += weight
	l.nodes, l.ends = append(l.nodes, node), append(l.ends, l.total)
}

// At gives the node that owns a point, or -1 past the end.
func (l *Lottery) At(point float64) int {
	if i := slices.IndexFunc(l.ends, func(end float64) bool { return point < end }); i >= 0 {
		return l.nodes[i]
	}
	return -1
}

// Pick draws a node, or gives -1 if there is no weight. r and c are the market's Rand and Choices.
func (l *Lottery) Pick(r *rand.Rand, c *online.Choices) int { return l.PickBelow(l.total, r, c) }

// PickBelow gives the node that owns a uniform point of [0, limit), or -1 if none does.
func (l *Lottery) PickBelow(limit float64, r *rand.Rand, c *online.Choices) int {
	if c.Enumerated() {
		return l.choose(limit, c)
	}
	return l.At(r.Float64() * limit)
}

// choose is PickBelow as a finite choice: each node counts for its part of [0, limit).
func (l *Lottery) choose(limit float64, c *online.Choices) int {
	l.parts = l.parts[:0]
	start := 0.0
	for _, end := range l.ends {
		end = min(max(end, start), limit)
		l.parts = append(l.parts, end-start)
		start = end
	}
	l.parts = append(l.parts, limit-start) // which no node owns
	i := c.Weighted(l.parts)
	if i < 0 || i == len(l.nodes) {
		return -1
	}
	return l.nodes[i]
}
