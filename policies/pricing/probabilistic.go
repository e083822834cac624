package pricing

import (
	"github.com/hindsight/hindsight/policies/internal/lottery"
	"github.com/hindsight/hindsight/sim/allocation"
)

// Probabilistic solves the LP on the demand that is still expected, and takes each option with
// the share of the type's demand that the solution gives it (Jasin and Kumar 2012).
type Probabilistic struct {
	// Solves is the number of even times at which it solves, the first being the start. 0 means at each arrival.
	Solves int

	plan      plan
	stretches stretches
	lottery   lottery.Lottery
}

// Prepare implements [allocation.Policy].
func (p *Probabilistic) Prepare(m *allocation.Market) error {
	p.plan.prepare(m)
	return nil
}

// LP is the value of the programme on all the expected demand.
func (p *Probabilistic) LP() float64 { return p.plan.value }

// Reset implements [allocation.Policy].
func (p *Probabilistic) Reset(m *allocation.Market) {
	p.plan.reset()
	if p.Solves > 0 {
		p.stretches = stretchesOf(m, p.Solves)
		p.plan.update(m, 0)
	}
}

// Choose implements [allocation.Policy].
func (p *Probabilistic) Choose(m *allocation.Market, r allocation.Request) int {
	if p.Solves > 0 && p.stretches.begins(m.Now()) {
		p.plan.update(m, p.stretches.start())
	}
	if !anySellable(m, r) {
		return allocation.Reject
	}
	if p.Solves == 0 {
		p.plan.update(m, m.Now())
	}
	if !p.plan.expects(r) {
		return p.plan.byPrices(m, r)
	}
	p.lottery.Clear()
	for o := range r.Options() {
		if sellable(m, r, o) {
			p.lottery.Add(o, p.plan.share(r, o))
		}
	}
	return p.lottery.PickBelow(1, m.Rand(), m.Choices()) // past the shares' sum, that is Reject
}
