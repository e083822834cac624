// Package ranking holds the policies that draw one random priority for each node, and
// keep it through the run.
package ranking

import (
	"iter"
	"math"
	"math/rand/v2"

	"github.com/hindsight/hindsight/internal/solver/neighbours"
	"github.com/hindsight/hindsight/sim/matching"
)

// Matching is Ranking (Karp, Vazirani and Vazirani 1990), with weights and capacities as
// in Vazirani's (2021) Algorithm 17. Each node draws w from [0, 1] and has the price
// e^(w−1). A request takes the free neighbour with the largest weight·(1 − price).
type Matching struct {
	utility neighbours.Scores    // its inverse, so that the least is the best
	rank    neighbours.IntScores // with equal weights, w gives the same order, and sooner
}

// Prepare implements [matching.Policy].
func (p *Matching) Prepare(m *matching.Market) error {
	if m.Weighted() {
		p.utility = neighbours.NewScores(m.Nodes())
	} else {
		p.rank = neighbours.NewIntScores(m.Nodes())
	}
	return nil
}

// Reset implements [matching.Policy].
func (p *Matching) Reset(m *matching.Market) {
	for v, w := range draws(m.Rand(), m.Nodes()) {
		if m.Weighted() {
			p.utility.SetFloat(v, 1/(m.Weight(v)*discount(float64(w)/(1<<32))))
		} else {
			p.rank.Set(v, w)
		}
		if !m.Free(v) {
			p.remove(m, v)
		}
	}
}

// Match implements [matching.Policy].
func (p *Matching) Match(m *matching.Market, r matching.Request) (v int) {
	if m.Weighted() {
		v = p.utility.Least(neighbours.Row(r))
	} else {
		v = p.rank.Least(neighbours.Row(r))
	}
	if v != matching.Reject && m.Spare(v) == 1 {
		p.remove(m, v)
	}
	return v
}

func (p *Matching) remove(m *matching.Market, v int) {
	if m.Weighted() {
		p.utility.Remove(v)
	} else {
		p.rank.Remove(v)
	}
}

// draws gives each node 32 random bits. One draw serves two nodes.
func draws(r *rand.Rand, nodes int) iter.Seq2[int, uint32] {
	return func(yield func(int, uint32) bool) {
		var random uint64
		for v := range nodes {
			random >>= 32
			if v%2 == 0 {
				random = r.Uint64()
			}
			if !yield(v, uint32(random)) {
				return
			}
		}
	}
}

// discount is 1 − price.
func discount(w float64) float64 { return -math.Expm1(w - 1) }
