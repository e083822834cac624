package pricing

import (
	"github.com/hindsight/hindsight/internal/solver/lp"
	"github.com/hindsight/hindsight/sim/allocation"
)

// A plan is the LP of [BidPrice], for the policies that solve it many times in a run: on the
// capacity that is left, with each type limited to its demand.
type plan struct {
	margins  margins
	lp       programme
	resolver *lp.Resolver
	first    int       // the group of the first type
	demand   []float64 // by type; it is a part of the programme's counts
	value    float64   // of the LP on all the expected demand
}

// leastDemand is the expected demand below which the LP's solution for a type would be mostly rounding.
const leastDemand = 1e-6

func (p *plan) prepare(m *allocation.Market) {
	p.margins = marginsOf(m)
	p.first = p.lp.expect(m, &p.margins)
	p.demand = p.lp.counts[p.first:]
	p.resolver = lp.NewResolver(p.lp.problem)
	p.expect(m, 0)
	p.value = p.solve(m)
	p.resolver.Remember()
}

// reset keeps a run from depending on those that the worker played before it.
func (p *plan) reset() { p.resolver.Restart() }

// expect sets the demand to what is expected at a time or later.
func (p *plan) expect(m *allocation.Market, from float64) {
	for typ := range p.demand {
		p.demand[typ] = m.Forecast().Remaining(typ, from)
	}
}

// solve sets the solution and the prices, and gives the value.
func (p *plan) solve(m *allocation.Market) float64 {
	p.lp.stock(unsold(m))
	if p.margins.tiered {
		p.resolver.LimitPurchases(p.lp.counts)
	}
	solution := p.resolver.Solve(p.lp.free, p.lp.counts)
	copy(p.lp.prices, solution.Prices)
	return solution.Bound
}

// update solves for the demand that is expected at a time or later, and traces the prices.
func (p *plan) update(m *allocation.Market, from float64) {
	p.expect(m, from)
	p.solve(m)
	p.margins.publish(m, p.lp.prices)
}

// expects reports whether the solution says anything of a customer's type.
func (p *plan) expects(r allocation.Request) bool {
	return r.Type < len(p.demand) && p.demand[r.Type] >= leastDemand
}

// share is the part of an expected type's demand to which the solution gives an option.
func (p *plan) share(r allocation.Request, o int) float64 {
	return p.resolver.Taken(p.first+r.Type, o) / p.demand[r.Type]
}

// byPrices decides on a customer whom the plan does not expect, as the LP would on a vanishing demand.
func (p *plan) byPrices(m *allocation.Market, r allocation.Request) int {
	return p.margins.bestAt(m, r, p.lp.prices)
}

// sellable reports whether an option fits, and pays for the stock that it takes.
func sellable(m *allocation.Market, r allocation.Request, o int) bool {
	return m.Cost(r, o) <= r.Value(o)
}

// anySellable reports whether there is anything to decide, and so a reason to solve.
func anySellable(m *allocation.Market, r allocation.Request) bool {
	for o := range r.Options() {
		if sellable(m, r, o) {
			return true
		}
	}
	return false
}
