package policies

import (
	"math"
	"slices"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/catalogue"
	"github.com/hindsight/hindsight/policies/balance"
	"github.com/hindsight/hindsight/policies/greedy"
	"github.com/hindsight/hindsight/policies/ranking"
	"github.com/hindsight/hindsight/sim/matching"
	"github.com/hindsight/hindsight/sim/online"
)

type (
	matchingRow        = online.Policy[*matching.Instance, matching.Policy]
	matchingConditions = online.Conditions[*matching.Instance]
)

func unweighted(c *matchingConditions) bool { return !c.Instance.Weighted() }

// maximal is the guarantee of any policy that never rejects while a neighbour is free.
func maximal(c *matchingConditions) float64 { return when(unweighted(c), 0.5) }

// fixedSequence says that the requests do not depend on the policy's draws, as a ratio in expectation needs.
func fixedSequence[I any](c *online.Conditions[I]) bool { return c.Model != arrivals.ModelAdaptive }

// oblivious is a guarantee in expectation for equal weights.
func oblivious(ratio float64) func(*matchingConditions) float64 {
	return func(c *matchingConditions) float64 { return when(unweighted(c) && fixedSequence(c), ratio) }
}

var matchingRows = []matchingRow{
	{
		Name: "greedy", About: "take the heaviest free neighbour, or the earliest if several tie",
		Source:        "Karp, Vazirani and Vazirani 1990; Goel and Mehta 2008 for random order",
		GuaranteeText: "1/2; 1 − 1/e with equal weights in random order (permutation, iid or poisson)",
		New:           func(*online.Params) matching.Policy { return new(greedy.Matching) },
		Deterministic: true,
		Guarantee: func(c *matchingConditions) float64 {
			return max(0.5, when(unweighted(c) && c.Model.RandomOrder(), oneMinusOneOverE))
		},
	},
	{
		Name: "random", About: "take a free neighbour uniformly at random",
		Source:        "Karp, Vazirani and Vazirani 1990",
		GuaranteeText: "1/2 with equal weights",
		New:           func(*online.Params) matching.Policy { return new(greedy.Random) },
		Guarantee:     maximal,
	},
	{
		Name: "ranking", About: "put the nodes in one random order, and take the first free neighbour; with weights, each node draws a price p, and the largest weight·(1 − p) wins",
		Source:        "Karp, Vazirani and Vazirani 1990; Vazirani 2021, Algorithms 5, 7 and 17; Mahdian and Yan 2011 for random order",
		GuaranteeText: "1 − 1/e in expectation, unless the adversary is adaptive; 0.696 with equal weights and capacities of 1 in random order (permutation, iid or poisson)",
		New:           func(*online.Params) matching.Policy { return new(ranking.Matching) },
		Guarantee: func(c *matchingConditions) float64 {
			_, capacity := c.Instance.Capacities()
			if unweighted(c) && capacity <= 1 && c.Model.RandomOrder() {
				return 0.696
			}
			return when(fixedSequence(c), oneMinusOneOverE)
		},
	},
	{
		Name: "balance", About: "take the free neighbour that has used the least share of its capacity",
		Source:        "Kalyanasundaram and Pruhs 2000",
		GuaranteeText: "with equal weights: 1 − (1 + 1/b)^−b if every capacity is b, and otherwise 1/2",
		New:           func(*online.Params) matching.Policy { return new(balance.Matching) },
		Deterministic: true,
		Guarantee: func(c *matchingConditions) float64 {
			if least, b := c.Instance.Capacities(); least == b && b > 1 {
				return when(unweighted(c), balanceRatio(float64(b)))
			}
			return maximal(c)
		},
	},
	{
		Name: "balance-swor", About: "pour each request over its neighbours as water-filling does, and draw a free neighbour in proportion to the share that it got",
		Source: swor, GuaranteeText: "0.513 in expectation with equal weights, unless the adversary is adaptive",
		Departures: "a node of capacity b counts as b nodes; if no free neighbour got a share, it takes the first free one",
		New:        func(*online.Params) matching.Policy { return new(balance.Sampling) },
		Guarantee:  oblivious(0.513),
	},
	{
		Name: "balance-ocs", About: "as balance-swor, but the draw favours the neighbours whose water level is already high (online correlated selection)",
		Source: "Gao et al. 2021", GuaranteeText: "0.593 in expectation with equal weights, unless the adversary is adaptive",
		Departures: "as for balance-swor",
		New:        func(*online.Params) matching.Policy { return &balance.Sampling{Correlated: true} },
		Guarantee:  oblivious(0.593),
	},
	{
		Name: "min-degree", About: "take the free neighbour that has been a neighbour of the fewest requests so far",
		Source:        "Borodin, Pankratov and Salehi-Abari 2018",
		GuaranteeText: "1/2 with equal weights",
		New:           func(*online.Params) matching.Policy { return new(greedy.MinDegree) },
		Deterministic: true,
		Guarantee:     maximal,
	},
	{
		Name: "min-predicted-degree", About: "take the free neighbour with the lowest expected degree in the forecast; ties follow one random order",
		Source:        "Aamand, Chen and Indyk 2022",
		GuaranteeText: "1/2 with equal weights, whatever the forecast",
		New:           func(*online.Params) matching.Policy { return new(greedy.MinPredictedDegree) },
		Fits:          needsForecastRates[*matching.Instance],
		Guarantee:     maximal,
	},
}

var matchingEntry = catalogue.NewEntry(matching.Definition, slices.Concat(matchingRows, guidedRows, []matchingRow{bestOnlineMatching})...)

// balanceRatio is 1 − (1 + 1/b)^−b, in a form that keeps its digits for a large capacity b.
func balanceRatio(b float64) float64 { return -math.Expm1(-b * math.Log1p(1/b)) }
