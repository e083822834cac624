package edgeweighted

import (
	"math"
	"slices"

	"github.com/hindsight/hindsight/sim/weighted"
)

// Exponential is the exponential weighting of Feldman, Korula, Mirrokni, Muthukrishnan and Pál (2009).
// It takes the edge whose value most exceeds its node's price. For a node of capacity B that holds
// w₁ ≥ … ≥ w_B, padded with zeros, the price is the mean of those, with w_k weighted by (1 + 1/B)^(k−1).
type Exponential struct {
	held   [][]float64 // for each node, from the least valuable
	prices []float64
}

// Prepare implements [weighted.Policy].
func (p *Exponential) Prepare(m *weighted.Market) error {
	p.held, p.prices = make([][]float64, m.Nodes()), make([]float64, m.Nodes())
	return nil
}

// Reset implements [weighted.Policy].
func (p *Exponential) Reset(*weighted.Market) {
	clear(p.prices)
	for node := range p.held {
		p.held[node] = p.held[node][:0]
	}
}

// Match implements [weighted.Policy].
func (p *Exponential) Match(m *weighted.Market, r weighted.Request) int {
	best, most, taken := weighted.Reject, 0.0, 0.0
	for node, value := range r.Edges() {
		if margin := value - p.prices[node]; margin > most && m.Gain(node, value) > 0 {
			best, most, taken = node, margin, value
		}
	}
	if best != weighted.Reject {
		p.hold(best, taken, m.Capacity(best))
	}
	return best
}

func (p *Exponential) hold(node int, value float64, capacity int) {
	held := p.held[node]
	if len(held) == capacity {
		held = slices.Delete(held, 0, 1)
	}
	at, _ := slices.BinarySearch(held, value)
	held = slices.Insert(held, at, value)
	p.held[node] = held

	b := float64(capacity)
	sum, q := 0.0, 1+1/b
	for _, w := range held { // Horner's rule
		sum = sum*q + w
	}
	weights := 1.0
	if capacity > 1 {
		weights = b * math.Expm1(b*math.Log1p(1/b))
	}
	p.prices[node] = sum / weights
}
