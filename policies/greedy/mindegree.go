package greedy

import "github.com/hindsight/hindsight/sim/matching"

// MinDegree takes the free neighbour that the fewest requests have reached so far, since
// it is the least likely to get another chance (Borodin, Pankratov and Salehi-Abari 2018).
// It ignores weights.
type MinDegree struct{ degree *matching.IntScores }

// Prepare implements [matching.Policy].
func (p *MinDegree) Prepare(m *matching.Market) error {
	p.degree = matching.NewIntScores(m)
	return nil
}

// Reset implements [matching.Policy]. The degrees start each run at 0.
func (*MinDegree) Reset(*matching.Market) {}

// Match implements [matching.Policy].
func (p *MinDegree) Match(_ *matching.Market, r matching.Request) int {
	return p.degree.RaiseAndLeast(r)
}
