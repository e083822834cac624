package ranking

import (
	"github.com/hindsight/hindsight/internal/solver/neighbours"
	"github.com/hindsight/hindsight/sim/rewards"
)

// Rewards takes the free neighbour with the lowest random rank, whatever the probabilities.
type Rewards struct {
	rank  neighbours.Scores
	order order
}

// Prepare implements [rewards.Policy].
func (p *Rewards) Prepare(m *rewards.Market) error {
	p.rank = neighbours.NewScores(m.Nodes())
	return nil
}

// Reset implements [rewards.Policy].
func (p *Rewards) Reset(m *rewards.Market) {
	if m.Choices().Enumerated() {
		for v, rank := range p.order.shuffled(m.Choices(), m.Nodes()) {
			p.rank.Set(v, uint64(rank))
		}
		return
	}
	for v, w := range draws(m.Rand(), m.Nodes()) {
		p.rank.Set(v, uint64(w))
	}
}

// Match implements [rewards.Policy].
func (p *Rewards) Match(_ *rewards.Market, r rewards.Request) int {
	return p.rank.Least(neighbours.Row(r))
}

// Learn implements [rewards.Policy].
func (p *Rewards) Learn(_ *rewards.Market, node int, succeeded bool) {
	if succeeded {
		p.rank.Remove(node)
	}
}
