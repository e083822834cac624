package policies

import (
	"errors"
	"math"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/catalogue"
	"github.com/hindsight/hindsight/policies/edgeweighted"
	"github.com/hindsight/hindsight/sim/online"
	"github.com/hindsight/hindsight/sim/weighted"
)

type (
	weightedRow        = online.Policy[*weighted.Instance, weighted.Policy]
	weightedConditions = online.Conditions[*weighted.Instance]
)

// knowsSteadyRates says that requests come i.i.d. or as a Poisson process, just as the forecast has it.
func knowsSteadyRates[I any](c *online.Conditions[I]) bool {
	return c.TrueForecast && (c.Model == arrivals.ModelIID || c.Model == arrivals.ModelPoisson)
}

func needsCount[I any](c *online.Conditions[I]) error {
	if _, known := c.Forecast.Count(); !known {
		return errors.New("it needs the number of requests, which this process does not tell; give the types a rate, or name a past log as arrivals.history")
	}
	return nil
}

var weightedEntry = catalogue.NewEntry(weighted.Definition,
	weightedRow{
		Name: "greedy", About: "take the most valuable edge to a free node; with disposal, take the edge whose value most exceeds that of the request which its node would drop",
		Source: "Fisher, Nemhauser and Wolsey 1978; Feldman et al. 2009", GuaranteeText: "1/2 with disposal; without it, no policy has a guarantee against an adversary's order",
		New:           func(*online.Params) weighted.Policy { return edgeweighted.Greedy{} },
		Deterministic: true,
		Guarantee:     func(c *weightedConditions) float64 { return when(c.Instance.Disposal(), 0.5) },
	},
	weightedRow{
		Name: "exponential", About: "for disposal: take the edge whose value most exceeds its node's price, which is a mean of the values that the node holds, with most weight on the lowest",
		Source: "Feldman, Korula, Mirrokni, Muthukrishnan and Pál 2009", GuaranteeText: "1 − (1 + 1/B)^−B with disposal, where B is the least capacity",
		Departures:    "without disposal, it considers only the free nodes",
		New:           func(*online.Params) weighted.Policy { return new(edgeweighted.Exponential) },
		Deterministic: true,
		Guarantee: func(c *weightedConditions) float64 {
			least, _ := c.Instance.Capacities()
			return when(c.Instance.Disposal(), balanceRatio(float64(max(least, 1))))
		},
		Remark: func(c *weightedConditions) string {
			if c.Instance.Disposal() {
				return ""
			}
			return "it is made for disposal = true, and has no guarantee without"
		},
	},
	weightedRow{
		Name: "secretary", About: "drop the first n/e requests; give each later request the node that it has in the optimum of all requests so far, if that node is free",
		Source: "Kesselheim, Radke, Tönnis and Vöcking 2013", GuaranteeText: "1/e − 1/n in expectation, for n requests in random order (permutation or iid) and capacities of 1",
		Departures: "ties between optima are broken by a fixed key for each edge, and at random among the requests of one type",
		New:        func(*online.Params) weighted.Policy { return new(edgeweighted.Secretary) },
		Fits:       needsCount[*weighted.Instance],
		Guarantee: func(c *weightedConditions) float64 {
			_, capacity := c.Instance.Capacities()
			return when(capacity <= 1 && c.Model.RandomOrder() && c.Forecast.Exact(), max(0, 1/math.E-1/float64(c.Arrivals)))
		},
	},
	weightedRow{
		Name: "suggested", About: "solve the LP of the expected arrivals; each request tries one node, drawn with the LP's probabilities",
		Source: "Feldman, Mehta, Mirrokni and Muthukrishnan 2009", GuaranteeText: "1 − 1/e in expectation, for iid or poisson arrivals, if the forecast is true",
		New:       func(*online.Params) weighted.Policy { return new(edgeweighted.Suggested) },
		Fits:      needsForecastRates[*weighted.Instance],
		Guarantee: func(c *weightedConditions) float64 { return when(knowsSteadyRates(c), oneMinusOneOverE) },
	},
	weightedRow{
		Name: "haeupler", About: "a type's first request tries its node in a matching of greatest value, and its second request its node in a randomly rounded LP solution; it needs whole arrival rates",
		Source: "Haeupler, Mirrokni and Zadimoghaddam 2011", GuaranteeText: "0.667 with 100 arrivals or more" + known,
		Departures: "a type of rate r counts as r types, and a node of capacity b as b nodes",
		New:        func(*online.Params) weighted.Policy { return new(edgeweighted.Haeupler) },
		Fits:       needsWholeRates[*weighted.Instance],
		Guarantee:  func(c *weightedConditions) float64 { return when(knowsSteadyRates(c) && c.Size >= 100, 0.667) },
		Remark: func(c *weightedConditions) string {
			switch {
			case c.Noise > 0:
				return roundsRates
			case knowsSteadyRates(c):
				return "its guarantee is a limit, which is shown from 100 arrivals on"
			}
			return ""
		},
	},
	weightedRow{
		Name: "fixed-prices", About: "take the edge whose value most exceeds its node's price, which is half of the node's mean earnings in `samples` sampled optima",
		Source:        "Feldman, Gravin and Lucier 2015; Kleinberg and Weinberg 2012 for one node",
		GuaranteeText: "1/2 in expectation, less the error of sampling, with 1,000 samples or more, for independent arrivals (iid, poisson or a profile), if the forecast is true",
		Departures:    "a node of capacity b counts as b nodes, which share one price",
		Configure: func(params *online.Params) weightedRow {
			samples := params.Int("samples", 10_000, 1, 1_000_000_000)
			covered := func(c *weightedConditions) bool {
				independent := knowsSteadyRates(c) || c.TrueForecast && c.Model == arrivals.ModelTimeVarying
				return independent && lacksSamples(c, float64(samples)) == ""
			}
			return weightedRow{
				New:       func(*online.Params) weighted.Policy { return &edgeweighted.FixedPrices{Samples: samples} },
				Fits:      needsForecastRates[*weighted.Instance],
				Guarantee: func(c *weightedConditions) float64 { return when(covered(c), 0.5) },
				Remark: func(c *weightedConditions) string {
					if !covered(c) {
						return ""
					}
					return "its guarantee is for exact prices, so with sampled ones it may fall just short"
				},
			}
		},
	},
	weightedRow{
		Name: "marginal-prices", About: "take the edge whose value most exceeds what its node's next unit of capacity would earn later, by a dynamic programme for each node",
		Source: "Alaei, Hajiaghayi and Liaghat 2012; Vera and Banerjee 2021", GuaranteeText: "none",
		Departures:    "arrivals in continuous time are cut into short periods; where the table would pass 20 million prices, neighbouring periods share theirs",
		New:           func(*online.Params) weighted.Policy { return new(edgeweighted.MarginalPrices) },
		Deterministic: true,
		Fits:          needsForecastRates[*weighted.Instance],
	},
	bestOnlineWeighted,
)
