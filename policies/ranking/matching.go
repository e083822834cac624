// Package ranking holds the policies that draw one random priority for each node, and
// keep it through the run.
package ranking

import (
	"iter"
	"math"
	"math/rand/v2"

	"github.com/hindsight/hindsight/sim/matching"
	"github.com/hindsight/hindsight/sim/online"
)

// Matching is Ranking (Karp, Vazirani and Vazirani 1990), with weights and capacities as
// in Vazirani's (2021) Algorithm 17. Each node draws w from [0, 1] and has the price
// e^(w−1). A request takes the free neighbour with the largest weight·(1 − price).
type Matching struct{ form matching.Policy }

// Prepare implements [matching.Policy]. It picks the form that suits the instance.
func (p *Matching) Prepare(m *matching.Market) error {
	if m.Weighted() {
		p.form = new(byUtility)
	} else {
		p.form = new(byRank)
	}
	return p.form.Prepare(m)
}

// Reset implements [matching.Policy].
func (p *Matching) Reset(m *matching.Market) { p.form.Reset(m) }

// Match implements [matching.Policy].
func (p *Matching) Match(m *matching.Market, r matching.Request) int { return p.form.Match(m, r) }

// byRank is Ranking with equal weights, where the least w has the largest utility.
type byRank struct {
	rank  *matching.IntScores
	order order
}

func (p *byRank) Prepare(m *matching.Market) error {
	p.rank = matching.NewIntScores(m)
	return nil
}

func (p *byRank) Reset(m *matching.Market) {
	if m.Choices().Enumerated() {
		for v, rank := range p.order.shuffled(m.Choices(), m.Nodes()) {
			p.rank.Set(v, rank)
		}
		return
	}
	for v, w := range draws(m.Rand(), m.Nodes()) {
		p.rank.Set(v, w)
	}
}

func (p *byRank) Match(_ *matching.Market, r matching.Request) int { return p.rank.Least(r) }

// byUtility is Ranking with weights. It keeps the inverse of each utility, so that the least is the best.
type byUtility struct{ inverse *matching.Scores }

func (p *byUtility) Prepare(m *matching.Market) error {
	p.inverse = matching.NewScores(m)
	return nil
}

func (p *byUtility) Reset(m *matching.Market) {
	for v, w := range draws(m.Rand(), m.Nodes()) {
		utility := m.Weight(v) * discount(float64(w)/(1<<32))
		p.inverse.Set(v, 1/math.Abs(utility)) // a weight of −0 comes last too
	}
}

func (p *byUtility) Match(_ *matching.Market, r matching.Request) int { return p.inverse.Least(r) }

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

// An order gives each node a rank. It stands in for draws where every case is tried: only their order counts.
type order []uint32

func (o *order) shuffled(c *online.Choices, nodes int) []uint32 {
	ranks := (*o)[:0]
	for v := range nodes {
		ranks = append(ranks, uint32(v))
	}
	c.Shuffle(nodes, func(i, j int) { ranks[i], ranks[j] = ranks[j], ranks[i] })
	*o = ranks
	return ranks
}

// discount is 1 − price.
func discount(w float64) float64 { return -math.Expm1(w - 1) }
