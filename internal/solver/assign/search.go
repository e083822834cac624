package assign

import "math"

const (
	far  = math.MaxInt64
	root = -2 // the via of the type at which a search starts
)

// A search is Dijkstra's over the slacks, from one type. A path ends at a node with room,
// or at a type that gives up a request, which costs that type's profit.
type search struct {
	reached []int32        // the nodes with labels
	scanned []entry[int64] // types, with their distances
	queue   heap[int64]
	level   []int32 // nodes at the present distance, which need no heap

	bound            int64 // the length of the shortest path so far
	endType, endNode int32 // where it ends: at the node, or if that is none, at the type
}

type label struct {
	distance  int64
	typ, edge int32 // by which the search came here
}

// place matches a type's requests, until those that are left would gain nothing.
func (s *Solver) place(typ int32) {
	t := &s.types[typ]
	for _, a := range s.arcs[s.problem.start[typ]:s.problem.start[typ+1]] {
		if a.ticks <= t.profit {
			break
		}
		t.profit = max(t.profit, a.ticks-s.nodes[a.node].price)
	}
	for t.left > 0 && t.profit > 0 {
		s.findPath(typ)
		s.augment(typ)
		s.reprice()
		if s.endNode != none {
			s.raisePrice(s.endNode)
		}
	}
}

// findPath leaves the shortest path in the labels, and its length in the bound.
func (s *Solver) findPath(from int32) {
	s.bound = far
	s.queue, s.level = s.queue[:0], s.level[:0]
	s.scan(from, root, s.problem.span(from), 0)
	distance, next := int64(0), 0
	for distance < s.bound {
		var node int32
		switch {
		case next < len(s.level):
			node = s.level[next]
			next++
		case len(s.queue) > 0 && s.queue[0].key < s.bound:
			nearest := s.queue.pop()
			distance, node = nearest.key, nearest.item
			if distance > s.nodes[node].distance {
				continue
			}
			if len(s.queue) > 0 {
				s.prefetchNodes(s.nodes[s.queue[0].item].own.arcs)
			}
		default:
			return
		}
		for i := s.nodes[node].shares; i != none && distance < s.bound; {
			held := s.share(i)
			if s.types[held.typ].via == none {
				s.scan(held.typ, i, held.arcs, distance)
			}
			i = held.next
		}
	}
}

// scan labels the neighbours of a type that the search has reached.
func (s *Solver) scan(typ, via int32, arcs span, distance int64) {
	s.types[typ].via = via
	s.scanned = append(s.scanned, entry[int64]{distance, typ})
	giveUp := distance + s.types[typ].profit
	if giveUp < s.bound {
		s.bound, s.endType, s.endNode = giveUp, typ, none
	}
	for _, a := range s.arcs[arcs.first:arcs.end] {
		unpriced := giveUp - a.ticks
		if unpriced >= s.bound {
			break
		}
		node := &s.nodes[a.node]
		further := unpriced + node.price // below 2^63, as each term is below 2^62
		if further >= min(s.bound, node.distance) {
			continue
		}
		if node.distance == far {
			s.reached = append(s.reached, a.node)
		}
		node.label = label{further, typ, a.edge}
		s.prefetchType(&node.own)
		switch {
		case node.spare > 0:
			s.bound, s.endNode = further, a.node
		case further == distance:
			s.level = append(s.level, a.node)
		default:
			s.queue.push(further, a.node)
		}
	}
}

// augment sends as many requests as it can along the path.
func (s *Solver) augment(from int32) {
	amount, last := s.types[from].left, s.endType
	if s.endNode != none {
		amount, last = min(amount, s.nodes[s.endNode].spare), s.nodes[s.endNode].typ
	}
	for typ := last; typ != from; {
		held := s.share(s.types[typ].via)
		amount = min(amount, held.amount)
		typ = s.nodes[held.node].typ
	}
	s.types[from].left -= amount
	if s.endNode == none {
		s.types[last].left += amount
	} else {
		s.nodes[s.endNode].spare -= amount
		s.give(s.endNode, amount)
	}
	for typ := last; typ != from; {
		via := s.types[typ].via
		node := s.share(via).node
		s.take(via, amount)
		s.give(node, amount)
		typ = s.nodes[node].typ
	}
}

// reprice takes the slack out of the path, and clears the search's marks.
func (s *Solver) reprice() {
	for _, each := range s.scanned {
		s.types[each.item].profit -= s.bound - each.key
		s.types[each.item].via = none
	}
	for _, node := range s.reached {
		s.nodes[node].price += max(0, s.bound-s.nodes[node].distance)
		s.nodes[node].distance = far
	}
	s.scanned, s.reached = s.scanned[:0], s.reached[:0]
}

// raisePrice makes a node that one type fills as dear as that type would bear, so that later
// searches enter it less often. It is the reduction transfer of Jonker and Volgenant (1987).
func (s *Solver) raisePrice(at int32) {
	node := &s.nodes[at]
	if node.spare > 0 || s.share(node.shares).next != none {
		return
	}
	held := s.share(node.shares)
	var second int64 // the profit at the best other node
	for _, a := range s.arcs[held.arcs.first:held.arcs.end] {
		if a.ticks <= second {
			break
		}
		if a.node != at {
			second = max(second, a.ticks-s.nodes[a.node].price)
		}
	}
	node.price += s.types[held.typ].profit - second
	s.types[held.typ].profit = second
}
