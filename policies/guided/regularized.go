package guided

import (
	"math"

	"github.com/hindsight/hindsight/sim/matching"
)

// RegularizedGreedy takes the free neighbour whose loss least lowers a potential that
// estimates the matches to come (Huang, Lee, Lu and Shu). It ignores weights.
type RegularizedGreedy struct {
	// Samples is the number of sampled optima, or 0 for 10,000.
	Samples int
	// Natural follows the natural LP (Huang and Shu 2021) in place of sampled optima.
	Natural bool

	guide
	above []float64 // λ_i·(r_i − θ), where r_i is type i's share of flow to free slots
	slack []float64 // its positive part
}

// theta is θ: a type counts in full while this share of its flow goes to free slots.
const theta = 0.4253

// Prepare implements [matching.Policy].
func (p *RegularizedGreedy) Prepare(m *matching.Market) error {
	if err := p.follow(m, p.Samples, p.Natural); err != nil {
		return err
	}
	p.above, p.slack = make([]float64, len(p.x.rate)), make([]float64, len(p.x.rate))
	return nil
}

// Reset implements [matching.Policy].
func (p *RegularizedGreedy) Reset(*matching.Market) {
	for typ, edges := range p.x.byType {
		r := 0.0
		for _, e := range edges {
			r += e.rho
		}
		p.above[typ] = p.x.rate[typ] * (r - theta)
		p.slack[typ] = positive(p.above[typ])
	}
}

// positive is max(v, 0), without a branch.
func positive(v float64) float64 { return (v + math.Abs(v)) / 2 }

// Match implements [matching.Policy].
func (p *RegularizedGreedy) Match(m *matching.Market, r matching.Request) int {
	a, b, s := 1-math.Log(1-theta), 1/theta, 1-elapsed(m)
	ea, eb := math.Exp(-a*s), math.Exp(-b*s)
	alpha, beta := 1-(b*ea-a*eb)/(b-a), (ea-eb)/(b-a)

	best, least := matching.Reject, math.Inf(1)
	for _, e := range p.x.support(r.Type) {
		v := int(e.end)
		if !m.Free(v) || alpha*p.x.perSlot[v] >= least {
			continue
		}
		// With p(z) = min(z/θ, 1), λ·(p(r) − p(r − ρ)) is the part of the flow that the slack does not cover, over θ.
		loss := 0.0
		for _, in := range p.x.byNode[v] {
			loss += positive(in.perSlot - p.slack[in.end])
		}
		if cost := alpha*p.x.perSlot[v] + beta*loss/theta; cost < least {
			best, least = v, cost
		}
	}
	if best != matching.Reject {
		p.take(best)
	}
	return best
}

// take removes one of a node's slots from each r_i.
func (p *RegularizedGreedy) take(node int) {
	for _, in := range p.x.byNode[node] {
		p.above[in.end] -= in.perSlot
		p.slack[in.end] = positive(p.above[in.end])
	}
}
