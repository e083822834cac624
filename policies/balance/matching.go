// Package balance holds the policies that spread the load over the nodes.
package balance

import "github.com/hindsight/hindsight/sim/matching"

// Matching is Balance (Kalyanasundaram and Pruhs 2000): it takes the free neighbour that
// has used the least share of its capacity. It ignores weights.
type Matching struct{ share *matching.Scores }

// Prepare implements [matching.Policy].
func (p *Matching) Prepare(m *matching.Market) error {
	p.share = matching.NewScores(m)
	return nil
}

// Reset implements [matching.Policy]. The shares start each run at 0.
func (*Matching) Reset(*matching.Market) {}

// Match implements [matching.Policy].
func (p *Matching) Match(m *matching.Market, r matching.Request) int {
	v := p.share.Least(r)
	if v != matching.Reject {
		p.share.Set(v, float64(m.Load(v)+1)/float64(m.Capacity(v)))
	}
	return v
}
