package pricing

import (
	"math"

	"github.com/hindsight/hindsight/sim/allocation"
)

// BidPrice solves the LP on the demand that is still expected, at even times, and accepts an
// option whose value is at least its price.
type BidPrice struct {
	// Solves is the number of times, the first being the start. 0 means 5.
	Solves int

	lp        programme
	margins   margins
	first     int       // the group of the first type
	opening   []float64 // the prices at the start, which every run shares
	value     float64   // of the LP at the start
	stretches stretches
}

// Prepare implements [allocation.Policy].
func (p *BidPrice) Prepare(m *allocation.Market) error {
	if p.Solves == 0 {
		p.Solves = 5
	}
	p.margins = marginsOf(m)
	p.first = p.lp.expect(m, &p.margins)
	p.value = p.solve(m, 0)
	p.opening = append(p.opening[:0], p.lp.prices...)
	return nil
}

// LP is the value of the programme on all the expected demand.
func (p *BidPrice) LP() float64 { return p.value }

// solve sets the prices from the demand after a time, and the capacity that is left.
func (p *BidPrice) solve(m *allocation.Market, from float64) float64 {
	for typ := range m.Forecast().Types() {
		p.lp.counts[p.first+typ] = m.Forecast().Remaining(typ, from)
	}
	return p.lp.solve(unsold(m))
}

// Reset implements [allocation.Policy].
func (p *BidPrice) Reset(m *allocation.Market) {
	copy(p.lp.prices, p.opening)
	p.stretches = stretchesOf(m, p.Solves)
	p.margins.publish(m, p.lp.prices)
}

// Choose implements [allocation.Policy].
func (p *BidPrice) Choose(m *allocation.Market, r allocation.Request) int {
	if p.stretches.begins(m.Now()) {
		p.solve(m, p.stretches.start())
		p.margins.publish(m, p.lp.prices)
	}
	return p.margins.bestAt(m, r, p.lp.prices)
}

// DualDescent moves each price, after each customer, by a step times what was used of the
// resource less its even share: p ← (p + η·(used − capacity/n))⁺.
type DualDescent struct {
	// Step is η·√n, with values and amounts scaled by the largest so far. 0 means 1.
	Step float64

	tiers  [][]allocation.Tier
	prices []float64
	used   []float64 // by the customer in hand
	amount []float64 // the largest so far, of each resource
	value  float64   // the largest so far
}

// Prepare implements [allocation.Policy].
func (p *DualDescent) Prepare(m *allocation.Market) error {
	if p.Step == 0 {
		p.Step = 1
	}
	p.tiers = tiersOf(m)
	p.prices, p.amount, p.used = make([]float64, len(p.tiers)), make([]float64, len(p.tiers)), make([]float64, len(p.tiers))
	return nil
}

// Reset implements [allocation.Policy].
func (p *DualDescent) Reset(*allocation.Market) {
	clear(p.prices)
	clear(p.amount)
	p.value = 0
}

// Choose implements [allocation.Policy].
func (p *DualDescent) Choose(m *allocation.Market, r allocation.Request) int {
	choice := m.Best(r, p.prices, 0)
	clear(p.used)
	for o := range r.Options() {
		p.value = max(p.value, r.Value(o))
		for i, amount := range r.Uses(o) {
			p.amount[i] = max(p.amount[i], amount)
			if o == choice {
				p.used[i] = amount
			}
		}
	}
	n, _ := m.Forecast().Count()
	for i, largest := range p.amount {
		supply := 0.0 // of the tiers that are worth buying at this price
		for _, t := range p.tiers[i] {
			if t.Cost <= p.prices[i] {
				supply += t.Capacity
			}
		}
		if largest > 0 {
			eta := p.Step / math.Sqrt(n) * p.value / (largest * largest)
			p.prices[i] = max(0, p.prices[i]+eta*(p.used[i]-min(supply/n, largest)))
		}
	}
	return choice
}
