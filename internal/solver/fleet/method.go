package fleet

import (
	"fmt"
	"slices"
)

type method int

const (
	byFlow method = iota
	bySets
	byPrices
	byWorkload
)

// The size limits, in rides. The flow's and the priced bound's hold for vehicles too.
const (
	mostFlow       = 30_000
	mostSets       = 12
	mostSharedSets = 9
	mostTriedSets  = 18 // the sets are tried, and given up after triedSteps
	triedSteps     = 3_000_000
	mostPriced     = 25_000
	mostSearched   = 100_000 // with one seat; past it the plan is greedy

	// A Slow problem costs a whole search for each place that a vehicle may drive to.
	mostSlowFlow     = 3_000
	mostSlowPriced   = 1_000
	mostSlowVehicles = 5_000 // for a table of times
)

func chooseMethod(p *Problem) method {
	rides, vehicles := len(p.Rides), len(p.Vehicles)
	flow, priced, pricedVehicles := mostFlow, mostPriced, mostPriced
	if p.Slow {
		flow, priced, pricedVehicles = mostSlowFlow, mostSlowPriced, mostSlowVehicles
	}
	switch {
	case rides <= flow && vehicles <= mostFlow && fixedPickups(p):
		return byFlow
	case rides <= mostSharedSets || rides <= mostSets && !p.shared():
		return bySets
	case rides <= priced && vehicles <= pricedVehicles && gridFits(p):
		return byPrices
	}
	return byWorkload
}

// fixedPickups reports whether each ride has one seat to itself at a time that is known. A ride that
// is shorter than a rounding error could come before one that is listed earlier, so it does not count.
func fixedPickups(p *Problem) bool {
	flexible := func(r Ride) bool { return r.Patience > 0 || InTime(r.Release+r.Duration, r.Release) }
	return !p.shared() && !slices.ContainsFunc(p.Rides, flexible)
}

// Describe says in one sentence which method Solve uses for a problem.
func Describe(p *Problem) string {
	m := chooseMethod(p)
	switch m {
	case byFlow:
		return "the optimum is exact: with one seat and no patience it is a min-cost flow"
	case bySets:
		return "the optimum is exact: there are few enough rides to try every set of them"
	}
	plan, seats := "local search", ""
	if p.shared() {
		seats = " with each seat as a vehicle of its own"
	}
	if m == byPrices {
		return fmt.Sprintf("the optimum lies between a plan from %s and the priced bound%s, which may meet", plan, seats)
	}
	if p.Slow || !p.shared() && (len(p.Rides) > mostSearched || len(p.Vehicles) > mostPriced) {
		plan = "one greedy pass"
	}
	return fmt.Sprintf("the optimum lies between a plan from %s and the looser workload bound, which ignores empty driving, because %s", plan, limitPassed(p))
}

func limitPassed(p *Problem) string {
	const limit = "%s is limited to %d rides and %d vehicles"
	const slow = " on a map too large for a table of times"
	switch {
	case p.Slow && fixedPickups(p):
		return fmt.Sprintf(limit+slow, "the exact flow", mostSlowFlow, mostFlow)
	case p.Slow:
		return fmt.Sprintf(limit+slow, "the priced bound", mostSlowPriced, mostSlowVehicles)
	case fixedPickups(p):
		return fmt.Sprintf(limit, "the exact flow", mostFlow, mostFlow)
	case len(p.Rides) > mostPriced || len(p.Vehicles) > mostPriced:
		return fmt.Sprintf(limit, "the priced bound", mostPriced, mostPriced)
	}
	return fmt.Sprintf("the priced bound is limited to %d million pairs of rides that are close in time", mostBand/1_000_000)
}
