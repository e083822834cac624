package guided

import (
	"cmp"
	"math"
	"slices"

	"github.com/hindsight/hindsight/policies/internal/lottery"
	"github.com/hindsight/hindsight/sim/matching"
)

// rounding is what the policies share that draw among the free neighbours, by a fractional matching.
type rounding struct {
	guide
	draw lottery.Lottery
}

// Reset implements [matching.Policy].
func (*rounding) Reset(*matching.Market) {}

// layOut puts the free slots' ρ end to end, each times exp(t·x_j).
func (p *rounding) layOut(m *matching.Market, r matching.Request, t float64) {
	p.draw.Clear()
	for _, e := range p.x.support(r.Type) {
		if v := int(e.end); m.Free(v) {
			weight := e.rho * float64(m.Spare(v)) / float64(m.Capacity(v))
			if t > 0 {
				weight *= math.Exp(t * p.x.perSlot[v])
			}
			p.draw.Add(v, weight)
		}
	}
}

// elapsed is the share of the horizon that is gone.
func elapsed(m *matching.Market) float64 { return min(1, m.Now()/m.Forecast().Horizon()) }

// TopHalf lays the free neighbours' shares end to end, the heaviest first, and takes the
// owner of a uniform point of [0, 1/2) (Huang, Shu and Yan 2022).
type TopHalf struct {
	// Samples is the number of sampled optima, or 0 for 10,000.
	Samples int
	// Natural follows the natural LP (Huang and Shu 2021) in place of sampled optima.
	Natural bool
	rounding
}

// Prepare implements [matching.Policy].
func (p *TopHalf) Prepare(m *matching.Market) error {
	if err := p.follow(m, p.Samples, p.Natural); err != nil {
		return err
	}
	x := *p.x // the plan is shared, so sort a copy
	p.x = &x
	if m.Weighted() {
		x.byType = slices.Clone(x.byType)
		for typ, edges := range x.byType {
			x.byType[typ] = slices.SortedStableFunc(slices.Values(edges), func(a, b edge) int { return cmp.Compare(x.weight[b.end], x.weight[a.end]) })
		}
	}
	return nil
}

// Match implements [matching.Policy].
func (p *TopHalf) Match(m *matching.Market, r matching.Request) int {
	p.layOut(m, r, 0)
	return p.draw.PickBelow(0.5, m.Rand(), m.Choices())
}

// SWOR samples without replacement: it draws a free neighbour in proportion to the edge's flow
// (Huang, Lee, Lu and Shu).
type SWOR struct {
	// Samples is the number of sampled optima, or 0 for 10,000.
	Samples int
	// Natural follows the natural LP (Huang and Shu 2021) in place of sampled optima.
	Natural bool
	// Poisson multiplies each flow by exp(t·x_j), t being the share of the horizon that is
	// gone: the Poisson OCS of Huang, Shu and Yan (2022).
	Poisson bool
	rounding
}

// Prepare implements [matching.Policy].
func (p *SWOR) Prepare(m *matching.Market) error {
	return p.follow(m, p.Samples, p.Natural)
}

// Match implements [matching.Policy].
func (p *SWOR) Match(m *matching.Market, r matching.Request) int {
	t := 0.0
	if p.Poisson {
		t = elapsed(m)
	}
	p.layOut(m, r, t)
	return p.draw.Pick(m.Rand(), m.Choices())
}
