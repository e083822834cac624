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
func (*Rewards) Match(m *rewards.Market, r rewards.Request) int {
	best, top := rewards.Reject, 0.0
	for i, v := range r.Neighbours() {
		if m.Probability(i) > top && m.Free(v) {
			best, top = v, m.Probability(i)
			if m.EqualProbabilities() {
				break
			}
		}
	}
	return best
}
