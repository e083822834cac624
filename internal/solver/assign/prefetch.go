package assign

import "unsafe"

// On a large graph a search mostly waits for memory. These hints ask for it early, and change no result.

// lookAhead is how many types before its turn a type's nodes are asked for.
const lookAhead = 8

// prefetchType asks for the state and the best arcs of a share's type.
func (s *Solver) prefetchType(held *share) {
	if held.amount > 0 {
		third := min(held.arcs.first+2, held.arcs.end-1)
		prefetch(unsafe.Pointer(&s.types[held.typ]), unsafe.Pointer(&s.arcs[held.arcs.first]), unsafe.Pointer(&s.arcs[third]))
	}
}

// prefetchNodes asks for the nodes of a type's three best arcs.
func (s *Solver) prefetchNodes(arcs span) {
	if arcs.first == arcs.end {
		return
	}
	node := func(i int32) unsafe.Pointer {
		return unsafe.Pointer(&s.nodes[s.arcs[min(arcs.first+i, arcs.end-1)].node])
	}
	prefetch(node(0), node(1), node(2))
}
