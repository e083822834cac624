package greedy

import "github.com/hindsight/hindsight/sim/rewards"

// Rewards takes the free neighbour that is most likely to succeed. Ties go to the earlier node.
type Rewards struct{}

// Prepare implements [rewards.Policy].
func (*Rewards) Prepare(*rewards.Market) error { return nil }

// Reset implements [rewards.Policy].
func (*Rewards) Reset(*rewards.Market) {}

// Learn implements [rewards.Policy].
func (*Rewards) Learn(*rewards.Market, int, bool) {}

// Match implements [rewards.Policy].
func (*Rewards) Match(m *rewards.Market, r rewards.Request) int { return m.Likeliest(r) }
