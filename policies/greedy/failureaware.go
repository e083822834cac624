package greedy

import (
	"cmp"
	"math"
	"slices"

	"github.com/hindsight/hindsight/sim/failureaware"
)

// An offer is a neighbour with w, what it would add to the expected value.
type offer struct {
	node int
	w    float64
}

// gain is w for the request's i-th neighbour, which is node v: equation (1) of Chen et al.
func gain(m *failureaware.Market, i, v int) float64 { return m.Probability(i) * m.Room(v) }

// few is the largest k for which inserting into a sorted list beats sorting.
const few = 8

// largest gives the k neighbours with the largest w, the earlier among equals. It reuses offers.
func largest(m *failureaware.Market, r failureaware.Request, k int, offers []offer) []offer {
	if k == 1 {
		best := offer{-1, -1}
		for i, v := range r.Neighbours() {
			if w := gain(m, i, v); w > best.w {
				best = offer{v, w}
			}
		}
		return append(offers[:0], best)[:min(1, r.Degree())]
	}
	offers = offers[:0]
	if k > few {
		for i, v := range r.Neighbours() {
			offers = append(offers, offer{v, gain(m, i, v)})
		}
		slices.SortFunc(offers, func(a, b offer) int { return cmp.Or(cmp.Compare(b.w, a.w), a.node-b.node) })
		return offers[:min(k, len(offers))]
	}
	for i, v := range r.Neighbours() {
		w, at := gain(m, i, v), len(offers)
		for at > 0 && w > offers[at-1].w {
			at--
		}
		if at < k {
			offers = slices.Insert(offers[:min(len(offers), k-1)], at, offer{v, w})
		}
	}
	return offers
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
	k := max(p.toCome, 1)
	p.toCome--
	p.offers = slices.Grow(p.offers[:0], r.Degree())[:r.Degree()]
	offers, total := p.offers, 0.0
	for i, v := range r.Neighbours() {
		offers[i] = offer{v, gain(m, i, v)}
		total += offers[i].w
	}
	if len(offers) == 0 {
		return chosen
	}
	// Drawing among all, until the draw is one of the k largest, mostly saves finding those.
	for tries := 0; tries < 20 && (k > few || k >= len(offers)); tries++ {
		if i := draw(m, offers, total); k >= len(offers) || rank(offers, i) < k {
			return append(chosen, offers[i].node)
		}
	}
	offers, total = largest(m, r, k, offers), 0
	for _, o := range offers {
		total += o.w
	}
	return append(chosen, offers[draw(m, offers, total)].node)
}

// draw gives a position in proportion to its w, or 0 if all are 0.
func draw(m *failureaware.Market, offers []offer, total float64) int {
	point, sum := m.Rand().Float64()*total, 0.0
	for i, o := range offers {
		if sum += o.w; point < sum {
			return i
		}
	}
	return 0
}

// rank counts the offers that go before the i-th. No w is negative, so their bits compare as they do.
func rank(offers []offer, i int) (before int) {
	own := math.Float64bits(offers[i].w)
	for _, o := range offers[:i] {
		before += int((own - math.Float64bits(o.w) - 1) >> 63)
	}
	for _, o := range offers[i+1:] {
		before += int((own - math.Float64bits(o.w)) >> 63)
	}
	return before
}
