package assign

import (
	"slices"

	"github.com/hindsight/hindsight/internal/solver/lp"
)

// A Solver keeps its memory between solutions, and is for one goroutine.
//
// Between searches no slack is negative, requests are matched only on edges without slack,
// and only a full node has a price. So the matching is optimal once every type that has
// requests left has no profit.
type Solver struct {
	problem *Problem
	arcs    []arc // the problem's, or finer
	finer   []arc // the arcs in smaller ticks, for counts that lack the greatest values

	counts []int32
	state
	search

	// The optimum for fewer requests than are typical, from which a solution for more can go on.
	base       state
	baseCounts []int32 // or nil

	matches []match // the last solution, by rising type
	places  []int32 // of each type's matches
	value   float64

	// Certify's own memory.
	requestsLeft, roomLeft []int32
	prices                 []float64
}

type match struct{ typ, edge, amount int32 }

// NewSolver returns a solver for counts like the typical ones, which may be nil.
// They save time where they are large, and never change the optimum.
func (p *Problem) NewSolver(typical []int32) *Solver {
	types, nodes := p.graph.Types(), p.graph.Nodes()
	s := &Solver{problem: p}
	s.counts, s.places = make([]int32, types), make([]int32, types+1)
	s.types, s.nodes = make([]typeState, types), make([]nodeState, nodes)

	// With this much room, few solutions need more.
	s.shares, s.matches = make([]share, 0, types), make([]match, 0, types+nodes)
	s.scanned, s.queue = make([]entry[int64], 0, types), make(heap[int64], 0, nodes)
	s.reached, s.level = make([]int32, 0, nodes), make([]int32, 0, nodes)
	s.solveBase(typical)
	return s
}

// Solve gives the optimum for so many requests of each type. Types past the end of the
// counts have no requests, and those past the graph's have no edges.
func (s *Solver) Solve(counts []int32) float64 {
	clear(s.counts[copy(s.counts, counts):])
	s.start(s.chooseTick())
	order := s.problem.order
	for i, typ := range order {
		if i+lookAhead < len(order) && s.counts[order[i+lookAhead]] > 0 {
			s.prefetchNodes(s.problem.span(order[i+lookAhead]))
		}
		if s.types[typ].left > 0 {
			s.place(typ)
		}
	}
	s.listMatches()
	var sum lp.Sum
	for _, m := range s.matches {
		sum.Add(float64(m.amount) * s.problem.values[m.edge])
	}
	s.value = sum.Value()
	return s.value
}

// Each visits the edges that the last solution uses, by rising type. None has the value 0.
func (s *Solver) Each(visit func(typ, edge int, amount int32)) {
	for _, m := range s.matches {
		visit(int(m.typ), int(m.edge), m.amount)
	}
}

// listMatches sorts the shares by type, so that whoever reads them walks the graph in order.
func (s *Solver) listMatches() {
	clear(s.places)
	s.eachShare(func(held *share) { s.places[held.typ+1]++ })
	for typ := range s.counts {
		s.places[typ+1] += s.places[typ]
	}
	total := int(s.places[len(s.counts)])
	s.matches = slices.Grow(s.matches[:0], total)[:total]
	s.eachShare(func(held *share) {
		s.matches[s.places[held.typ]] = match{held.typ, held.edge, held.amount}
		s.places[held.typ]++
	})
}

// chooseTick keeps the problem's tick, unless the types that have come are worth so much
// less than the greatest value that rounding could show in the optimum. It sets the arcs to match.
func (s *Solver) chooseTick() float64 {
	p := s.problem
	s.arcs = p.arcs
	tick := tickFor(p.greatest)
	var greatest, requests float64
	for typ, count := range s.counts {
		if count > 0 && p.start[typ] < p.start[typ+1] {
			greatest = max(greatest, p.values[p.arcs[p.start[typ]].edge])
			requests += float64(count)
		}
	}
	if requests*tick <= 1e-13*greatest || tickFor(greatest) == tick {
		return tick
	}
	tick = tickFor(greatest)
	s.finer = append(s.finer[:0], p.arcs...)
	s.arcs = s.finer
	for i, a := range s.arcs {
		s.arcs[i].ticks = inTicks(min(p.values[a.edge], greatest), tick)
	}
	return tick
}
