package edgeweighted

import (
	"github.com/hindsight/hindsight/policies/internal/lottery"
	"github.com/hindsight/hindsight/sim/weighted"
)

// Suggested is the suggested matching of Feldman, Mehta, Mirrokni and Muthukrishnan (2009). A request
// tries each node with the share of its type's rate that the LP sends there, and is dropped if that node is full.
type Suggested struct {
	plan    *plan
	lottery lottery.Lottery
}

// Prepare implements [weighted.Policy].
func (p *Suggested) Prepare(m *weighted.Market) error {
	p.plan = sharedPlan(m)
	return nil
}

// LP is the value of the programme.
func (p *Suggested) LP() float64 { return p.plan.value }

// Reset implements [weighted.Policy].
func (*Suggested) Reset(*weighted.Market) {}

// Match implements [weighted.Policy].
func (p *Suggested) Match(m *weighted.Market, r weighted.Request) int {
	unplanned := m.Forecast().Rate(r.Type)
	if unplanned == 0 {
		return weighted.Reject
	}
	p.lottery.Clear()
	for _, f := range p.plan.flows[r.Type] {
		p.lottery.Add(f.node, f.amount)
		unplanned -= f.amount
	}
	p.lottery.Add(weighted.Reject, max(0, unplanned))
	node := p.lottery.Pick(m.Rand(), m.Choices())
	if node == weighted.Reject || !m.Free(node) {
		return weighted.Reject
	}
	return node
}
