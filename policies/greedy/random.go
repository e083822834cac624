package greedy

import "github.com/hindsight/hindsight/sim/matching"

// Random takes a free neighbour uniformly at random.
type Random struct{ free []int }

// Prepare implements [matching.Policy].
func (p *Random) Prepare(m *matching.Market) error {
	p.free = make([]int, m.Nodes())
	return nil
}

// Reset implements [matching.Policy].
func (*Random) Reset(*matching.Market) {}

// Match implements [matching.Policy].
func (p *Random) Match(m *matching.Market, r matching.Request) int {
	n := 0
	for _, v := range r.Neighbours() {
		p.free[n] = v
		if m.Free(v) {
			n++
		}
	}
	if n == 0 {
		return matching.Reject
	}
	return p.free[m.Choices().IntN(n)]
}
