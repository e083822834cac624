package dependent

import "math"

// splay lifts an item to the top of its splay tree, and leaves it owing nothing.
func (f *forest) splay(at int32) {
	f.pushDownTo(at)
	for !f.isTop(at) {
		parent := f.items[at].parent
		switch {
		case f.isTop(parent):
		case f.side(at) == f.side(parent):
			f.rotate(parent)
		default:
			f.rotate(at)
		}
		f.rotate(at)
	}
	f.pullUp(at)
}

func (f *forest) isTop(at int32) bool {
	siblings := &f.items[f.items[at].parent].children
	return siblings[0] != at && siblings[1] != at
}

// side says which child of its parent an item is.
func (f *forest) side(at int32) int {
	if f.items[f.items[at].parent].children[1] == at {
		return 1
	}
	return 0
}

// rotate lifts an item above its parent. The lifted item's extremes are left for splay to mend.
func (f *forest) rotate(at int32) {
	parent, side := f.items[at].parent, f.side(at)
	grandparent, inner := f.items[parent].parent, f.items[at].children[1-side]
	if !f.isTop(parent) {
		f.items[grandparent].children[f.side(parent)] = at
	}
	f.items[at].parent = grandparent
	f.items[at].children[1-side], f.items[parent].parent = parent, at
	f.items[parent].children[side] = inner
	if inner != none {
		f.items[inner].parent = parent
	}
	f.pullUp(parent)
}

// pushDownTo settles all that is owed from the top of a splay tree down to an item's children.
func (f *forest) pushDownTo(at int32) {
	if !f.isTop(at) {
		f.pushDownTo(f.items[at].parent)
	}
	f.pushDown(at)
}

// pushDown passes on what an item owes its children.
func (f *forest) pushDown(at int32) {
	it := &f.items[at]
	if !it.owesReversal && it.owesShift == 0 {
		return
	}
	for _, child := range it.children {
		if child == none {
			continue
		}
		if it.owesReversal {
			f.reverse(child)
		}
		f.shift(child, it.owesShift)
	}
	it.owesReversal, it.owesShift = false, 0
}

// pullUp computes an item's extremes from its children's.
func (f *forest) pullUp(at int32) {
	it := &f.items[at]
	least, most := math.Inf(1), math.Inf(-1)
	if at >= f.firstArc {
		least, most = it.x, it.x
	}
	before, after := &f.items[it.children[0]], &f.items[it.children[1]]
	it.least, it.most = min(least, before.least, after.least), max(most, before.most, after.most)
}
