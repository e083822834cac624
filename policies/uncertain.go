package policies

import (
	"errors"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/catalogue"
	"github.com/hindsight/hindsight/policies/balance"
	"github.com/hindsight/hindsight/policies/greedy"
	"github.com/hindsight/hindsight/policies/ranking"
	"github.com/hindsight/hindsight/sim/failureaware"
	"github.com/hindsight/hindsight/sim/online"
	"github.com/hindsight/hindsight/sim/rewards"
)

type (
	rewardsConditions      = online.Conditions[*rewards.Instance]
	failureAwareConditions = online.Conditions[*failureaware.Instance]
)

// byBenchmark gives a ratio for equal probabilities, against OPT or S-OPT.
func byBenchmark(c *rewardsConditions, opt, sOpt float64) float64 {
	in := c.Instance
	if in.StochasticBenchmark() {
		opt = sOpt
	}
	return when(in.EqualProbability() > 0 && !in.HiddenBudgets(), opt)
}

// vanishing is the probability up to which we show the ratios that are limits.
const vanishing = 0.01

func vanishes(c *rewardsConditions) bool {
	return c.Instance.EqualProbability() <= vanishing
}

const slides = `Huang et al., "Online Matching with Stochastic Rewards: Advanced Analyses Using Configuration Linear Programs"`

var rewardsRows = []online.Policy[*rewards.Instance, rewards.Policy]{
	{
		Name: "greedy", About: "take the free neighbour that is most likely to succeed",
		Source: "Mehta and Panigrahi 2012", GuaranteeText: "1/2 for equal probabilities",
		New: func(*online.Params) rewards.Policy { return new(greedy.Rewards) }, Deterministic: true,
		Guarantee: func(c *rewardsConditions) float64 { return byBenchmark(c, 0.5, 0.5) },
	},
	{
		Name: "ranking", About: "put the nodes in one random order, and take the first free neighbour",
		Source: slides, GuaranteeText: "for equal probabilities: 0.572 against OPT, and 1 − 1/e against S-OPT (Goyal and Udwani 2020)",
		New:       func(*online.Params) rewards.Policy { return new(ranking.Rewards) },
		Guarantee: func(c *rewardsConditions) float64 { return byBenchmark(c, 0.572, oneMinusOneOverE) },
	},
	{
		Name: "balance", About: "take the free neighbour with the fewest failures; with unequal probabilities p, take the largest p·g(load), where a node's load is the sum of p over its failures",
		Source:        slides,
		GuaranteeText: "for equal probabilities: 1/2; as they go to 0, 0.576 against OPT (Huang and Zhang 2020) and 0.613 against S-OPT, which are shown for probabilities of 0.01 or less",
		Departures:    "the source does not define the rule for unequal probabilities, so ours uses g(x) = e^(x+1)·E₁(x + 1), and shows no guarantee",
		New:           func(*online.Params) rewards.Policy { return new(balance.Rewards) }, Deterministic: true,
		Guarantee: func(c *rewardsConditions) float64 {
			return max(byBenchmark(c, 0.5, 0.5), when(vanishes(c), byBenchmark(c, 0.576, 0.613)))
		},
		Remark: func(c *rewardsConditions) string {
			if byBenchmark(c, 1, 1) == 0 || !vanishes(c) {
				return ""
			}
			return "its guarantee is a limit, for vanishing probabilities; 1/2 holds for any"
		},
	},
}

func onePick(c *failureAwareConditions) bool { return c.Instance.Picks() == 1 }

// expectationHolds reports whether a guarantee in expectation applies: it needs a fixed sequence, and the optimum as the benchmark.
func expectationHolds(c *failureAwareConditions) bool {
	return c.Model != arrivals.ModelAdaptive && !c.KeepLP
}

var failureAwareRows = []online.Policy[*failureaware.Instance, failureaware.Policy]{
	{
		Name: "greedy", About: "take the nodes that add most to the expected value",
		Source: "Chen et al., §3 and Theorem 1", GuaranteeText: "1/2; against the LP, that holds only for one pick",
		New: func(*online.Params) failureaware.Policy { return new(greedy.FailureAware) }, Deterministic: true,
		Guarantee: func(c *failureAwareConditions) float64 { return when(onePick(c) || !c.KeepLP, 0.5) },
	},
	{
		Name: "random", About: "with k requests left, draw one of the k nodes that would add most, in proportion to what each would add; it needs picks = 1",
		Source: "Chen et al., Algorithm 1", GuaranteeText: "3/4 in expectation for at most two requests, unless the adversary is adaptive",
		Departures: "Theorem 3 is read as in its words, for two requests, and not as in its formula, for two nodes",
		New:        func(*online.Params) failureaware.Policy { return new(greedy.Proportional) },
		Fits: func(c *failureAwareConditions) error {
			if !onePick(c) || !c.Forecast.Exact() {
				return errors.New("it is for one pick, and needs the exact number of requests")
			}
			return nil
		},
		Guarantee: func(c *failureAwareConditions) float64 { return when(c.Arrivals <= 2 && expectationHolds(c), 0.75) },
	},
	{
		Name: "ranking", About: "take the neighbours that have been assigned the fewest times, and among those the first in one random order",
		Source:        "Chen et al., Algorithm 2",
		GuaranteeText: "1 − 1/e in expectation for one pick, equal probabilities and equal capacities, unless the adversary is adaptive; for several picks the proof has a gap, so it is only measured",
		Departures:    "it sorts by the times assigned, not by the paper's w, since only then does Lemma 1 hold for capacities above 1; it therefore ignores how the probabilities differ",
		New:           func(*online.Params) failureaware.Policy { return new(ranking.FailureAware) },
		Guarantee: func(c *failureAwareConditions) float64 {
			return when(onePick(c) && c.Instance.Uniform() && expectationHolds(c), oneMinusOneOverE)
		},
	},
}

var rewardsEntry = catalogue.NewEntry(rewards.Definition, rewardsRows...)

var failureAwareEntry = catalogue.NewEntry(failureaware.Definition, failureAwareRows...)
