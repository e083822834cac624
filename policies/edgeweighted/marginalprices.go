package edgeweighted

import (
	"fmt"
	"math"
	"slices"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/sim/weighted"
)

// MarginalPrices prices a node's next unit at what that would still earn later, and takes the edge
// whose value most exceeds its price. Each node works that out alone, by dynamic programming on the
// requests that the LP sends it (Alaei, Hajiaghayi and Liaghat 2012).
type MarginalPrices struct{ *priceTable }

// A priceTable has a row of prices for each stretch of periods.
type priceTable struct {
	periods []arrivals.Period
	stretch int // the periods that share a row: 1, unless the table would be too large
	// first is where each node's prices start in a row, for 1, 2, … spare units. Any more cost nothing.
	first []int
	rows  [][]float64
	value float64 // of the LP
}

const (
	mostPrices = 20_000_000
	mostSteps  = 2e10
)

type priceTableKey struct{}

// Prepare implements [weighted.Policy].
func (p *MarginalPrices) Prepare(m *weighted.Market) error {
	type result struct {
		table *priceTable
		err   error
	}
	plan := sharedPlan(m)
	shared := once(m, priceTableKey{}, func() (r result) {
		r.table, r.err = newPriceTable(m, plan)
		return r
	})
	p.priceTable = shared.table
	return shared.err
}

func newPriceTable(m *weighted.Market, plan *plan) (*priceTable, error) {
	t := &priceTable{value: plan.value, first: make([]int, m.Nodes()+1)}
	sent, senders, expected := make([]float64, m.Nodes()), make([]float64, m.Nodes()), 0.0
	for typ, flows := range plan.flows {
		expected += m.Forecast().Rate(typ)
		for _, f := range flows {
			sent[f.node] += f.amount
			senders[f.node]++
		}
	}
	if expected > mostPrices/10 {
		return nil, fmt.Errorf("it plans for each period, so it is limited to %d expected arrivals, not %.3g", mostPrices/10, expected)
	}
	t.periods, _ = m.Forecast().Periods()
	steps := 0.0
	for node, mean := range sent {
		everUsed := math.Ceil(mean + 10*math.Sqrt(mean) + 10*min(1, senders[node])) // more requests all but never come
		units := min(m.Capacity(node), int(everUsed))
		t.first[node+1] = t.first[node] + units
		steps += float64(len(t.periods)) * float64(units) * senders[node]
	}
	if steps > mostSteps {
		return nil, fmt.Errorf("its table of prices would take %.2g steps, past the limit of %.0g; with capacities this large, try suggested or fixed-prices", steps, mostSteps)
	}
	t.stretch = 1 + len(t.periods)*t.first[m.Nodes()]/mostPrices
	t.fill(m, plan)
	return t, nil
}

// fill goes back from the last period. V(c) is what a node with c spare units still earns, and a price is V(c) − V(c − 1).
func (t *priceTable) fill(m *weighted.Market, plan *plan) {
	t.rows = make([][]float64, (len(t.periods)+t.stretch-1)/t.stretch)
	prices, gains := make([]float64, t.first[m.Nodes()]), make([]float64, t.first[m.Nodes()])
	for period, p := range slices.Backward(t.periods) {
		if period%t.stretch == 0 {
			t.rows[period/t.stretch] = slices.Clone(prices)
		}
		clear(gains)
		for _, c := range p.Probabilities {
			for _, f := range plan.flows[c.Type] {
				offered := c.Probability * f.amount / m.Forecast().Rate(c.Type)
				for unit := t.first[f.node]; unit < t.first[f.node+1]; unit++ {
					gains[unit] += offered * max(0, f.value-prices[unit])
				}
			}
		}
		for node := range m.Nodes() {
			below := 0.0
			for unit := t.first[node]; unit < t.first[node+1]; unit++ {
				prices[unit] += gains[unit] - below
				below = gains[unit]
			}
		}
	}
}

// LP is the value of the programme.
func (p *MarginalPrices) LP() float64 { return p.value }

// Reset implements [weighted.Policy].
func (*MarginalPrices) Reset(*weighted.Market) {}

// Match implements [weighted.Policy].
func (p *MarginalPrices) Match(m *weighted.Market, r weighted.Request) int {
	var prices []float64
	if len(p.rows) > 0 {
		prices = p.rows[arrivals.PeriodAt(p.periods, m.Now())/p.stretch]
	}
	best, most := weighted.Reject, 0.0
	for node, value := range r.Edges() {
		if !m.Free(node) {
			continue
		}
		if margin := value - p.price(prices, node, m.Spare(node)); margin > most {
			best, most = node, margin
		}
	}
	return best
}

func (t *priceTable) price(row []float64, node, spare int) float64 {
	unit := t.first[node] + spare - 1
	if unit >= t.first[node+1] {
		return 0
	}
	return row[unit]
}
