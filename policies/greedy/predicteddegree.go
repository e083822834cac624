package greedy

import (
	"cmp"
	"slices"

	"github.com/hindsight/hindsight/sim/matching"
)

// MinPredictedDegree takes the free neighbour that the forecast expects the fewest requests to reach
// (Aamand, Chen and Indyk 2022). Ties follow one random order, so with equal predictions it is Ranking. It ignores weights.
type MinPredictedDegree struct {
	tied  [][]int // the nodes of each predicted degree, from the least
	order []int
	rank  *matching.IntScores
}

// Prepare implements [matching.Policy].
func (p *MinPredictedDegree) Prepare(m *matching.Market) error {
	degrees, nodes := make([]float64, m.Nodes()), make([]int, m.Nodes())
	for typ := range m.Forecast().Types() {
		for _, node := range m.Expected(typ).Neighbours() {
			degrees[node] += m.Forecast().Rate(typ)
		}
	}
	for node := range nodes {
		nodes[node] = node
	}
	slices.SortStableFunc(nodes, func(a, b int) int { return cmp.Compare(degrees[a], degrees[b]) })
	p.tied = nil
	for len(nodes) > 0 {
		n, same := 1, degrees[nodes[0]]*(1+1e-9) // sums of the same rates in another order differ in their last digits
		for n < len(nodes) && degrees[nodes[n]] <= same {
			n++
		}
		p.tied, nodes = append(p.tied, nodes[:n]), nodes[n:]
	}
	p.rank = matching.NewIntScores(m)
	return nil
}

// Reset implements [matching.Policy].
func (p *MinPredictedDegree) Reset(m *matching.Market) {
	rank := uint32(0)
	for _, nodes := range p.tied {
		p.order = append(p.order[:0], nodes...)
		m.Choices().Shuffle(len(p.order), func(i, j int) { p.order[i], p.order[j] = p.order[j], p.order[i] })
		for _, node := range p.order {
			p.rank.Set(node, rank)
			rank++
		}
	}
}

// Match implements [matching.Policy].
func (p *MinPredictedDegree) Match(_ *matching.Market, r matching.Request) int {
	return p.rank.Least(r)
}
