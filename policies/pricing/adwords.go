package pricing

import (
	"math"

	"github.com/hindsight/hindsight/sim/adwords"
	"github.com/hindsight/hindsight/sim/allocation"
)

// Adwords follows a Rule in AdWords and assignment. Each budget is a resource, and so is each
// finite stock, from the first request of its type.
type Adwords struct {
	Rule

	learner  learner
	budgets  [][]allocation.Tier
	stocked  []int       // the types whose stocks are resources, in order
	resource map[int]int // of each of those
	surplus  []float64
}

// Prepare implements [adwords.Policy].
func (p *Adwords) Prepare(m *adwords.Market) error {
	p.budgets, p.resource = nil, map[int]int{}
	for v := range m.Bidders() {
		p.budgets = append(p.budgets, []allocation.Tier{{Capacity: m.Budget(v)}})
	}
	p.learner.prepare(p.Rule, m, m.RelativeBid(), func() {
		for i, price := range p.learner.prices {
			if i < m.Bidders() {
				m.Reprice(i, price)
			} else {
				m.RepriceStock(p.stocked[i-m.Bidders()], price)
			}
		}
	})
	return nil
}

// Reset implements [adwords.Policy].
func (p *Adwords) Reset(*adwords.Market) {
	clear(p.resource)
	p.stocked = p.stocked[:0]
	p.learner.reset(p.budgets)
}

// stock gives the resource that is the stock of the request's type, or -1.
func (p *Adwords) stock(m *adwords.Market, typ int) int {
	whole, _ := m.Stock()
	if math.IsInf(whole, 1) {
		return -1
	}
	if _, known := p.resource[typ]; !known { // its price is 0 until the next learning
		l := &p.learner
		p.resource[typ], p.stocked = l.problem.AddRow(), append(p.stocked, typ)
		l.tiers, l.prices = append(l.tiers, []allocation.Tier{{Capacity: whole}}), append(l.prices, 0)
	}
	return p.resource[typ]
}

// Offer implements [adwords.Policy].
func (p *Adwords) Offer(m *adwords.Market, r adwords.Request) {
	l, stock := &p.learner, p.stock(m, r.Type)
	watching := l.watch(r.Type)
	p.surplus = p.surplus[:0]
	for i, v := range r.Bidders() {
		value := l.perturb(m.Bid(i), m.Bid(i))
		surplus := value - m.Bid(i)*l.prices[v]
		if stock >= 0 {
			surplus -= m.Usage(i) * l.prices[stock]
		}
		p.surplus = append(p.surplus, surplus)
		if watching {
			l.problem.Option(value)
			l.problem.Use(v, m.Bid(i))
			if stock >= 0 {
				l.problem.Use(stock, m.Usage(i))
			}
		}
	}
	if l.priced {
		p.award(m)
	}
}

// award is rule (5.4), among the bids that fit. With fractions it goes on until the request is used up.
func (p *Adwords) award(m *adwords.Market) {
	for {
		choice, top := -1, 0.0
		for i, surplus := range p.surplus {
			if surplus > top && m.Room(i) > 0 {
				choice, top = i, surplus
			}
		}
		if choice < 0 {
			return
		}
		m.Award(choice, m.Room(choice))
	}
}
