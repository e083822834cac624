// Package lottery draws a node in proportion to a weight.
package lottery

import (
	"math/rand/v2"
	"slices"
)

// A Lottery lays weights end to end. It keeps its memory when it is cleared.
type Lottery struct {
	nodes []int
	ends  []float64
	total float64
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

// Pick draws a node, or gives -1 if there is no weight.
func (l *Lottery) Pick(r *rand.Rand) int { return l.At(r.Float64() * l.total) }
