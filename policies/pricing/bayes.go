package pricing

import "github.com/hindsight/hindsight/sim/allocation"

// BayesSelector solves the LP on the demand that is still expected at each arrival, and does to the
// customer what the solution does to most of that type (Vera and Banerjee 2021).
type BayesSelector struct{ plan plan }

// Prepare implements [allocation.Policy].
func (p *BayesSelector) Prepare(m *allocation.Market) error {
	p.plan.prepare(m)
	return nil
}

// LP is the value of the programme on all the expected demand.
func (p *BayesSelector) LP() float64 { return p.plan.value }

// Reset implements [allocation.Policy].
func (p *BayesSelector) Reset(*allocation.Market) { p.plan.reset() }

// Choose implements [allocation.Policy]. Ties go to the earlier option, and to any option over refusal.
func (p *BayesSelector) Choose(m *allocation.Market, r allocation.Request) int {
	if !anySellable(m, r) {
		return allocation.Reject
	}
	p.plan.update(m, m.Now())
	if !p.plan.expects(r) {
		return p.plan.byPrices(m, r)
	}
	const tie = 1e-9 // shares that differ by less are equal but for rounding
	choice, largest, refused := allocation.Reject, -1.0, 1.0
	for o := range r.Options() {
		share := p.plan.share(r, o)
		refused -= share
		if share > largest+tie && sellable(m, r, o) {
			choice, largest = o, share
		}
	}
	if refused > largest+tie {
		return allocation.Reject
	}
	return choice
}
