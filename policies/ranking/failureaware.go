package ranking

import (
	"github.com/hindsight/hindsight/internal/solver/neighbours"
	"github.com/hindsight/hindsight/sim/failureaware"
)

// FailureAware takes the neighbours that have been assigned the fewest times, and among
// those, the first in one random order (Chen et al., Algorithm 2).
type FailureAware struct {
	rank  []int
	score neighbours.Scores
}

// Prepare implements [failureaware.Policy].
func (p *FailureAware) Prepare(m *failureaware.Market) error {
	p.rank, p.score = make([]int, m.Nodes()), neighbours.NewScores(m.Nodes())
	return nil
}

// Reset implements [failureaware.Policy].
func (p *FailureAware) Reset(m *failureaware.Market) {
	for v := range p.rank { // a uniform permutation, built in place
		u := m.Choices().IntN(v + 1)
		p.rank[v], p.rank[u] = p.rank[u], v
	}
	for v := range p.rank {
		p.set(v, 0)
		if m.Capacity(v) == 0 {
			p.score.Remove(v)
		}
	}
}

// set orders the nodes by the times assigned, and then by rank.
func (p *FailureAware) set(v, assigned int) { p.score.Set(v, uint64(assigned*len(p.rank)+p.rank[v])) }

// Choose implements [failureaware.Policy].
func (p *FailureAware) Choose(m *failureaware.Market, r failureaware.Request, chosen []int) []int {
	for range m.Picks() {
		v := p.score.Least(neighbours.Row(r))
		if v < 0 {
			break
		}
		chosen = append(chosen, v)
		p.score.Remove(v) // the picks are distinct
	}
	for _, v := range chosen {
		p.set(v, m.Assigned(v)+1)
	}
	return chosen
}
