package balance

import (
	"github.com/hindsight/hindsight/internal/solver/neighbours"
	"github.com/hindsight/hindsight/sim/rewards"
)

// Rewards takes the free neighbour with the largest p·g(load), where the load is the sum of p
// over its failed tries, and g(x) = e^(x+1)·E₁(x + 1). With equal probabilities, that is the
// one with the fewest failures.
type Rewards struct {
	load neighbours.Scores // for equal probabilities
	g    []float64         // for unequal ones; 0 once a node has succeeded
}

// Prepare implements [rewards.Policy].
func (p *Rewards) Prepare(m *rewards.Market) error {
	p.load, p.g = neighbours.NewScores(m.Nodes()), make([]float64, m.Nodes())
	return nil
}

// Reset implements [rewards.Policy].
func (p *Rewards) Reset(*rewards.Market) {
	fresh := g(0)
	for v := range p.g {
		p.load.SetFloat(v, 0)
		p.g[v] = fresh
	}
}

// Match implements [rewards.Policy].
func (p *Rewards) Match(m *rewards.Market, r rewards.Request) int {
	if m.EqualProbabilities() {
		return p.load.Least(neighbours.Row(r))
	}
	return m.Best(r, p.g)
}

// Learn implements [rewards.Policy].
func (p *Rewards) Learn(m *rewards.Market, node int, succeeded bool) {
	switch {
	case succeeded:
		p.load.Remove(node)
		p.g[node] = 0
	case m.EqualProbabilities():
		p.load.SetFloat(node, m.Load(node))
	default:
		p.g[node] = g(m.Load(node))
	}
}

// g uses the continued fraction e^z·E₁(z) = 1/(z + 1 − 1²/(z + 3 − 2²/(z + 5 − ...))), whose
// first 30 terms give 9 digits at z = 1, and more beyond.
func g(load float64) float64 {
	z, tail := load+1, 0.0
	for k := 30.0; k > 0; k-- {
		tail = k * k / (z + 2*k + 1 - tail)
	}
	return 1 / (z + 1 - tail)
}
