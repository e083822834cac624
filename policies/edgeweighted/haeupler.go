package edgeweighted

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/hindsight/hindsight/internal/solver/dependent"
	"github.com/hindsight/hindsight/policies/internal/slots"
	"github.com/hindsight/hindsight/sim/online"
	"github.com/hindsight/hindsight/sim/weighted"
)

// Haeupler is the rule of Haeupler, Mirrokni and Zadimoghaddam (2011). It splits the types into copies of
// rate 1, and the nodes into slots of capacity 1. A copy's first request tries its slot in a matching
// of greatest value. Its second tries that in a random matching, which rounds the LP in which no edge
// has more than 1 − 1/e. Later ones are dropped.
type Haeupler struct {
	*twoMatchings
	second  []int32 // each copy's slot in this run
	arrived []uint8 // for each copy, up to 2
	taken   []bool  // for each slot

	rounder            dependent.Rounder
	copies, slots      []int32 // in a random order within each type, and within each node
	nextCopy, nextSlot []int
}

// twoMatchings is what the runs share.
type twoMatchings struct {
	firstCopy, firstSlot []int // of each type and each node, and at the end their numbers
	nodeOf               []int32
	first                []int32 // each copy's slot
	fractional           []dependent.Edge
	value                float64
}

const (
	noSlot     = -1
	mostCopies = 10_000_000
)

type twoMatchingsKey struct{}

// Prepare implements [weighted.Policy].
func (p *Haeupler) Prepare(m *weighted.Market) error {
	e := expect(m)
	for typ, rate := range e.rates {
		e.rates[typ] = math.Round(rate)
	}
	slots.Cap(e.capacities, 2, e.graph, e.rates) // more would change neither matching's value
	size := floats.Sum(e.rates)
	for _, c := range e.capacities {
		size += float64(c)
	}
	if size > mostCopies {
		return fmt.Errorf("its plan would split the types and nodes into %.3g units, past the limit of %d", size, mostCopies)
	}
	p.twoMatchings = once(m, twoMatchingsKey{}, e.twoMatchings)
	copies, slotCount := len(p.first), len(p.nodeOf)
	p.second, p.arrived, p.copies = make([]int32, copies), make([]uint8, copies), make([]int32, copies)
	p.taken, p.slots = make([]bool, slotCount), make([]int32, slotCount)
	return nil
}

func (e *expected) twoMatchings() *twoMatchings {
	t := &twoMatchings{firstCopy: []int{0}, firstSlot: []int{0}}
	counts := make([]int32, len(e.rates))
	for typ, rate := range e.rates {
		counts[typ] = int32(rate)
		t.firstCopy = append(t.firstCopy, t.firstCopy[typ]+int(rate))
	}
	for node, c := range e.capacities {
		t.firstSlot = append(t.firstSlot, t.firstSlot[node]+int(c))
		for range c {
			t.nodeOf = append(t.nodeOf, int32(node))
		}
	}
	t.first = e.heaviestMatching(t, counts)

	// An edge stands for all the pairs of its type's copies and its node's slots.
	second := e.solve(func(typ, node int) float64 { return (1 - 1/math.E) * e.rates[typ] * float64(e.capacities[node]) })
	t.value = second.value
	for typ, flows := range second.flows {
		for _, f := range flows {
			t.fractional = append(t.fractional, dependent.Edge{Left: int32(typ), Right: int32(f.node), X: f.amount})
		}
	}
	return t
}

func (e *expected) heaviestMatching(t *twoMatchings, counts []int32) []int32 {
	slots := slices.Repeat([]int32{noSlot}, t.firstCopy[len(counts)])
	nextCopy, nextSlot := slices.Clone(t.firstCopy), slices.Clone(t.firstSlot)
	solver := e.matchings().NewSolver(nil)
	solver.Solve(counts)
	solver.Each(func(typ, edge int, amount int32) {
		node := e.node(typ, edge)
		for range amount {
			slots[nextCopy[typ]] = int32(nextSlot[node])
			nextCopy[typ]++
			nextSlot[node]++
		}
	})
	return slots
}

func fill(values []int32, v int32) {
	for i := range values {
		values[i] = v
	}
}

// LP is the value of the programme with the limit on each edge.
func (p *Haeupler) LP() float64 { return p.value }

// Reset implements [weighted.Policy]. It rounds the flow between each type and node, and deals that out to random copies and slots.
func (p *Haeupler) Reset(m *weighted.Market) {
	clear(p.arrived)
	clear(p.taken)
	fill(p.second, noSlot)
	choices := m.Choices()
	shuffleWithin(choices, p.copies, p.firstCopy)
	shuffleWithin(choices, p.slots, p.firstSlot)
	p.nextCopy, p.nextSlot = append(p.nextCopy[:0], p.firstCopy...), append(p.nextSlot[:0], p.firstSlot...)
	for i, amount := range p.rounder.Round(len(p.firstCopy)-1, m.Nodes(), p.fractional, choices.Coin) {
		typ, node := p.fractional[i].Left, p.fractional[i].Right
		for range amount {
			p.second[p.copies[p.nextCopy[typ]]] = p.slots[p.nextSlot[node]]
			p.nextCopy[typ]++
			p.nextSlot[node]++
		}
	}
}

// shuffleWithin numbers the items, and shuffles those of each part. firsts has where each part starts, and the end.
func shuffleWithin(choices *online.Choices, items []int32, firsts []int) {
	for i := range items {
		items[i] = int32(i)
	}
	for k, first := range firsts[:len(firsts)-1] {
		part := items[first:firsts[k+1]]
		choices.Shuffle(len(part), func(i, j int) { part[i], part[j] = part[j], part[i] })
	}
}

// Match implements [weighted.Policy].
func (p *Haeupler) Match(m *weighted.Market, r weighted.Request) int {
	if r.Type+1 >= len(p.firstCopy) || p.firstCopy[r.Type] == p.firstCopy[r.Type+1] {
		return weighted.Reject
	}
	unit := p.firstCopy[r.Type] + m.Choices().IntN(p.firstCopy[r.Type+1]-p.firstCopy[r.Type])
	slot := [...]int32{p.first[unit], p.second[unit], noSlot}[p.arrived[unit]]
	p.arrived[unit] = min(p.arrived[unit]+1, 2)
	if slot == noSlot || p.taken[slot] {
		return weighted.Reject
	}
	p.taken[slot] = true
	return int(p.nodeOf[slot])
}
