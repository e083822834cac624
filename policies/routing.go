package policies

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/hindsight/hindsight/internal/catalogue"
	"github.com/hindsight/hindsight/policies/tours"
	"github.com/hindsight/hindsight/sim/online"
	"github.com/hindsight/hindsight/sim/routing"
)

type (
	routingPolicy     = online.Policy[*routing.Instance, routing.Policy]
	routingConditions = online.Conditions[*routing.Instance]
)

func single(c *routingConditions) bool { return c.Instance.Servers() == 1 && c.Instance.Quota() == 0 }

func needsBasic(c *routingConditions) error {
	if c.Instance.RealTime() {
		return errors.New("it decides on a request only later, so it does not fit the real-time version")
	}
	return nil
}

func needsSingle(c *routingConditions) error {
	if !single(c) {
		return errors.New("it is for one server and no quota")
	}
	return nil
}

func needsSpace(name string, fits func(*routing.Instance) bool) func(*routingConditions) error {
	return func(c *routingConditions) error {
		if !fits(c.Instance) {
			return fmt.Errorf("it is for the %s, but the requests lie %s", name, c.Instance.DescribeSpace())
		}
		return needsSingle(c)
	}
}

// proven gives a ratio that needs a metric, and the black box that the proof assumes.
func proven(ratio float64) func(*routingConditions) float64 {
	return func(c *routingConditions) float64 { return when(c.Instance.Metric() && !c.Approximate, ratio) }
}

// provenForSingle gives a ratio that also needs one server and no quota.
func provenForSingle(ratio float64) func(*routingConditions) float64 {
	return func(c *routingConditions) float64 { return when(single(c), proven(ratio)(c)) }
}

const whilePlansAreExact = " in a metric space, with one server, no quota and only infinite penalties, while every plan is exact"

const keepsSolution = "the black box keeps its solution unless another is strictly cheaper, with its makespan counted as at least the new release, since otherwise the ratio is unbounded"

const keepsOnTie = "where optima tie, it rejects the new request"

var routingRows = []routingPolicy{
	{
		Name: "wogi", About: "wait, optimise, go and ignore: wait at the origin as long as the ratio of 2 allows, and then drive the optimal route of the requests so far, ignoring new ones; with a quota it is WOGI-PC, and with several servers multi-WOGI",
		Source:        "Lu 2013, Algorithms 1 and 3, Theorems 6 and 8, and §2.3.4, which only cites the result for several servers",
		GuaranteeText: "2 in a metric space, while the black box is exact",
		Departures:    keepsSolution + "; it also waits while the quota cannot be met; several servers leave together, and one with no new request stays at home only in step 3a",
		New:           func(*online.Params) routing.Policy { return new(tours.WOGI) },
		Deterministic: true, Fits: needsBasic, Guarantee: proven(2),
	},
	{
		Name: "wogi-apx", About: "as wogi, but its offline solver takes polynomial time: Goemans and Williamson's algorithm, then local search",
		Source:        "Lu 2013, Algorithms 2 and 4, and Theorem 7; Goemans and Williamson 1995",
		GuaranteeText: "2ρ = 6, where ρ = 3 is the ratio of the black box, in a metric space, with one server and no quota",
		Departures:    "as for wogi; the pseudocode's counter rises once a trip, not twice; the guarantee of Theorem 9 is not shown, since this black box has no proven ρ with a quota",
		New:           func(*online.Params) routing.Policy { return &tours.WOGI{Approximate: true} },
		Deterministic: true, Fits: needsBasic, Guarantee: provenForSingle(6),
	},
	{
		Name: "emrin", About: "for the half-line: accept a request if the optimum so far serves it; move right while an accepted request waits there, and otherwise head home",
		Source: "Lu 2013, Algorithm 5 and Theorem 11", GuaranteeText: "2.5; it runs only with one server and no quota",
		Departures:    keepsOnTie,
		New:           func(*online.Params) routing.Policy { return new(tours.EMRIN) },
		Deterministic: true, Fits: needsSpace("half-line", (*routing.Instance).HalfLine), Guarantee: proven(2.5),
	},
	{
		Name: "reopt", About: "for the line: accept a request if the optimum so far serves it, and follow a shortest route through all accepted requests",
		Source: "Lu 2013, Algorithm 6 and Theorem 14", GuaranteeText: "3, while the black box is exact; it runs only with one server and no quota",
		Departures:    keepsOnTie + "; of two shortest routes, it takes the one that goes right first",
		New:           func(*online.Params) routing.Policy { return new(tours.ReOpt) },
		Deterministic: true, Fits: needsSpace("line", (*routing.Instance).Line), Guarantee: proven(3),
	},
	{
		Name: "sqrt-log", About: "accept a request if it forms a group with earlier rejected ones whose penalties are high enough for the trip; n is the number of requests, by default the forecast's",
		Source:        "Lu 2013, §2.4.3 and Theorem 17",
		GuaranteeText: "4√(ln n) + 3 in a metric space, if n is exact, every release is 0, and the black box and the search for groups stay exact; it runs only with one server and no quota",
		Departures: "it first rejects a request whose release is later than the cost of the optimum so far, without which Lemma 18 is false; n counts as at least 2; " +
			"with more than 8 rejected requests pending, it searches only the 5 nearest and one chain of nearest neighbours; " +
			"a detour follows the group's good route, not a shortest one, and goes straight on to the next stop, which keeps the bound of Lemma 20",
		Configure: configureSqrtLog,
	},
	{
		Name: "replan", About: "at each release, switch to the best routes from where the servers are, as if nothing more will come",
		Source: "Ascheuer, Krumke and Rambau 2000", GuaranteeText: "2.5" + whilePlansAreExact,
		New:           func(*online.Params) routing.Policy { return new(tours.Replan) },
		Deterministic: true, Guarantee: provenForSingle(2.5),
	},
	{
		Name: "ignore", About: "finish the present tour, and then plan a tour of all waiting requests",
		Source: "Ascheuer, Krumke and Rambau 2000", GuaranteeText: "2.5" + whilePlansAreExact,
		New:           func(*online.Params) routing.Policy { return new(tours.Ignore) },
		Deterministic: true, Fits: needsBasic, Guarantee: provenForSingle(2.5),
	},
	{
		Name: "plan-at-home", About: "plan a shortest tour at the origin, and turn back for a request that is farther out than the server",
		Source: "Ausiello, Feuerstein, Leonardi, Stougie and Talamo 2001", GuaranteeText: "2" + whilePlansAreExact,
		Departures:    "it turns back only for a request with an infinite penalty; a tour that passes the origin goes on without a new plan",
		New:           func(*online.Params) routing.Policy { return new(tours.PlanAtHome) },
		Deterministic: true, Guarantee: provenForSingle(2),
		Fits: func(c *routingConditions) error { return cmp.Or(needsBasic(c), needsSingle(c)) },
	},
	{
		Name: "smart-start", About: "as ignore, but start a tour at time t only if it ends by theta·t",
		Source:        "Ascheuer, Krumke and Rambau 2000",
		GuaranteeText: "max(θ, θ/(θ − 1), θ/2 + 1), which is 2 for θ = 2," + whilePlansAreExact,
		Configure:     configureSmartStart,
	},
	{
		Name: "nearest", About: "go to the nearest waiting request, without turning for new ones; it serves every request, whatever its penalty",
		Source: "Bertsimas and van Ryzin 1991", GuaranteeText: "none",
		Departures: "with nothing waiting it heads home, since it must end there, and turns for the next release; " +
			"with several servers, the closest pair of a free server and a waiting request goes first",
		New:           func(*online.Params) routing.Policy { return new(tours.Nearest) },
		Deterministic: true,
	},
}

func configureSmartStart(params *online.Params) routingPolicy {
	aboveOne := online.Rule{Wants: "a finite number above 1", Holds: func(v float64) bool { return v > 1 && !math.IsInf(v, 1) }}
	theta := params.Float("theta", 2, aboveOne)
	return routingPolicy{
		New:           func(*online.Params) routing.Policy { return &tours.SmartStart{Theta: theta} },
		Deterministic: true, Fits: needsBasic, Guarantee: provenForSingle(max(theta, theta/(theta-1), theta/2+1)),
	}
}

func configureSqrtLog(params *online.Params) routingPolicy {
	n := params.Int("n", 0, 1, math.MaxInt32)
	return routingPolicy{
		New:           func(*online.Params) routing.Policy { return &tours.SqrtLog{N: n} },
		Deterministic: true,
		Fits: func(c *routingConditions) error {
			if _, known := c.Forecast.Count(); !known && n == 0 {
				return errors.New("it needs the number of requests, which this process does not tell; give it as sqrt-log:n=N")
			}
			return needsSingle(c)
		},
		Guarantee: func(c *routingConditions) float64 {
			knowsCount := n == c.Arrivals || n == 0 && c.Forecast.Exact()
			ratio := 4*math.Sqrt(math.Log(float64(max(c.Arrivals, 2)))) + 3
			return when(knowsCount, proven(ratio)(c))
		},
	}
}

var routingEntry = catalogue.NewEntry(routing.Definition, routingRows...)
