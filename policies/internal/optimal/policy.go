package optimal

import (
	"context"
	"math/rand/v2"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/sim/matching"
	"github.com/hindsight/hindsight/sim/weighted"
)

// market is what the policy needs of either problem.
type market interface {
	Nodes
	Spare(node int) int
	Now() float64
	Forecast() *arrivals.Forecast
	Context() context.Context
	Shared(key any, compute func(workers int, stream func(index int) *rand.Rand) any) any
}

// follower follows a table, in either problem.
type follower struct {
	table *table
	edges []edge // of the request in hand
}

// prepare solves the table, once for all workers. edgesOf gives a new list of a type's edges.
func (p *follower) prepare(m market, edgesOf func(typ int) []edge) error {
	t, err := layOut(m, m.Forecast())
	if err != nil {
		return err
	}
	p.table = m.Shared(tableKey{}, func(int, func(int) *rand.Rand) any {
		edges := make([][]edge, m.Forecast().Types())
		for typ := range edges {
			edges[typ] = edgesOf(typ)
		}
		t.solve(m.Context(), m, edges)
		return t
	}).(*table)
	return nil
}

// best gives the free node with the largest margin, the earliest among equals. It rejects if all are negative.
func (p *follower) best(m market, edges []edge) int {
	t, state := p.table, 0
	for _, node := range t.scarce {
		state += m.Spare(node) * t.stride[node]
	}
	later := t.row(arrivals.PeriodAt(t.periods, m.Now()))
	best, most := reject, 0.0
	for _, e := range edges {
		if m.Spare(e.node) == 0 {
			continue
		}
		margin := t.margin(later, state, e)
		if margin > most || margin == most && best == reject {
			best, most = e.node, margin
		}
	}
	return best
}

// Matching is the best online policy for matching with weights on the nodes.
type Matching struct{ follower }

// Prepare implements [matching.Policy].
func (p *Matching) Prepare(m *matching.Market) error {
	return p.prepare(m, func(typ int) []edge { return appendByWeight(nil, m, m.Expected(typ)) })
}

// Reset implements [matching.Policy].
func (*Matching) Reset(*matching.Market) {}

// Match implements [matching.Policy].
func (p *Matching) Match(m *matching.Market, r matching.Request) int {
	p.edges = appendByWeight(p.edges[:0], m, r)
	return p.best(m, p.edges)
}

func appendByWeight(edges []edge, m *matching.Market, r matching.Request) []edge {
	for _, node := range r.Neighbours() {
		edges = append(edges, edge{node, m.Weight(node)})
	}
	return edges
}

// Weighted is the best online policy for matching with values on the edges, without disposal.
type Weighted struct{ follower }

// Prepare implements [weighted.Policy].
func (p *Weighted) Prepare(m *weighted.Market) error {
	return p.prepare(m, func(typ int) []edge { return appendByValue(nil, m.Expected(typ)) })
}

// Reset implements [weighted.Policy].
func (*Weighted) Reset(*weighted.Market) {}

// Match implements [weighted.Policy].
func (p *Weighted) Match(m *weighted.Market, r weighted.Request) int {
	p.edges = appendByValue(p.edges[:0], r)
	return p.best(m, p.edges)
}

func appendByValue(edges []edge, r weighted.Request) []edge {
	for node, value := range r.Edges() {
		edges = append(edges, edge{node, value})
	}
	return edges
}
