package fleet

import (
	"math"
	"slices"
)

// A bracket keeps the best plan and the least bound so far.
type bracket struct {
	Solution
	p    *Problem
	unit float64 // every fare is a whole number of these, or 0 if none is known
}

func newBracket(p *Problem) *bracket {
	total := p.totalFare()
	b := &bracket{p: p, unit: fareUnit(p.Rides), Solution: Solution{Bound: total, Routes: make([][]Stop, len(p.Vehicles))}}
	if total == 0 || len(p.Vehicles) == 0 {
		b.Bound, b.Exact = 0, true
	}
	return b
}

// fareUnit is the fare, if all that are not 0 are equal. If all are whole, it is their greatest
// common divisor. Otherwise it is 0.
func fareUnit(rides []Ride) (unit float64) {
	for _, r := range rides {
		if r.Fare == 0 || r.Fare == unit {
			continue
		}
		if unit != 0 && (r.Fare != math.Floor(r.Fare) || unit != math.Floor(unit)) {
			return 0
		}
		for rest := r.Fare; rest != 0; {
			unit, rest = rest, math.Mod(unit, rest)
		}
	}
	return unit
}

// roundDown lowers a bound to a whole number of units. Bounds allow for their own rounding errors.
func (b *bracket) roundDown(bound float64) float64 {
	if b.unit == 0 {
		return bound
	}
	return math.Floor(bound/b.unit) * b.unit
}

// meets reports whether no plan can earn more than fares, given a bound that is rounded down.
func (b *bracket) meets(fares, bound float64) bool { return fares+b.unit/2 >= bound }

func (b *bracket) meetsBound(fares float64) bool { return b.meets(fares, b.Bound) }

func (b *bracket) meetsPlan(bound float64) bool { return b.meets(b.Feasible, b.roundDown(bound)) }

func (b *bracket) offerBound(bound float64) {
	bound = b.roundDown(bound)
	if bound < b.Bound { // false for NaN, which extreme scales could give
		b.Bound = bound
	}
	b.closeIfMet()
}

func (b *bracket) offerPlan(routes [][]Stop) {
	fares := b.p.earned(routes)
	if fares >= b.Feasible {
		b.Feasible = fares
		for k, route := range routes {
			b.Routes[k] = slices.Clone(route) // a search may go on to change its own
		}
	}
	b.closeIfMet()
}

func (b *bracket) offerOptimum(routes [][]Stop) {
	b.offerPlan(routes)
	b.Bound, b.Exact = b.Feasible, true
}

func (b *bracket) closeIfMet() {
	if b.meetsBound(b.Feasible) {
		b.Bound, b.Exact = b.Feasible, true
	}
}
