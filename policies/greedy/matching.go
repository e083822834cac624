// Package greedy holds the policies that take what looks best now, or choose blindly.
package greedy

import "github.com/hindsight/hindsight/sim/matching"

// Matching takes the heaviest free neighbour. Ties go to the earlier node.
type Matching struct{}

// Prepare implements [matching.Policy].
func (*Matching) Prepare(*matching.Market) error { return nil }

// Reset implements [matching.Policy].
func (*Matching) Reset(*matching.Market) {}

// Match implements [matching.Policy].
func (*Matching) Match(m *matching.Market, r matching.Request) int {
	best := matching.Reject
	for _, v := range r.Neighbours() {
		if m.Free(v) && (best == matching.Reject || m.Weight(v) > m.Weight(best)) {
			best = v
			if !m.Weighted() {
				break
			}
		}
	}
	return best
}
