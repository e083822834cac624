package policies

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/problem"
	"github.com/hindsight/hindsight/policies/greedy"
	"github.com/hindsight/hindsight/policies/pricing"
	"github.com/hindsight/hindsight/sim/allocation"
)

func packing(c *conditions) problem.Packing {
	return c.Instance.(interface{ Packing() problem.Packing }).Packing()
}

func forBudgets(r pricing.Rule) any   { return &pricing.Adwords{Rule: r} }
func forResources(r pricing.Rule) any { return &pricing.Allocation{Rule: r} }

// A theorem gives 1 − loss·ε if the least capacity is at least factor·m·ln(nq/ε)/ε^power.
type theorem struct {
	number              int
	factor, power, loss float64
	costs               bool // it is the one that allows costs, and needs one option a customer
}

// ratio gives the guarantee, or else the reason for none.
func (t theorem) ratio(rule pricing.Rule, c *conditions) (float64, string) {
	p, f := packing(c), c.Forecast
	epsilon, groups := rule.Share(1/p.Capacity), f.Groups()
	if rule.Heterogeneous { // c bounds how far the groups' shares differ at the time of learning
		least, most := 1.0, 0.0
		for _, g := range groups {
			share := g.CDF(rule.Times(f).Quantile(epsilon))
			least, most = min(least, share), max(most, share)
		}
		t.factor, t.loss = t.factor*most/least, t.loss+most/least
	}
	past, pastNeeded := float64(cmp.Or(f.Past(), rule.Past)), 5*math.Log(1/epsilon)/(epsilon*epsilon)
	needed := t.factor * float64(p.Resources) * math.Log(max(1, c.Size*float64(p.Options))/epsilon) / math.Pow(epsilon, t.power)
	switch alike := c.Model.RandomOrder() || c.Model == arrivals.ModelGroups && (len(groups) == 1 || rule.Heterogeneous); {
	case p.Capacity < needed:
		return 0, fmt.Sprintf("needs capacities of %.3g times the largest amount, which is %.3g times what there is", needed, needed/p.Capacity)
	case !alike || !c.TrueForecast && rule.Past == 0:
		return 0, "needs arrival times that are i.i.d., from the distribution in the forecast"
	case crowded(rule, epsilon, c):
		return 0, "needs continuous arrival times, but many customers share an instant at which it learns"
	case (c.Model == arrivals.ModelPermutation || c.Model == arrivals.ModelIID) && c.Size*epsilon < 1:
		return 0, "needs 1/ε customers where their times are fixed, since the first is always turned away"
	case p.Costly && !t.costs || t.costs && p.Options > 1:
		return 0, "covers costs only for fia, and that only with one option a customer"
	case rule.Past > 0 && (past < pastNeeded || rule.Slack != 6 || f.Past() > 0):
		return 0, fmt.Sprintf("needs slack=6, and a drawn past sample of %.3g", pastNeeded)
	case t.loss*epsilon >= 1:
		return 0, fmt.Sprintf("gives only 1 − %.3gε", t.loss)
	}
	return 1 - t.loss*epsilon, ""
}

// crowded reports whether Assumption 3 fails where it matters: whether more than the share l
// has come, by over one customer, when the rule learns for l.
func crowded(rule pricing.Rule, epsilon float64, c *conditions) bool {
	times := rule.Times(c.Forecast)
	for l := epsilon; l < 1; l *= 2 {
		share := l
		if rule.Past > 0 { // its estimate may be as late as the quantile (1 + h)·l (Lemma 48)
			share = min(1, l+epsilon*math.Sqrt(l))
		}
		if times.CDF(times.Quantile(share)) > share+min(1/c.Size, epsilon) {
			return true
		}
		if !rule.Dynamic {
			break
		}
	}
	return false
}

func (t theorem) choice(s *config.Section, rule pricing.Rule, build func(pricing.Rule) any) problem.Choice {
	if epsilon := s.Float("epsilon", math.NaN(), config.Fraction); epsilon > 0 {
		rule.Epsilon = epsilon
	}
	var known *conditions // the answer is the same for every run under these
	var ratio float64
	var mu sync.Mutex
	return problem.Choice{
		Make: func() any { return build(rule) }, Random: true,
		Fits: func(c *conditions) error { return learnable(rule, c) },
		Guarantee: func(c *conditions) float64 {
			mu.Lock()
			defer mu.Unlock()
			if known == nil || known.Instance != c.Instance {
				known = c
				ratio, _ = t.ratio(rule, c)
			}
			return ratio
		},
		Remark: func(c *conditions) string {
			remark := fmt.Sprintf("ε = %.3g", rule.Share(1/packing(c).Capacity))
			if _, why := t.ratio(rule, c); why != "" {
				remark += fmt.Sprintf("; no guarantee, since Theorem %d %s", t.number, why)
			}
			return remark
		},
	}
}

func learnable(rule pricing.Rule, c *conditions) error {
	times := rule.Times(c.Forecast)
	if times == nil {
		return errors.New("it needs the distribution of arrival times: use random arrivals, or name a past log as arrivals.history")
	}
	learns := times.Quantile(rule.Share(1 / packing(c).Capacity))
	for kind := 0; rule.Heterogeneous && kind < len(c.Instance.Types().Count); kind++ {
		if c.Forecast.TimesOf(kind).CDF(learns) == 0 {
			return fmt.Errorf("it learns at time %.4g, but type %q cannot have arrived by then", learns, c.TypeNames[kind])
		}
	}
	return nil
}

const (
	capacities = " in expectation, for continuous i.i.d. arrival times, if every capacity is at least "
	learning   = "values are perturbed inside the policy, by at most 10⁻⁴ of their margin over cost and not by ε, to part ties; it takes the best option that fits, so it never sells what is not left, nor below the cost of the stock"
	symbols    = ", with m resources, n customers and at most q options each; ε shrinks with capacity unless it is given"
)

// learningRows starts with the three that also run on budgets.
func learningRows(build func(pricing.Rule) any) []problem.Policy {
	simple := func(t theorem, rule pricing.Rule) func(*config.Section) problem.Choice {
		return func(s *config.Section) problem.Choice { return t.choice(s, rule, build) }
	}
	return []problem.Policy{
		{
			Name: "ola", About: "watch the first ε of the customers, and charge the rest the dual prices of their LP",
			Source: "Lu 2013, Algorithm 7 and Theorem 30", Guarantee: "1 − 6ε" + capacities + "5m·ln(nq/ε)/ε³ times the largest amount" + symbols, Departures: learning,
			New: simple(theorem{number: 30, factor: 5, power: 3, loss: 6}, pricing.Rule{}),
		},
		{
			Name: "dpa", About: "ola, but learning again each time that the share of customers has doubled",
			Source: "Lu 2013, Algorithm 8 and Theorem 31", Guarantee: "1 − 15ε" + capacities + "10m·ln(nq/ε)/ε² times the largest amount",
			Departures: "as for ola; it learns at the quantiles of the arrival times, and takes any ε, where the proof has a power of 1/2",
			New:        simple(theorem{number: 31, factor: 10, power: 2, loss: 15}, pricing.Rule{Dynamic: true}),
		},
		{
			Name: "dpad", About: "dpa, at the quantiles of arrivals.history, or else of `history` drawn times, with a margin `slack` times as wide",
			Source: "Lu 2013, Algorithm 9 and Theorem 32", Guarantee: "1 − 45ε" + capacities + "3m·ln(nq/ε)/ε² times the largest amount, with slack=6 and a drawn history of 5·ln(1/ε)/ε²",
			Departures: "as for dpa; while the margin would leave no capacity, it goes on watching",
			New: func(s *config.Section) problem.Choice {
				rule := pricing.Rule{Dynamic: true, Past: s.Int("history", 10_000, 1, 100_000_000), Slack: s.Float("slack", 6, config.NonNegative)}
				return theorem{number: 32, factor: 3, power: 2, loss: 45}.choice(s, rule, build)
			},
		},
		{
			Name: "ola-heterogeneous", About: "OLA for groups that arrive at different times: it weighs each watched customer by its group's share so far",
			Source: "Lu 2013, §5.5 and Theorem 33", Guarantee: "1 − (5 + c)ε in expectation, for independent, continuous arrival times, if every capacity is at least 3cm·ln(nq/ε)/ε³ times the largest amount, where the groups' shares at the time of learning differ by at most the factor c",
			Departures: "as for ola; the right side of LP (5.14) is (1 − ε)·b, without the stray ε; the first type's group sets the time",
			New:        simple(theorem{number: 33, factor: 3, power: 3, loss: 5}, pricing.Rule{Heterogeneous: true}),
		},
		{
			Name: "fia", About: "OLA for resources that are bought in tiers of rising cost",
			Source: "Lu 2013, Algorithm 10 and Theorem 34", Guarantee: "1 − 5ε" + capacities + "m·ln(n/ε)/ε³ times the largest amount in its first tier, with one option a customer",
			Departures: "as for ola, whose last rule keeps (5.19) from buying dear stock at a loss",
			New:        simple(theorem{number: 34, factor: 1, power: 3, loss: 5, costs: true}, pricing.Rule{}),
		},
	}
}

var allocationRows = []problem.Policy{
	{
		Name: "first-come", About: "the option that fits and earns most",
		Source: "common practice", Guarantee: "none",
		New: plain(problem.Choice{Make: func() any { return new(greedy.FirstCome) }}),
	},
	{
		Name: "bid-price", About: "the dual prices of the LP on the demand that is still expected, solved at `solves` even times; a value that equals its price is accepted",
		Source: "common practice in revenue management", Guarantee: "none",
		New: func(s *config.Section) problem.Choice {
			solves := s.Int("solves", 5, 1, 1_000_000_000)
			return problem.Choice{Make: func() any { return &pricing.BidPrice{Solves: solves} }, Fits: needsRates}
		},
	},
	{
		Name: "dual-descent", About: "after each customer, move each price by step/√n times what was used less the even share, in units of the largest value and amount so far",
		Source: "subgradient descent on the dual", Guarantee: "none",
		New: func(s *config.Section) problem.Choice {
			step := s.Float("step", 1, config.Positive)
			return problem.Choice{Make: func() any { return &pricing.DualDescent{Step: step} }, Fits: func(c *conditions) error {
				if _, known := c.Forecast.Count(); !known {
					return errors.New("it needs the number of customers, which this process does not tell; give the types a rate, or name a past log as arrivals.history")
				}
				return nil
			}}
		},
	},
}

var allocationEntry = problem.Adapt(allocation.Problem, slices.Concat(learningRows(forResources), allocationRows))
