package greedy

import (
	"github.com/hindsight/hindsight/internal/solver/neighbours"
	"github.com/hindsight/hindsight/sim/matching"
)

// MinDegree takes the free neighbour that the fewest requests have reached so far, since
// it is the least likely to get another chance (Borodin, Pankratov and Salehi-Abari 2018).
// It ignores weights.
type MinDegree struct{ degree neighbours.IntScores }

// Prepare implements [matching.Policy].
func (p *MinDegree) Prepare(m *matching.Market) error {
	p.degree = neighbours.NewIntScores(m.Nodes())
	return nil
}

// Reset implements [matching.Policy].
func (p *MinDegree) Reset(m *matching.Market) {
	for v := range m.Nodes() {
		p.degree.Set(v, 0)
		if !m.Free(v) {
			p.degree.Remove(v)
		}
	}
}

// Match implements [matching.Policy].
func (p *MinDegree) Match(m *matching.Market, r matching.Request) int {
	v := p.degree.RaiseAndLeast(neighbours.Row(r))
	if v != matching.Reject && m.Spare(v) == 1 {
		p.degree.Remove(v)
	}
	return v
}
