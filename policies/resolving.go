package policies

import (
	"errors"
	"fmt"

	"github.com/hindsight/hindsight/policies/pricing"
	"github.com/hindsight/hindsight/sim/allocation"
	"github.com/hindsight/hindsight/sim/online"
)

const unexpectedType = "a customer of a type with no demand left in the forecast is judged by the LP's dual prices"

var resolvingRows = []online.Policy[*allocation.Instance, allocation.Policy]{
	{
		Name: "bayes-selector", About: "solve bid-price's LP at each arrival, and take the option to which it gives most of the type's demand, or refuse if it refuses more than that",
		Source: "Vera and Banerjee 2021", GuaranteeText: "no ratio; for a fixed set of types at steady rates, its regret does not grow with the horizon or the capacities",
		Departures:    "it chooses among the options that fit and cover the cost of their resources; " + unexpectedType,
		New:           func(*online.Params) allocation.Policy { return new(pricing.BayesSelector) },
		Deterministic: true,
		Fits:          needsForecastRates[*allocation.Instance],
	},
	{
		Name: "probabilistic", About: "solve bid-price's LP at `solves` evenly spaced times, or at each arrival if solves=0; an option's share of the type's demand is the probability of taking it",
		Source: "Jasin and Kumar 2012", GuaranteeText: "no ratio; at steady rates, its regret is bounded if it solves at each arrival and the first LP is not degenerate",
		Departures: "it refuses if the drawn option does not fit, or does not cover the cost of its resources; " + unexpectedType,
		New: func(params *online.Params) allocation.Policy {
			return &pricing.Probabilistic{Solves: params.Int("solves", 0, 0, 1_000_000_000)}
		},
		Fits: needsForecastRates[*allocation.Instance],
	},
	{
		Name: "randomized-lp", About: "as bid-price, but with the mean dual prices of `samples` futures that are drawn from the forecast",
		Source: "Talluri and van Ryzin 1999", GuaranteeText: "none",
		New: func(params *online.Params) allocation.Policy {
			return &pricing.RandomizedLP{Solves: params.Int("solves", 5, 1, 1_000_000_000), Samples: params.Int("samples", 50, 1, 1_000_000)}
		},
		Fits: needsForecastRates[*allocation.Instance],
	},
	{
		Name: "lagrangian", About: "split each fare among its resources, improve the split for `rounds` steps, and price each resource by its own dynamic programme",
		Source: "Topaloglu 2009", GuaranteeText: "no ratio; it is the best online policy if each type uses one resource, under iid arrivals or a profile of periods",
		Departures: "it plans once in a run, where the paper does so five times; a fare's parts always sum to the fare; it takes any whole amounts, and tiers of cost; arrivals that do not come in periods are cut into short ones",
		New: func(params *online.Params) allocation.Policy {
			return &pricing.Lagrangian{Rounds: params.Int("rounds", 200, 0, 1_000_000)}
		},
		Deterministic: true,
		Fits:          fitsLagrangian,
	},
}

// fitsLagrangian leaves the size of the tables to the policy, but for that of the forecast's periods, which come first.
func fitsLagrangian(c *online.Conditions[*allocation.Instance]) error {
	if most := c.Instance.MostOptions(); most > 1 {
		return fmt.Errorf("it needs one option for each type, but a type has %d; bayes-selector takes any", most)
	}
	if !c.Instance.WholeAmounts() {
		return errors.New("it needs whole amounts of the resources; restate them in a smaller unit, or use bayes-selector")
	}
	expected, types := 0.0, 0.0
	for typ := range c.Forecast.Types() {
		if rate := c.Forecast.Rate(typ); rate > 0 {
			expected += rate
			types++
		}
	}
	const mostPairs = 2e6 // of an arrival and a type; a forecast may take ten periods for an arrival
	if expected*types > mostPairs {
		return fmt.Errorf("it plans for each type in each period, and %.0f arrivals times %.0f types is past the limit of %.0f; use bayes-selector", expected, types, mostPairs)
	}
	return needsForecastRates(c)
}
