// Package ranking holds the policies that draw one random priority for each node, and
// keep it through the run.
package ranking

import (
	"math"
	"math/rand/v2"

	"github.com/hindsight/hindsight/internal/row"
	"github.com/hindsight/hindsight/sim/matching"
)

// Matching is Ranking (Karp, Vazirani and Vazirani 1990), with weights and capacities as
// in Vazirani's (2021) Algorithm 17. Each node draws w from [0, 1] and has the price
// e^(w−1). A request takes the free neighbour with the largest weight·(1 − price).
type Matching struct{ rank row.Scores }

// Prepare implements [matching.Policy].
func (p *Matching) Prepare(m *matching.Market) error {
	p.rank = row.NewScores(m.Nodes())
	return nil
}

// Reset implements [matching.Policy].
func (p *Matching) Reset(m *matching.Market) {
	drawRanks(m.Rand(), m.Nodes(), func(v int, w uint64) {
		if m.Weighted() {
			p.rank.SetFloat(v, 1/(m.Weight(v)*discount(float64(w)/(1<<32))))
		} else {
			p.rank.Set(v, w) // the same order, without the exponential
		}
		if !m.Free(v) {
			p.rank.Remove(v)
		}
	})
}

// drawRanks gives each node 32 random bits. One draw serves two nodes.
func drawRanks(r *rand.Rand, nodes int, each func(node int, w uint64)) {
	var random uint64
	for v := range nodes {
		if random >>= 32; v%2 == 0 {
			random = r.Uint64()
		}
		each(v, random&(1<<32-1))
	}
}

// discount is 1 − price.
func discount(w float64) float64 { return -math.Expm1(w - 1) }

// Match implements [matching.Policy].
func (p *Matching) Match(m *matching.Market, r matching.Request) int {
	v := p.rank.Least(row.Row(r))
	if v != matching.Reject && m.Spare(v) == 1 {
		p.rank.Remove(v)
	}
	return v
}
