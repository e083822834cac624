package pricing

import (
	"math"

	"github.com/hindsight/hindsight/sim/allocation"
)

// margins restates a market with each resource's lowest cost taken off its tiers, and off the
// options that use it. The problem is the same, but noise and tolerances then go by what an
// option earns, and not by a value that is nearly all cost.
type margins struct {
	lowest []float64           // by resource
	tiers  [][]allocation.Tier // with what each costs above the lowest
	costly bool                // some lowest cost is above 0, so that margins differ from values
	tiered bool                // some tier costs more than the lowest
	values []float64           // the margins of the customer in hand
}

func marginsOf(m *allocation.Market) margins {
	g := margins{lowest: make([]float64, m.Resources()), tiers: tiersOf(m)}
	for i, own := range g.tiers {
		if len(own) > 0 {
			g.lowest[i] = own[0].Cost
			g.costly = g.costly || own[0].Cost > 0
		}
		for k := range own {
			own[k].Cost -= g.lowest[i]
			g.tiered = g.tiered || own[k].Cost > 0
		}
	}
	return g
}

// of gives an option's margin over the lowest costs, which may be below 0.
func (g *margins) of(r allocation.Request, o int) float64 {
	margin := r.Value(o)
	if !g.costly {
		return margin
	}
	for i, amount := range r.Uses(o) {
		margin -= amount * g.lowest[i]
	}
	return margin
}

// noiseScale is what an option's perturbation is a share of. That is its margin, unless dearer
// tiers would take nearly all of that: the noise must not swamp the little that they leave.
func (g *margins) noiseScale(r allocation.Request, o int, margin float64) float64 {
	if !g.tiered {
		return margin
	}
	thinnest, afterDearest := margin, margin
	for i, amount := range r.Uses(o) {
		dearest := 0.0
		for _, t := range g.tiers[i] {
			dearest = amount * t.Cost
			thinnest = min(thinnest, math.Abs(margin-dearest))
		}
		afterDearest -= dearest
	}
	thinnest = min(thinnest, math.Abs(afterDearest))
	// The floor keeps the noise above that with which the LP's solver parts its own ties.
	return min(margin, max(100*thinnest, 1e-4*margin))
}

// bestAt is the rule of bid prices: the best option whose margin is at least its price.
func (g *margins) bestAt(m *allocation.Market, r allocation.Request, prices []float64) int {
	const tie = -1e-8 // as a share of the largest margin: a tie is accepted, whatever the rounding
	largest := 0.0
	if !g.costly {
		for o := range r.Options() {
			largest = max(largest, r.Value(o))
		}
		return m.Best(r, prices, tie*largest)
	}
	g.values = g.values[:0]
	for o := range r.Options() {
		g.values = append(g.values, g.of(r, o))
		largest = max(largest, g.values[o])
	}
	return best(m, r, prices, g.values, tie*largest)
}

// publish puts prices for margins into the trace, as prices for values.
func (g *margins) publish(m *allocation.Market, prices []float64) {
	for i, price := range prices {
		m.Reprice(i, g.lowest[i]+price)
	}
}
