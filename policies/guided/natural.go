package guided

import (
	"math"
	"slices"

	"github.com/hindsight/hindsight/sim/matching"
)

// A guide is the fractional matching that a policy follows.
type guide struct {
	x        *fractional
	solvesLP bool
}

type naturalKey struct{}

// follow takes the solution of the natural LP, or else the frequencies in so many sampled optima.
func (g *guide) follow(m *matching.Market, samples int, natural bool) (err error) {
	g.solvesLP = natural
	if !natural {
		g.x = sampled(m, samples)
		return nil
	}
	g.x, err = tryPlanOnce(m, naturalKey{}, func(e *expected) (*fractional, error) {
		if e.hasFixedCount(m) {
			return solveNatural(e, coverage{e.arrivals})
		}
		return solveNatural(e, coverage{})
	})
	return err
}

// LP is the value of the linear programme that the policy follows, or NaN for sampled optima.
func (g *guide) LP() float64 {
	if !g.solvesLP {
		return math.NaN()
	}
	return g.x.value
}

// solveNatural solves the natural LP of Huang and Shu (2021): a set of types sends no more to a
// slot than the chance that one of them arrives.
func solveNatural(e *expected, c coverage) (*fractional, error) {
	rates := make([][]float64, e.graph.Nodes())
	for typ, rate := range e.rate {
		for _, v := range e.graph.Row(typ) {
			rates[v] = append(rates[v], rate)
		}
	}
	helpers := make([][]helper, len(rates))
	for v := range rates {
		helpers[v] = helpersOf(c.knots(rates[v]))
	}
	return e.limitedFlow(limits{helpers: func(v int) []helper { return helpers[v] }})
}

// A coverage relates the total rate of some types to the chance that one of them arrives.
type coverage struct {
	count float64 // of the i.i.d. arrivals, or 0 for Poisson arrivals
}

func (c coverage) chance(rate float64) float64 {
	if c.count == 0 {
		return -math.Expm1(-rate)
	}
	return -math.Expm1(c.count * math.Log1p(-min(1, rate/c.count)))
}

// rate is the inverse of chance.
func (c coverage) rate(chance float64) float64 {
	if c.count == 0 {
		return -math.Log1p(-chance)
	}
	return -c.count * math.Expm1(math.Log1p(-chance)/c.count)
}

const (
	// sureRate is the rate from which an arrival is sure but for e⁻¹⁴ < 10⁻⁶. The knots stop there.
	sureRate = 14
	// maxKnots keeps the chords of a grid within 0.1% of the chance.
	maxKnots = 48
)

// knots gives the limit of a node whose types have these rates. With a knot at the total of each set
// of types it is exact. If the totals are too many, it takes a grid, whose chords lie just below.
func (c coverage) knots(rates []float64) (knots []knot) {
	totals, few := subsetTotals(rates)
	if !few {
		totals = c.grid(rates)
	}
	for _, total := range totals {
		knots = append(knots, knot{total, c.chance(total)})
	}
	return knots
}

// subsetTotals lists the positive totals of sets of rates, in order, up to the first that is sure.
func subsetTotals(rates []float64) (totals []float64, few bool) {
	totals = []float64{0}
	for _, rate := range rates {
		for _, total := range totals {
			totals = append(totals, total+rate)
		}
		slices.Sort(totals)
		totals = slices.CompactFunc(totals, func(a, b float64) bool { return math.Abs(a-b) <= 1e-9*max(a, b) })
		sure, _ := slices.BinarySearch(totals, sureRate*(1-1e-9))
		totals = totals[:min(sure+1, len(totals))]
		if len(totals) > 1+maxKnots {
			return nil, false
		}
	}
	return totals[1:], true
}

// grid spaces the chances as sin² of equal angles, which gives all chords about the same relative error.
func (c coverage) grid(rates []float64) (totals []float64) {
	last := 0.0
	for _, rate := range rates {
		last = min(last+rate, sureRate)
	}
	for k := 1; k < maxKnots; k++ {
		sine := math.Sin(math.Pi / 2 * float64(k) / maxKnots)
		if total := c.rate(sine * sine); total < last*(1-1e-9) {
			totals = append(totals, total)
		}
	}
	return append(totals, last)
}
