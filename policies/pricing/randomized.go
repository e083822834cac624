package pricing

import (
	"cmp"

	"gonum.org/v1/gonum/floats"

	"github.com/hindsight/hindsight/sim/allocation"
	"github.com/hindsight/hindsight/sim/online"
)

// RandomizedLP is [BidPrice] with the mean dual prices of futures that it draws from the
// forecast (Talluri and van Ryzin 1999).
type RandomizedLP struct {
	// Solves is the number of even times at which it sets prices, the first being the start. 0 means 5.
	Solves int
	// Samples is the number of futures each time. 0 means 50.
	Samples int

	plan      plan
	stretches stretches
	future    []int32 // the customers of each type
	prices    []float64
}

// Prepare implements [allocation.Policy].
func (p *RandomizedLP) Prepare(m *allocation.Market) error {
	p.Solves, p.Samples = cmp.Or(p.Solves, 5), cmp.Or(p.Samples, 50)
	p.plan.prepare(m)
	p.future = make([]int32, m.Forecast().Types())
	p.prices = make([]float64, m.Resources())
	return nil
}

// LP is the value of the programme on all the expected demand.
func (p *RandomizedLP) LP() float64 { return p.plan.value }

// Reset implements [allocation.Policy].
func (p *RandomizedLP) Reset(m *allocation.Market) {
	p.plan.reset()
	p.stretches = stretchesOf(m, p.Solves)
	p.setPrices(m, 0)
}

// Choose implements [allocation.Policy].
func (p *RandomizedLP) Choose(m *allocation.Market, r allocation.Request) int {
	if p.stretches.begins(m.Now()) {
		// A period that starts with the stretch counts, even if its time was rounded the other way.
		p.setPrices(m, p.stretches.start()*(1-1e-12))
	}
	return p.plan.margins.bestAt(m, r, p.prices)
}

func (p *RandomizedLP) setPrices(m *allocation.Market, from float64) {
	clear(p.prices)
	for sample := range p.Samples {
		if sample%1024 == 1023 && m.Context().Err() != nil {
			online.Abort(m.Context().Err())
		}
		m.Forecast().DrawCounts(m.Rand(), from, p.future)
		for typ, count := range p.future {
			p.plan.demand[typ] = float64(count)
		}
		p.plan.solve(m)
		floats.AddScaled(p.prices, 1/float64(p.Samples), p.plan.lp.prices)
	}
	p.plan.margins.publish(m, p.prices)
}
