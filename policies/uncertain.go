package policies

import (
	"errors"

	"github.com/hindsight/hindsight/internal/problem"
	"github.com/hindsight/hindsight/policies/balance"
	"github.com/hindsight/hindsight/policies/greedy"
	"github.com/hindsight/hindsight/policies/ranking"
	"github.com/hindsight/hindsight/sim/failureaware"
	"github.com/hindsight/hindsight/sim/rewards"
)

type rewardsInstance interface {
	EqualProbability() float64
	Stochastic() bool
	Budgets() bool
}

// byBenchmark gives a ratio for equal probabilities, against OPT or S-OPT.
func byBenchmark(c *conditions, opt, sOpt float64) float64 {
	in := c.Instance.(rewardsInstance)
	if in.Stochastic() {
		opt = sOpt
	}
	return when(in.EqualProbability() > 0 && !in.Budgets(), opt)
}

// vanishing is the probability up to which we show the ratios that are limits.
const vanishing = 0.01

func vanishes(c *conditions) bool {
	return c.Instance.(rewardsInstance).EqualProbability() <= vanishing
}

const slides = `Huang et al., "Online Matching with Stochastic Rewards: Advanced Analyses Using Configuration Linear Programs"`

var rewardsRows = []problem.Policy{
	{
		Name: "greedy", About: "the free neighbour that is most likely to succeed",
		Source: "Mehta and Panigrahi 2012", Guarantee: "1/2 for equal probabilities",
		New: plain(problem.Choice{Make: func() any { return new(greedy.Rewards) }, Guarantee: func(c *conditions) float64 { return byBenchmark(c, 0.5, 0.5) }}),
	},
	{
		Name: "ranking", About: "the free neighbour with the lowest random rank",
		Source: slides, Guarantee: "for equal probabilities: 0.572 against OPT, and 1 − 1/e against S-OPT (Goyal and Udwani 2020)",
		New: plain(problem.Choice{
			Make: func() any { return new(ranking.Rewards) }, Random: true,
			Guarantee: func(c *conditions) float64 { return byBenchmark(c, 0.572, oneMinusOneOverE) },
		}),
	},
	{
		Name: "balance", About: "the free neighbour with the fewest failures, or for unequal probabilities the largest p·g(load)",
		Source:     slides,
		Guarantee:  "for equal probabilities: 1/2; as they vanish, 0.576 against OPT (Huang and Zhang 2020) and 0.613 against S-OPT, which are shown for 0.01 or less",
		Departures: "the source does not define the rule for unequal probabilities; ours uses g(x) = e^(x+1)·E₁(x + 1), and shows no guarantee",
		New: plain(problem.Choice{
			Make: func() any { return new(balance.Rewards) },
			Guarantee: func(c *conditions) float64 {
				return max(byBenchmark(c, 0.5, 0.5), when(vanishes(c), byBenchmark(c, 0.576, 0.613)))
			},
			Remark: func(c *conditions) string {
				if byBenchmark(c, 1, 1) == 0 || !vanishes(c) {
					return ""
				}
				return "its guarantee is a limit, for vanishing probabilities; 1/2 holds for any"
			},
		}),
	},
}

type failureAwareInstance interface {
	Picks() int
	Uniform() bool
}

func onePick(c *conditions) bool { return c.Instance.(failureAwareInstance).Picks() == 1 }

var failureAwareRows = []problem.Policy{
	{
		Name: "greedy", About: "the nodes that add most to the expected value",
		Source: "Chen et al., §3 and Theorem 1", Guarantee: "1/2; against the LP, only for one pick",
		New: plain(problem.Choice{Make: func() any { return new(greedy.FailureAware) }, Guarantee: func(c *conditions) float64 { return when(onePick(c) || !c.KeepLP, 0.5) }}),
	},
	{
		Name: "random", About: "with k requests to come, one of the k nodes that add most, in proportion to that; for one pick",
		Source: "Chen et al., Algorithm 1", Guarantee: "3/4 in expectation for at most two requests, unless the adversary is adaptive",
		Departures: "Theorem 3 is read as in its words, for two requests, and not as in its formula, for two nodes",
		New: plain(problem.Choice{
			Make: func() any { return new(greedy.Proportional) }, Random: true,
			Fits: func(c *conditions) error {
				if !onePick(c) || !c.Forecast.Exact() {
					return errors.New("it is for one pick, and needs the exact number of requests")
				}
				return nil
			},
			Guarantee: func(c *conditions) float64 { return when(c.Arrivals <= 2 && fixedSequence(c) && !c.KeepLP, 0.75) },
		}),
	},
	{
		Name: "ranking", About: "the neighbours that have been assigned the fewest times, and among those the first in one random order",
		Source:     "Chen et al., Algorithm 2",
		Guarantee:  "1 − 1/e in expectation for one pick, equal probabilities and equal capacities, unless the adversary is adaptive; for several picks the proof has a gap, so it is only measured",
		Departures: "it sorts by the times assigned, not by w, since only then does Lemma 1 hold for capacities above 1; so it ignores how the probabilities differ",
		New: plain(problem.Choice{
			Make: func() any { return new(ranking.FailureAware) }, Random: true,
			Guarantee: func(c *conditions) float64 {
				return when(onePick(c) && c.Instance.(failureAwareInstance).Uniform() && fixedSequence(c) && !c.KeepLP, oneMinusOneOverE)
			},
		}),
	},
}

var rewardsEntry = problem.Adapt(rewards.Problem, rewardsRows)

var failureAwareEntry = problem.Adapt(failureaware.Problem, failureAwareRows)
