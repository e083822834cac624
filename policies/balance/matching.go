// Package balance holds the policies that spread the load over the nodes.
package balance

import (
	"github.com/hindsight/hindsight/internal/solver/neighbours"
	"github.com/hindsight/hindsight/sim/matching"
)

// Matching is Balance (Kalyanasundaram and Pruhs 2000): it takes the free neighbour that
// has used the least share of its capacity. It ignores weights.
type Matching struct{ share neighbours.Scores }

// Prepare implements [matching.Policy].
func (p *Matching) Prepare(m *matching.Market) error {
	p.share = neighbours.NewScores(m.Nodes())
	return nil
}

// Reset implements [matching.Policy].
func (p *Matching) Reset(m *matching.Market) {
	for v := range m.Nodes() {
		p.set(v, 0, m.Capacity(v))
	}
}

// Match implements [matching.Policy].
func (p *Matching) Match(m *matching.Market, r matching.Request) int {
	v := p.share.Least(neighbours.Row(r))
	if v != matching.Reject {
		p.set(v, m.Load(v)+1, m.Capacity(v))
	}
	return v
}

func (p *Matching) set(v, load, capacity int) {
	if load == capacity {
		p.share.Remove(v)
	} else {
		p.share.SetFloat(v, float64(load)/float64(capacity))
	}
}
