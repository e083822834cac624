package ranking

import (
	"github.com/hindsight/hindsight/internal/row"
	"github.com/hindsight/hindsight/sim/rewards"
)

// Rewards takes the free neighbour with the lowest random rank, whatever the probabilities.
type Rewards struct{ rank row.Scores }

// Prepare implements [rewards.Policy].
func (p *Rewards) Prepare(m *rewards.Market) error {
	p.rank = row.NewScores(m.Nodes())
	return nil
}

// Reset implements [rewards.Policy].
func (p *Rewards) Reset(m *rewards.Market) {
	for v, w := range draws(m.Rand(), m.Nodes()) {
		p.rank.Set(v, uint64(w))
	}
}

// Match implements [rewards.Policy].
func (p *Rewards) Match(_ *rewards.Market, r rewards.Request) int { return p.rank.Least(row.Row(r)) }

// Learn implements [rewards.Policy].
func (p *Rewards) Learn(_ *rewards.Market, node int, succeeded bool) {
	if succeeded {
		p.rank.Remove(node)
	}
}
