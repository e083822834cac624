package policies

import (
	"errors"

	"github.com/hindsight/hindsight/policies/internal/optimal"
	"github.com/hindsight/hindsight/sim/matching"
	"github.com/hindsight/hindsight/sim/online"
	"github.com/hindsight/hindsight/sim/weighted"
)

// bestOnline is the row of the best online policy, for either problem.
func bestOnline[I, P any](build func() P, fits func(*online.Conditions[I]) error) online.Policy[I, P] {
	return online.Policy[I, P]{
		Name: "best-online", About: "the online policy with the greatest mean value, found by dynamic programming over the spare capacities; it needs a small instance, and iid arrivals or a profile of periods",
		Source: "backward induction, as for any finite Markov decision process", GuaranteeText: "no ratio is shown; with a true forecast, no online policy has a greater mean",
		New:           func(*online.Params) P { return build() },
		Deterministic: true,
		Fits:          fits,
		Remark: func(c *online.Conditions[I]) string {
			if c.TrueForecast {
				return ""
			}
			return "it is the best for the forecast, which is not the true one, so another policy may beat it"
		},
	}
}

var bestOnlineMatching = bestOnline(
	func() matching.Policy { return new(optimal.Matching) },
	func(c *matchingConditions) error { return optimal.Fits(c.Instance, c.Forecast) },
)

var bestOnlineWeighted = bestOnline(
	func() weighted.Policy { return new(optimal.Weighted) },
	func(c *weightedConditions) error {
		if c.Instance.Disposal() {
			return errors.New("it plans on spare capacities alone, so it needs disposal = false")
		}
		return optimal.Fits(c.Instance, c.Forecast)
	},
)
