// Package pricing holds the policies that put a price on each resource, and accept what pays more than its price.
package pricing

import (
	"math"

	"github.com/hindsight/hindsight/internal/solver/lp"
	"github.com/hindsight/hindsight/sim/allocation"
)

// A programme is an LP whose dual gives prices. Its first groups are the tiers that have a cost.
type programme struct {
	problem *lp.Problem
	solver  lp.Solver
	tiers   [][]allocation.Tier
	free    []float64 // each resource's capacity that costs nothing
	counts  []float64 // how often each group may be taken
	prices  []float64
}

// clear starts again, with these resources, no customers and no prices.
func (p *programme) clear(tiers [][]allocation.Tier) {
	if p.problem == nil {
		p.problem = lp.New(0)
	}
	p.problem.Clear(len(tiers))
	p.tiers, p.counts, p.prices = tiers, p.counts[:0], append(p.prices[:0], make([]float64, len(tiers))...)
	for i, own := range tiers {
		for _, t := range own {
			if t.Cost > 0 {
				p.customer(0)
				p.problem.Option(-t.Cost)
				p.problem.Use(i, -1)
			}
		}
	}
}

// customer starts one that counts so many times. Add its options to the problem.
func (p *programme) customer(count float64) {
	p.problem.Group()
	p.counts = append(p.counts, count)
}

// expect starts again with a customer for each type of the forecast, and gives the group of the first.
func (p *programme) expect(m *allocation.Market, g *margins) (first int) {
	p.clear(g.tiers)
	first = len(p.counts)
	for typ := range m.Forecast().Types() {
		r := m.Expected(typ)
		p.customer(0)
		for o := range r.Options() {
			p.problem.Option(max(0, g.of(r, o)))
			for i, amount := range r.Uses(o) {
				p.problem.Use(i, amount)
			}
		}
	}
	return first
}

// A tierPart gives what counts of a tier that follows so much of its resource.
type tierPart func(resource int, before, capacity float64) float64

// unsold is the part of each tier that the run has left.
func unsold(m *allocation.Market) tierPart {
	return func(i int, before, capacity float64) float64 { return max(0, min(capacity, before+capacity-m.Used(i))) }
}

// stock sets the free capacities, and the counts of the tiers that have a cost.
func (p *programme) stock(part tierPart) {
	p.free = append(p.free[:0], make([]float64, len(p.tiers))...)
	group := 0
	for i, own := range p.tiers {
		before := 0.0
		for _, t := range own {
			size := t.Capacity
			if !math.IsInf(size, 1) {
				size = part(i, before, size)
			}
			before += t.Capacity
			if t.Cost > 0 {
				p.counts[group], group = size, group+1
			} else {
				p.free[i] += size
			}
		}
	}
}

// solve sets the prices, and gives the value.
func (p *programme) solve(part tierPart) float64 {
	p.stock(part)
	p.solver.Load(p.problem)
	p.solver.LimitPurchases(p.counts)
	solution := p.solver.Solve(p.free, p.counts)
	copy(p.prices, solution.Prices)
	return solution.Bound
}

func tiersOf(m *allocation.Market) (tiers [][]allocation.Tier) {
	for i := range m.Resources() {
		tiers = append(tiers, m.Tiers(i))
	}
	return tiers
}

// best is rule (5.4): the option with the largest surplus over its price, if that is above least.
// It must fit, and pay for the stock that it really takes: a price may lie below a dear tier's
// cost. It is [allocation.Market.Best], with values that stand in for the options' own in the surplus.
func best(m *allocation.Market, r allocation.Request, prices, values []float64, least float64) int {
	choice := allocation.Reject
	for o := range r.Options() {
		surplus := values[o]
		for i, amount := range r.Uses(o) {
			surplus -= amount * prices[i]
		}
		if surplus > least && m.Cost(r, o) <= r.Value(o) {
			choice, least = o, surplus
		}
	}
	return choice
}
