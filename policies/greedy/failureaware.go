package greedy

import (
	"cmp"
	"slices"

	"github.com/hindsight/hindsight/sim/failureaware"
)

// An offer is a neighbour with w, what it would add to the expected value.
type offer struct {
	node int
	w    float64
}

// largest gives the k neighbours with the largest w, the earlier among equals, in any order.
func largest(m *failureaware.Market, r failureaware.Request, k int, offers []offer) []offer {
	if k == 1 {
		best := offer{-1, -1}
		for i, v := range r.Neighbours() {
			if w := m.Probability(i) * m.Room(v); w > best.w {
				best = offer{v, w}
			}
		}
		return append(offers[:0], best)[:min(1, r.Degree())]
	}
	offers = slices.Grow(offers[:0], r.Degree())[:r.Degree()]
	for i, v := range r.Neighbours() {
		offers[i] = offer{v, m.Probability(i) * m.Room(v)}
	}
	if k < len(offers) {
		slices.SortFunc(offers, func(a, b offer) int { return cmp.Or(cmp.Compare(b.w, a.w), a.node-b.node) })
	}
	return offers[:min(k, len(offers))]
}

// FailureAware takes the nodes that add most to the expected value (Chen et al., §3).
type FailureAware struct{ offers []offer }

// Prepare implements [failureaware.Policy].
func (*FailureAware) Prepare(*failureaware.Market) error { return nil }

// Reset implements [failureaware.Policy].
func (*FailureAware) Reset(*failureaware.Market) {}

// Choose implements [failureaware.Policy].
func (p *FailureAware) Choose(m *failureaware.Market, r failureaware.Request, chosen []int) []int {
	p.offers = largest(m, r, m.Picks(), p.offers)
	for _, o := range p.offers {
		chosen = append(chosen, o.node)
	}
	return chosen
}

// Proportional is RANDOM (Chen et al., Algorithm 1). With k requests to come, this one
// included, it draws one of the k nodes that would add most, in proportion to that. It is for
// one pick, and needs the number of requests.
type Proportional struct {
	toCome int
	offers []offer
}

// Prepare implements [failureaware.Policy].
func (*Proportional) Prepare(*failureaware.Market) error { return nil }

// Reset implements [failureaware.Policy].
func (p *Proportional) Reset(m *failureaware.Market) {
	n, _ := m.Forecast().Count()
	p.toCome = int(n)
}

// Choose implements [failureaware.Policy].
func (p *Proportional) Choose(m *failureaware.Market, r failureaware.Request, chosen []int) []int {
	p.offers = largest(m, r, max(p.toCome, 1), p.offers)
	p.toCome--
	total := 0.0
	for _, o := range p.offers {
		total += o.w
	}
	point := m.Rand().Float64() * total
	for i, o := range p.offers {
		if point -= o.w; point < 0 || i == len(p.offers)-1 {
			return append(chosen, o.node)
		}
	}
	return chosen
}
