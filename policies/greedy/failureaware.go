package greedy

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/hindsight/hindsight/internal/solver/neighbours"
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
	if m.Picks() == 1 && r.Degree() > 0 {
		return append(chosen, m.Best(r))
	}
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
	toCome  int
	offers  []offer
	w, sums []float64 // by position, and their running sums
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
	if r.Degree() == 0 {
		return chosen
	}
	if m.Choices().Enumerated() {
		return append(chosen, p.chooseAmongLargest(m, r, k))
	}
	// Drawing among all, until the draw is one of the k largest, mostly saves finding those.
	if k > few || k >= r.Degree() {
		p.weigh(m, r)
		for range 20 {
			i := draw(m, p.sums)
			if k >= r.Degree() || amongLargest(p.w, i, k) {
				return append(chosen, neighbours.Row(r).Take(i))
			}
		}
	}
	p.offers, p.sums = largest(m, r, k, p.offers), p.sums[:0]
	total := 0.0
	for _, o := range p.offers {
		total += o.w
		p.sums = append(p.sums, total)
	}
	return append(chosen, p.offers[draw(m, p.sums)].node)
}

// chooseAmongLargest is the same draw as one finite choice.
func (p *Proportional) chooseAmongLargest(m *failureaware.Market, r failureaware.Request, k int) int {
	p.offers, p.w = largest(m, r, k, p.offers), p.w[:0]
	for _, o := range p.offers {
		p.w = append(p.w, o.w)
	}
	i := max(0, m.Choices().Weighted(p.w)) // the first, if none would add anything
	return p.offers[i].node
}

func (p *Proportional) weigh(m *failureaware.Market, r failureaware.Request) {
	nodes := neighbours.Row(r).Nodes()
	p.w, p.sums = slices.Grow(p.w[:0], len(nodes))[:len(nodes)], slices.Grow(p.sums[:0], len(nodes))[:len(nodes)]
	w, sums, total := p.w, p.sums, 0.0
	for i, v := range nodes {
		w[i] = gain(m, i, int(v))
		total += w[i]
		sums[i] = total
	}
}

// draw gives a position in proportion to its step in the running sums, or 0 if all are 0.
func draw(m *failureaware.Market, sums []float64) int {
	point := m.Rand().Float64() * sums[len(sums)-1]
	return sort.Search(len(sums), func(i int) bool { return point < sums[i] }) % len(sums)
}

// amongLargest reports whether fewer than k of the w go before the i-th. None is negative, so
// their bits compare as they do.
func amongLargest(w []float64, i, k int) bool {
	own := math.Float64bits(w[i])
	return count(w[i+1:], own, count(w[:i], own-1, k)) > 0
}

// count takes 1 from left for each w above the limit. It stops soon after none is left.
func count(w []float64, limit uint64, left int) int {
	for ; len(w) >= 4 && left > 0; w = w[4:] {
		left -= above(w[0], limit) + above(w[1], limit) + above(w[2], limit) + above(w[3], limit)
	}
	for _, last := range w[:min(len(w), 3)] {
		left -= above(last, limit)
	}
	return left
}

func above(w float64, limit uint64) int { return int((limit - math.Float64bits(w)) >> 63) }
