package edgeweighted

import (
	"math"

	"github.com/hindsight/hindsight/internal/solver/assign"
	"github.com/hindsight/hindsight/internal/splitmix"
	"github.com/hindsight/hindsight/sim/weighted"
)

// Secretary is the rule of Kesselheim, Radke, Tönnis and Vöcking (2013). It drops the first n/e of
// n requests. For each later one it finds the optimum of all requests so far, as if no node were
// taken. If that gives the request a node which is really free, it takes it.
//
// The proof needs an optimum that depends on the set of requests, and not on their order. So ties between
// edges are broken by fixed keys, and a request stands in for a random one of its type's requests so far.
type Secretary struct {
	watched    int
	capacities []int32
	optimum    assign.Growing
	seen       int
	ofType     [][]int // the requests so far

	nodes  []int32
	values []float64
}

// Prepare implements [weighted.Policy].
func (p *Secretary) Prepare(m *weighted.Market) error {
	n, _ := m.Forecast().Count()
	p.watched, p.capacities = int(n/math.E), capacitiesOf(m)
	return nil
}

// Reset implements [weighted.Policy].
func (p *Secretary) Reset(*weighted.Market) {
	p.optimum.Reset(p.capacities)
	p.seen = 0
	for typ := range p.ofType {
		p.ofType[typ] = p.ofType[typ][:0]
	}
}

// Match implements [weighted.Policy].
func (p *Secretary) Match(m *weighted.Market, r weighted.Request) int {
	p.add(r)
	if p.seen <= p.watched {
		return weighted.Reject
	}
	alike, stand := p.ofType[r.Type], 0
	if len(alike) > 1 {
		stand = m.Choices().IntN(len(alike))
	}
	node := p.optimum.Node(alike[stand])
	if node < 0 || !m.Free(node) {
		return weighted.Reject
	}
	return node
}

func (p *Secretary) add(r weighted.Request) {
	p.nodes, p.values = p.nodes[:0], p.values[:0]
	for node, value := range r.Edges() {
		if value > 0 {
			p.nodes = append(p.nodes, int32(node))
			p.values = append(p.values, value*(1+1e-9*key(r.Type, node)))
		}
	}
	p.optimum.Add(p.nodes, p.values)
	for len(p.ofType) <= r.Type {
		p.ofType = append(p.ofType, nil)
	}
	p.ofType[r.Type] = append(p.ofType[r.Type], p.seen)
	p.seen++
}

// key gives each edge a fixed number from 0 to 1 that looks random.
func key(typ, node int) float64 {
	z := splitmix.Mix(uint64(typ)<<32 | uint64(node))
	return float64(z>>11) / (1 << 53)
}
