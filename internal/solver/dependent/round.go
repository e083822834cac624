// Package dependent rounds the edges of a bipartite graph at random, so that each keeps its mean
// and each vertex nearly keeps its sum (Gandhi, Khuller, Parthasarathy and Srinivasan 2006).
package dependent

import (
	"math"
	"slices"
)

// An Edge joins a left vertex to a right one. X is at least 0, and may exceed 1.
type Edge struct {
	Left, Right int32
	X           float64
}

// tolerance is how far an edge may lie from a whole number and still count as that number.
const tolerance = 2e-9

// A Rounder keeps its memory from call to call. The zero value is ready.
type Rounder struct {
	forest  forest
	sums    []sum // of the left vertices, and then of the right ones
	rounded []int32
}

// A sum is the total of a vertex's edges.
type sum struct {
	x     float64
	doubt float64 // the error that its edges may have brought
}

// Round gives a whole number for each edge, with mean X. Each edge, and the sum at each vertex,
// ends at its floor or its ceiling. One that is whole but for errors of 1e-9 an edge ends at that
// whole number. coin(p) must be true with probability p. The result is valid until the next call.
//
// The paper shifts flow along cycles and paths of fractional edges. Here a hub takes up the fraction
// of each vertex's sum, which closes every path to a cycle. The fractional edges seen so far form a
// forest, so m edges on n vertices take O(m log n) time, and at most m + n coins.
func (d *Rounder) Round(left, right int, edges []Edge, coin func(p float64) bool) []int32 {
	hub := int32(left + right)
	d.forest.reset(left + right + 1)
	d.sums = slices.Grow(d.sums[:0], left+right)[:left+right]
	clear(d.sums)
	for _, e := range edges {
		from, to := e.Left, int32(left)+e.Right
		x := fraction(e.X)
		d.sums[from].add(x)
		d.sums[to].add(x)
		d.insert(from, to, x, coin)
	}
	for v, s := range d.sums {
		switch x := fraction(s.x); {
		case isWhole(x, s.doubt): // it gets no arc to the hub, so its sum cannot move
		case v < left:
			d.insert(hub, int32(v), x, coin)
		default:
			d.insert(int32(v), hub, x, coin)
		}
	}
	// As much flows into each vertex as out of it, so a forest can hold only rounding errors.
	d.rounded = d.rounded[:0]
	for i, e := range edges {
		d.rounded = append(d.rounded, int32(math.Floor(e.X)+math.Round(d.forest.flow(i))))
	}
	return d.rounded
}

func (s *sum) add(x float64) {
	s.x += x
	s.doubt += tolerance
}

func fraction(x float64) float64 { return x - math.Floor(x) }

// isWhole reports whether a flow between 0 and 1 lies at either end.
func isWhole(x, within float64) bool { return x <= within || x >= 1-within }

// insert adds an arc with the flow x. If that closes a cycle, it shifts flow round the cycle,
// one way or the other, until some arc is whole.
func (d *Rounder) insert(from, to int32, x float64, coin func(p float64) bool) {
	if !isWhole(x, tolerance) {
		if path, found := d.forest.path(from, to); found {
			least, most := d.forest.extremes(path)
			up, down := min(1-most, x), min(least, 1-x) // the path rises as the new arc falls
			step := -down
			if coin(down / (up + down)) {
				step = up
			}
			d.forest.shift(path, step)
			d.forest.cutWhole(path)
			x -= step
		}
	}
	arc := d.forest.newArc(x)
	if !isWhole(x, tolerance) {
		d.forest.link(arc, from, to)
	}
}
