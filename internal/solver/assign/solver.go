package assign

import "github.com/hindsight/hindsight/internal/solver/lp"

const none = -1

// A Solver keeps its memory between solutions, and is for one goroutine.
//
// Between searches no slack is negative, requests are matched only on edges without slack,
// and only a full node has a price. So the matching is optimal once every type that has
// requests left has no profit.
type Solver struct {
	problem *Problem
	arcs    []arc // the problem's, or finer
	finer   []arc // the arcs in smaller ticks, for counts that lack the greatest values
	tick    float64

	counts []int32
	types  []typeState
	nodes  []nodeState
	shares []share
	unused int32 // the first of a list of shares to use again
	value  float64

	search

	// Certify's own memory.
	requestsLeft, roomLeft []int32
	prices                 []float64
}

type typeState struct {
	profit int64
	left   int32 // requests that are not matched
	via    int32 // the share by which the search came here, or none
}

type nodeState struct {
	price  int64
	spare  int32
	shares int32 // the first of a list, or none
}

// A share is so many requests of one type, matched to one node.
type share struct {
	typ, arc, amount int32
	next             int32 // at the same node, or none
}

// NewSolver returns a solver for counts like the typical ones, which may be nil.
func (p *Problem) NewSolver(typical []int32) *Solver {
	s := &Solver{problem: p}
	s.counts = make([]int32, p.graph.Types())
	s.types = make([]typeState, p.graph.Types())
	s.nodes = make([]nodeState, p.graph.Nodes())
	s.labels = make([]label, p.graph.Nodes())
	for node := range s.labels {
		s.labels[node].distance = far
	}
	s.Solve(typical)
	return s
}

// Solve gives the optimum for so many requests of each type. Types past the end of the
// counts have no requests, and those past the graph's have no edges.
func (s *Solver) Solve(counts []int32) float64 {
	clear(s.counts[copy(s.counts, counts):])
	s.chooseTick()
	s.reset()
	for typ, count := range s.counts {
		if count > 0 {
			s.place(int32(typ))
		}
	}
	var sum lp.Sum
	s.Each(func(_, edge int, amount int32) { sum.Add(float64(amount) * s.problem.values[edge]) })
	s.value = sum.Value()
	return s.value
}

// Each visits the edges that the last solution uses, node by node.
func (s *Solver) Each(visit func(typ, edge int, amount int32)) {
	for node := range s.nodes {
		for i := s.nodes[node].shares; i != none; i = s.shares[i].next {
			held := s.shares[i]
			visit(int(held.typ), int(s.arcs[held.arc].edge), held.amount)
		}
	}
}

func (s *Solver) reset() {
	for typ, count := range s.counts {
		s.types[typ] = typeState{left: count, via: none}
	}
	for node, capacity := range s.problem.capacities {
		s.nodes[node] = nodeState{spare: capacity, shares: none}
	}
	s.shares, s.unused = s.shares[:0], none
}

// chooseTick keeps the problem's tick, unless the types that have come are worth so much
// less than the greatest value that rounding could show in the optimum.
func (s *Solver) chooseTick() {
	p := s.problem
	s.arcs, s.tick = p.arcs, tickFor(p.greatest)
	var greatest, requests float64
	for typ, count := range s.counts {
		if count > 0 && p.start[typ] < p.start[typ+1] {
			greatest = max(greatest, p.values[p.arcs[p.start[typ]].edge])
			requests += float64(count)
		}
	}
	if requests*s.tick <= 1e-13*greatest || tickFor(greatest) == s.tick {
		return
	}
	s.tick = tickFor(greatest)
	s.finer = append(s.finer[:0], p.arcs...)
	s.arcs = s.finer
	for i, a := range s.arcs {
		s.arcs[i].ticks = inTicks(min(p.values[a.edge], greatest), s.tick)
	}
}

// give matches so many more requests of a type along an arc.
func (s *Solver) give(typ, arc, amount int32) {
	node := &s.nodes[s.arcs[arc].node]
	for i := node.shares; i != none; i = s.shares[i].next {
		if s.shares[i].typ == typ {
			s.shares[i].amount += amount
			return
		}
	}
	i := s.unused
	if i == none {
		i = int32(len(s.shares))
		s.shares = append(s.shares, share{})
	} else {
		s.unused = s.shares[i].next
	}
	s.shares[i] = share{typ, arc, amount, node.shares}
	node.shares = i
}

// take lowers a share, and unlinks it if nothing remains.
func (s *Solver) take(i, amount int32) {
	held := &s.shares[i]
	held.amount -= amount
	if held.amount > 0 {
		return
	}
	link := &s.nodes[s.arcs[held.arc].node].shares
	for *link != i {
		link = &s.shares[*link].next
	}
	*link = held.next
	held.next, s.unused = s.unused, i
}
