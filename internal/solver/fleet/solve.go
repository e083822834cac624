package fleet

import "math"

// Solve gives a plan and a bound. Its effort is fixed, so the result depends on p alone.
func Solve(p *Problem) Solution {
	m := chooseMethod(p)
	if p.Slow && (m == bySets || m == byPrices) {
		p = tabulated(p)
	}
	b := newBracket(p)
	switch {
	case b.Exact: // there is nothing to earn
	case m == byFlow:
		b.offerOptimum(bestChains(p))
	case m == bySets:
		b.trySets(math.MaxInt)
	case m == byPrices && len(p.Rides) <= mostTriedSets && b.trySets(triedSteps): // solved in time
	case p.Slow:
		b.offerPlan(greedyPlan(p))
		b.offerBound(workloadBound(p))
	case p.shared():
		b.searchShared(m)
	default:
		b.searchAlone(m)
	}
	return b.Solution
}

// trySets reports whether it found the optimum within so many steps.
func (b *bracket) trySets(steps int) bool {
	b.offerPlan(greedyPlan(b.p))
	if b.Exact {
		return true
	}
	routes := bestBySets(b.p, steps)
	if routes != nil {
		b.offerOptimum(routes)
	}
	return b.Exact
}

// searchAlone narrows the bracket for vehicles of one seat. A short search comes first, since that
// often meets the bound.
func (b *bracket) searchAlone(m method) {
	p := b.p
	b.offerPlan(greedyPlan(p))
	if b.Exact {
		return
	}
	if len(p.Rides) > mostSearched || len(p.Vehicles) > mostPriced {
		b.offerBound(workloadBound(p))
		return
	}
	near := nearLinks(p)
	moves := effort(p, 120, 140_000_000)
	b.offerPlan(anneal(p, b.Routes, near, moves/20, broadCooling, b.meetsBound))
	likely := b.lowerBound(m, near)
	if !b.Exact {
		b.offerPlan(anneal(p, b.Routes, likely, moves, guidedCooling(len(p.Rides)), b.meetsBound))
	}
	if !b.Exact {
		b.offerPlan(anneal(p, b.Routes, append(near, likely...), moves/5, finalCooling, b.meetsBound))
	}
}

// searchShared is like searchAlone, for a fleet in which rides can share a vehicle.
func (b *bracket) searchShared(m method) {
	p := b.p
	r := newRebuilder(p)
	steps := effort(p, 600, 500_000_000)
	b.offerPlan(r.search(steps/20, b.meetsBound))
	var near []link
	if m == byPrices && !b.Exact {
		near = nearLinks(p)
	}
	b.lowerBound(m, near)
	b.offerPlan(r.search(steps, b.meetsBound))
}

// lowerBound works out the method's bounds. It gives the links that a good plan is then likely to use.
func (b *bracket) lowerBound(m method, near []link) (likely []link) {
	if !b.Exact {
		b.offerBound(workloadBound(b.p))
	}
	if b.Exact || m != byPrices {
		return near
	}
	bound, likely := pricedBound(b.p, near, b.meetsPlan)
	b.offerBound(bound)
	return likely
}

// effort grows with the square of the rides, so that small problems are quick, up to a cap.
func effort(p *Problem, perPair, most float64) int {
	rides := float64(len(p.Rides))
	return int(min(perPair*rides*rides, most))
}
