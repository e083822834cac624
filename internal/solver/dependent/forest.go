package dependent

import "math"

// A forest holds the fractional arcs as link-cut trees (Sleator and Tarjan 1983). Each tree is cut
// into paths, and each path is a splay tree of its vertices and arcs, in order from the root.
type forest struct {
	items    []item // none, then the vertices, then the arcs
	firstArc int32
}

// none is the item that stands for no item.
const none = 0

// An item is a vertex or an arc.
type item struct {
	parent   int32 // in the splay tree; for the top of that, the item from which the path hangs
	children [2]int32
	// x is an arc's flow away from the root. A flow f toward the root is held as 1 − f.
	x           float64
	least, most float64 // of x in the splay subtree
	backward    bool    // the arc points toward the root
	// The children have yet to be reversed, and then shifted.
	owesReversal bool
	owesShift    float64
}

func (f *forest) reset(vertices int) {
	f.items, f.firstArc = f.items[:0], int32(vertices+1)
	for range f.firstArc {
		f.items = append(f.items, item{least: math.Inf(1), most: math.Inf(-1)})
	}
}

// newArc makes an arc that is in no tree.
func (f *forest) newArc(x float64) int32 {
	f.items = append(f.items, item{x: x, least: x, most: x})
	return int32(len(f.items) - 1)
}

// flow is what the i-th arc carries, in its own direction.
func (f *forest) flow(i int) float64 {
	arc := f.firstArc + int32(i)
	f.splay(arc)
	if f.items[arc].backward {
		return 1 - f.items[arc].x
	}
	return f.items[arc].x
}

// link joins the trees of two vertices by a new arc.
func (f *forest) link(arc, from, to int32) {
	f.makeRoot(to + 1)
	f.items[to+1].parent = arc
	f.items[arc].parent = from + 1
}

// path gives the top of the splay tree that holds the path between two vertices, if there is one.
func (f *forest) path(from, to int32) (top int32, found bool) {
	f.makeRoot(from + 1)
	f.expose(to + 1)
	return to + 1, f.items[from+1].parent != none
}

// extremes gives the least and the greatest flow along a path.
func (f *forest) extremes(top int32) (least, most float64) {
	return f.items[top].least, f.items[top].most
}

// shift adds to the flow all along a path.
func (f *forest) shift(top int32, step float64) {
	it := &f.items[top]
	it.x += step
	it.least += step
	it.most += step
	it.owesShift += step
}

// reverse turns a path round.
func (f *forest) reverse(top int32) {
	it := &f.items[top]
	it.children[0], it.children[1] = it.children[1], it.children[0]
	it.x, it.least, it.most = 1-it.x, 1-it.most, 1-it.least
	it.backward, it.owesReversal, it.owesShift = !it.backward, !it.owesReversal, -it.owesShift
}

// cutWhole removes the whole arcs from a path that starts at a root.
func (f *forest) cutWhole(top int32) {
	for f.holdsWhole(top) {
		arc := f.firstWhole(top)
		f.splay(arc)
		before, after := f.items[arc].children[0], f.items[arc].children[1]
		f.items[before].parent, f.items[after].parent = none, none
		f.items[arc].children = [2]int32{}
		top = after
	}
}

func (f *forest) holdsWhole(top int32) bool {
	return f.items[top].least <= tolerance || f.items[top].most >= 1-tolerance
}

// firstWhole finds the first whole arc of a path that holds one. Rounding errors may hide an arc
// that is just at the tolerance, so it falls back on the arc that is nearest to whole.
func (f *forest) firstWhole(at int32) int32 {
	for {
		f.pushDown(at)
		it := &f.items[at]
		own := math.Inf(1)
		if at >= f.firstArc {
			own = min(it.x, 1-it.x)
		}
		before, after := f.gap(it.children[0]), f.gap(it.children[1])
		switch whole := max(tolerance, min(before, own, after)); {
		case before <= whole:
			at = it.children[0]
		case own <= whole:
			return at
		default:
			at = it.children[1]
		}
	}
}

// gap is the least distance from a flow in a splay subtree to 0 or 1.
func (f *forest) gap(top int32) float64 { return min(f.items[top].least, 1-f.items[top].most) }

func (f *forest) makeRoot(v int32) {
	f.expose(v)
	f.reverse(v)
}

// expose makes one splay tree of the path from the root to v, with v on top.
func (f *forest) expose(v int32) {
	below := int32(none)
	for at := v; at != none; at = f.items[at].parent {
		f.splay(at)
		f.items[at].children[1] = below
		f.pullUp(at)
		below = at
	}
	f.splay(v)
}
