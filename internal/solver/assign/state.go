package assign

const none = -1

// A state is a matching and its dual.
type state struct {
	tick   float64
	types  []typeState
	nodes  []nodeState
	shares []share // those that are not a node's own
	unused int32   // the first of a list of such shares to use again
}

type typeState struct {
	profit int64
	left   int32 // requests that are not matched
	via    int32 // the share by which the search came here, or none
}

// A nodeState fills one cache line, with all that a search needs at a node of capacity 1.
type nodeState struct {
	price int64
	label
	spare  int32
	shares int32 // the first of a list, or none
	own    share // room for one of them
}

// A share is so many requests of one type, matched to one node. Its amount is 0 while it is unused.
type share struct {
	typ, node, edge, amount int32
	arcs                    span  // the type's
	next                    int32 // at the same node, or none
}

// share finds a share by its number. The nodes' own come first.
func (s *state) share(i int32) *share {
	if int(i) < len(s.nodes) {
		return &s.nodes[i].own
	}
	return &s.shares[int(i)-len(s.nodes)]
}

func (s *state) eachShare(visit func(*share)) {
	for i := range int32(len(s.nodes) + len(s.shares)) {
		held := s.share(i)
		if held.amount > 0 {
			visit(held)
		}
	}
}

// reset leaves nothing matched, and every profit and price at 0.
func (s *state) reset(counts, capacities []int32, tick float64) {
	for typ, count := range counts {
		s.types[typ] = typeState{left: count, via: none}
	}
	clear(s.nodes)
	for i, capacity := range capacities {
		node := &s.nodes[i]
		node.distance, node.spare, node.shares = far, capacity, none
	}
	s.tick, s.shares, s.unused = tick, s.shares[:0], none
}

func (s *state) copy(from *state) {
	s.types = append(s.types[:0], from.types...)
	s.nodes = append(s.nodes[:0], from.nodes...)
	s.shares = append(s.shares[:0], from.shares...)
	s.tick, s.unused = from.tick, from.unused
}

// give matches so many more requests to a node, along the edge by which the search came to it.
func (s *Solver) give(to, amount int32) {
	node := &s.nodes[to]
	// A type's only request cannot be here already, which saves walking a long list.
	if node.shares != none && s.counts[node.typ] > 1 {
		for i := node.shares; i != none; i = s.share(i).next {
			if s.share(i).typ == node.typ {
				s.share(i).amount += amount
				return
			}
		}
	}
	i := s.unusedShare(to)
	*s.share(i) = share{node.typ, to, node.edge, amount, s.problem.span(node.typ), node.shares}
	node.shares = i
}

func (s *state) unusedShare(node int32) int32 {
	if s.nodes[node].own.amount == 0 {
		return node
	}
	if s.unused == none {
		s.shares = append(s.shares, share{})
		return int32(len(s.nodes) + len(s.shares) - 1)
	}
	i := s.unused
	s.unused = s.share(i).next
	return i
}

// take lowers a share, and unlinks it if nothing remains.
func (s *state) take(i, amount int32) {
	held := s.share(i)
	held.amount -= amount
	if held.amount > 0 {
		return
	}
	link := &s.nodes[held.node].shares
	for *link != i {
		link = &s.share(*link).next
	}
	*link = held.next
	if int(i) >= len(s.nodes) {
		held.next, s.unused = s.unused, i
	}
}
