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

	lp      programme
	margins margins
	values  []float64 // the margins of the customer in hand
	first   int       // the group of the first type
	opening []float64 // the prices at the start, which every run shares
	value   float64   // of the LP at the start
	done    int       // the stretches of this run that have had their prices
	soon    float64   // no stretch begins before this time
}

// Prepare implements [allocation.Policy].
func (p *BidPrice) Prepare(m *allocation.Market) error {
	if p.Solves == 0 {
		p.Solves = 5
	}
	p.margins = marginsOf(m)
	p.lp.clear(p.margins.tiers)
	p.first = len(p.lp.counts)
	for typ := range m.Forecast().Types() {
		r := m.Expected(typ)
		p.lp.customer(0)
		for o := range r.Options() {
			p.lp.problem.Option(max(0, p.margins.of(r, o)))
			for i, amount := range r.Uses(o) {
				p.lp.problem.Use(i, amount)
			}
		}
	}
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
	return p.lp.solve(func(i int, before, capacity float64) float64 { return max(0, min(capacity, before+capacity-m.Used(i))) })
}

// Reset implements [allocation.Policy].
func (p *BidPrice) Reset(m *allocation.Market) {
	copy(p.lp.prices, p.opening)
	p.done, p.soon = 1, 0
	p.margins.publish(m, p.lp.prices)
}

// Choose implements [allocation.Policy]. It solves when the first customer of a stretch comes,
// and not on a timer, since that would miss a customer who comes at the very start.
func (p *BidPrice) Choose(m *allocation.Market, r allocation.Request) int {
	if m.Now() >= p.soon {
		p.solveIfDue(m)
	}
	const tie = -1e-8 // as a share of the largest margin: a tie is accepted, whatever the rounding
	largest := 0.0
	if !p.margins.costly {
		for o := range r.Options() {
			largest = max(largest, r.Value(o))
		}
		return m.Best(r, p.lp.prices, tie*largest)
	}
	p.values = p.values[:0]
	for o := range r.Options() {
		p.values = append(p.values, p.margins.of(r, o))
		largest = max(largest, p.values[o])
	}
	return best(m, r, p.lp.prices, p.values, tie*largest)
}

// solveIfDue sets the prices of the present stretch, unless it has had them.
func (p *BidPrice) solveIfDue(m *allocation.Market) {
	stretch := m.Forecast().Horizon() / float64(p.Solves)
	due := min(p.Solves, 1+int(m.Now()/stretch+1e-9))
	if due > p.done {
		p.done = due
		p.solve(m, float64(due-1)*stretch)
		p.margins.publish(m, p.lp.prices)
	}
	p.soon = (float64(p.done) - 1e-6) * stretch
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
