// Package edgeweighted holds the policies of weighted-matching, which has a value on each edge. Ties go to the earliest node.
package edgeweighted

import "github.com/hindsight/hindsight/sim/weighted"

// Greedy takes the edge that gains most now. Without disposal that is the most valuable free one.
type Greedy struct{}

// Prepare implements [weighted.Policy].
func (Greedy) Prepare(*weighted.Market) error { return nil }

// Reset implements [weighted.Policy].
func (Greedy) Reset(*weighted.Market) {}

// Match implements [weighted.Policy].
func (Greedy) Match(m *weighted.Market, r weighted.Request) int {
	best, most := weighted.Reject, 0.0
	for node, value := range r.Edges() {
		if gain := m.Gain(node, value); gain > most {
			best, most = node, gain
		}
	}
	return best
}
