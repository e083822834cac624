// Package ranking holds the policies that draw one random priority for each node, and
// keep it through the run.
package ranking

import (
	"math"

	"github.com/hindsight/hindsight/policies/internal/pick"
	"github.com/hindsight/hindsight/sim/matching"
)

// Matching is Ranking (Karp, Vazirani and Vazirani 1990), with weights and capacities as
// in Vazirani's (2021) Algorithm 17. Each node draws w from [0, 1] and has the price
// e^(w−1). A request takes the free neighbour with the largest weight·(1 − price).
type Matching struct{ rank pick.Scores }

// Prepare implements [matching.Policy].
func (p *Matching) Prepare(m *matching.Market) error {
	p.rank = pick.New(m.Nodes())
	return nil
}

// Reset implements [matching.Policy].
func (p *Matching) Reset(m *matching.Market) {
	for v := range m.Nodes() {
		if w := m.Rand().Float64(); m.Weighted() {
			p.rank.SetFloat(v, 1/(m.Weight(v)*discount(w)))
		} else {
			p.rank.SetFloat(v, w) // the same order, without the exponential
		}
		if !m.Free(v) {
			p.rank.Remove(v)
		}
	}
}

// discount is 1 − price.
func discount(w float64) float64 { return -math.Expm1(w - 1) }

// Match implements [matching.Policy].
func (p *Matching) Match(m *matching.Market, r matching.Request) int {
	v := p.rank.Least(r)
	if v != matching.Reject && m.Load(v)+1 == m.Capacity(v) {
		p.rank.Remove(v)
	}
	return v
}
