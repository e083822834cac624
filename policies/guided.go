package policies

import (
	"errors"
	"fmt"
	"math"

	"github.com/hindsight/hindsight/internal/config"
	"github.com/hindsight/hindsight/internal/problem"
	"github.com/hindsight/hindsight/policies/guided"
	"github.com/hindsight/hindsight/sim/matching"
)

func needsRates(c *conditions) error {
	if c.Forecast.Types() == 0 {
		return errors.New("it needs the expected arrivals of each type: use iid or poisson arrivals, give the types a rate, or name a past log as arrivals.history")
	}
	return nil
}

func needsWholeRates(c *conditions) error {
	for kind := range c.Forecast.Types() {
		if rate := c.Forecast.Rate(kind); math.Abs(rate-math.Round(rate)) > 1e-9*rate {
			return fmt.Errorf("it needs whole expected arrivals, but type %q has %.6g; jaillet-lu-general takes any", c.TypeNames[kind], rate)
		}
	}
	return needsRates(c)
}

// guide describes a policy that knows the distribution.
type guide struct {
	ratio float64
	// These say that the proof covers weights, and that the policy draws a list, or needs whole rates.
	weights, lists, whole bool
	unproven              bool
	make                  func() matching.Policy
}

// choice adds fallback=true. That keeps the guarantee of a policy that follows lists, since
// with it every node is matched no later than without.
func (g guide) choice(s *config.Section) problem.Choice {
	fallback := s.Bool("fallback", false)
	guarantee := func(c *conditions) float64 {
		stationary := c.Model == problem.IID || c.Model == problem.Poisson
		return when(stationary && c.TrueForecast && (g.weights || unweighted(c)) && (g.lists || !fallback) && !g.unproven, g.ratio)
	}
	choice := problem.Choice{
		Random: true, Fits: needsRates, Guarantee: guarantee,
		Make: func() any {
			if fallback {
				return &guided.Fallback{Policy: g.make()}
			}
			return g.make()
		},
		Remark: func(c *conditions) string {
			if guarantee(c) == 0 {
				return ""
			}
			return "its guarantee is a limit, for many arrivals"
		},
	}
	if g.whole {
		choice.Fits = needsWholeRates
	}
	return choice
}

// sampling is the New of a policy that follows sampled optima.
func sampling(ratio float64, lists bool, build func(samples int) matching.Policy) func(*config.Section) problem.Choice {
	return func(s *config.Section) problem.Choice {
		samples := s.Int("samples", 10_000, 1, 1_000_000_000)
		return guide{ratio: ratio, lists: lists, unproven: samples < 1000, make: func() matching.Policy { return build(samples) }}.choice(s)
	}
}

const (
	known        = ", as a limit for many iid or poisson arrivals whose rates are the forecast"
	knownSampled = " with equal weights, 1,000 samples or more, and no fallback" + known
	swor         = `Huang, Lee, Lu and Shu, "Online Matching Meets Sampling Without Replacement"`
)

var guidedRows = []problem.Policy{
	{
		Name: "jaillet-lu", About: "random lists from a maximum flow in thirds, for whole arrival rates",
		Source: "Jaillet and Lu 2014, §3", Guarantee: "1 − 2/e² = 0.729 with equal weights" + known,
		New: guide{ratio: 1 - 2/(math.E*math.E), lists: true, whole: true, make: func() matching.Policy { return new(guided.JailletLu) }}.choice,
	},
	{
		Name: "jaillet-lu-weighted", About: "the same from a flow of greatest weight, with shares shifted toward the nodes that it fills",
		Source: "Jaillet and Lu 2014, §4", Guarantee: "0.725, or 0.682 with modified=false" + known,
		New: func(s *config.Section) problem.Choice {
			modified := s.Bool("modified", true)
			return guide{ratio: max(0.682, when(modified, 0.725)), weights: true, lists: true, whole: true, make: func() matching.Policy {
				return &guided.JailletLu{Weighted: true, Modified: modified}
			}}.choice(s)
		},
	},
	{
		Name: "jaillet-lu-general", About: "lists of two from a flow that limits what one type sends to one node, for any arrival rates",
		Source: "Jaillet and Lu 2014, §5", Guarantee: "0.706 with equal weights" + known,
		Departures: "the network in §5.1 does not encode LP (4), so each node gets a helper of its own",
		New:        guide{ratio: 0.706, lists: true, make: func() matching.Policy { return new(guided.JailletLuGeneral) }}.choice,
	},
	{
		Name: "feldman", About: "a type's first request tries one suggested edge, and its second another; for whole arrival rates",
		Source: "Feldman et al. 2009", Guarantee: "0.670 with equal weights" + known,
		New: guide{ratio: 0.670, lists: true, whole: true, make: func() matching.Policy { return new(guided.TwoMatchings) }}.choice,
	},
	{
		Name: "bahmani-kapralov", About: "the same, with the suggested edges spread over as many vertices as they can be",
		Source: "Bahmani and Kapralov 2010", Guarantee: "0.699 with equal weights" + known,
		Departures: "it grows the edge set in an order that leaves nothing to swap",
		New:        guide{ratio: 0.699, lists: true, whole: true, make: func() matching.Policy { return &guided.TwoMatchings{Even: true} }}.choice,
	},
	{
		Name: "manshadi", About: "lists of two opposite points on the edge frequencies of sampled optima",
		Source: "Manshadi, Oveis Gharan and Saberi 2012", Guarantee: "none", Departures: "the second choice differs in detail from the paper's",
		New: sampling(0, true, func(n int) matching.Policy { return &guided.Manshadi{Samples: n} }),
	},
	{
		Name: "correlated", About: "the same, but the second is drawn afresh when the first has more than half",
		Source: "Huang and Shu 2021", Guarantee: "0.711 with equal weights and 1,000 samples or more" + known,
		New: sampling(0.711, true, func(n int) matching.Policy { return &guided.Manshadi{Samples: n, Correlated: true} }),
	},
	{
		Name: "top-half", About: "the owner of a point in the first half of the free neighbours' frequencies",
		Source: "Huang, Shu and Yan 2022", Guarantee: "0.706" + knownSampled,
		New: sampling(0.706, false, func(n int) matching.Policy { return &guided.TopHalf{Samples: n} }),
	},
	{
		Name: "swor", About: "a free neighbour, in proportion to the edge's frequency in sampled optima",
		Source: swor, Guarantee: "0.707" + knownSampled,
		New: sampling(0.707, false, func(n int) matching.Policy { return &guided.SWOR{Samples: n} }),
	},
	{
		Name: "poisson-ocs", About: "the same, but favouring, as time goes on, the nodes that the optima mostly match",
		Source: "Huang, Shu and Yan 2022", Guarantee: "0.716" + knownSampled,
		New: sampling(0.716, false, func(n int) matching.Policy { return &guided.SWOR{Samples: n, Poisson: true} }),
	},
	{
		Name: "regularized-greedy", About: "the free neighbour whose loss least lowers an estimate of the matches to come",
		Source: swor, Guarantee: "1 − 1/e" + knownSampled, Departures: "it considers only the edges that some sampled optimum uses",
		New: sampling(oneMinusOneOverE, false, func(n int) matching.Policy { return &guided.RegularizedGreedy{Samples: n} }),
	},
}
