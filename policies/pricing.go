package policies

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/hindsight/hindsight/internal/catalogue"
	"github.com/hindsight/hindsight/policies/greedy"
	"github.com/hindsight/hindsight/policies/pricing"
	"github.com/hindsight/hindsight/sim/adwords"
	"github.com/hindsight/hindsight/sim/allocation"
	"github.com/hindsight/hindsight/sim/online"
)

const (
	capacities = " in expectation, for continuous i.i.d. arrival times, if every capacity is at least "
	learning   = "to break ties, it perturbs each value by at most 10⁻⁴ of its margin over cost, and not by ε; it takes the best option that fits, so it never sells more than is left, nor below the cost of the resources"
	symbols    = ", with m resources, n customers and at most q options each; the default ε shrinks as the capacities grow"
)

// A learner makes the rows of the learning policies for one problem.
type learner[I comparable, P any] struct {
	build func(pricing.Rule) P
	shape func(I) packingShape
}

var onBudgets = learner[*adwords.Instance, adwords.Policy]{
	build: func(r pricing.Rule) adwords.Policy { return &pricing.Adwords{Rule: r} },
	shape: func(in *adwords.Instance) packingShape {
		return packingShape{resources: in.Resources(), options: in.MostBids(), capacity: 1 / in.RelativeBid()}
	},
}

var onResources = learner[*allocation.Instance, allocation.Policy]{
	build: func(r pricing.Rule) allocation.Policy { return &pricing.Allocation{Rule: r} },
	shape: func(in *allocation.Instance) packingShape {
		return packingShape{types: in.Types(), resources: in.Resources(), options: in.MostOptions(), capacity: in.LeastCapacity(), costly: in.HasCosts()}
	},
}

// configure reads ε, and gives the policy that follows a rule, with the guarantee of a theorem.
func (l learner[I, P]) configure(params *online.Params, t theorem, rule pricing.Rule) online.Policy[I, P] {
	if epsilon := params.Float("epsilon", math.NaN(), online.Fraction); epsilon > 0 {
		rule.Epsilon = epsilon
	}
	bytesPerArrival := 65.0
	if rule.Dynamic { // its last LP has most of the customers, and not only the share ε
		bytesPerArrival = 200
	}
	// The ratio is the same for every run on one instance.
	var mu sync.Mutex
	var known I
	var ratio float64
	return online.Policy[I, P]{
		New:             func(*online.Params) P { return l.build(rule) },
		BytesPerArrival: bytesPerArrival,
		Fits:            func(c *online.Conditions[I]) error { return learnable(rule, l.shape(c.Instance), &c.RunConditions) },
		Guarantee: func(c *online.Conditions[I]) float64 {
			mu.Lock()
			defer mu.Unlock()
			if known != c.Instance {
				known = c.Instance
				ratio, _ = t.ratio(rule, l.shape(c.Instance), &c.RunConditions)
			}
			return ratio
		},
		Remark: func(c *online.Conditions[I]) string {
			shape := l.shape(c.Instance)
			remark := fmt.Sprintf("ε = %.3g", rule.Share(1/shape.capacity))
			if _, why := t.ratio(rule, shape, &c.RunConditions); why != "" {
				remark += fmt.Sprintf("; no guarantee, since Theorem %d %s", t.number, why)
			}
			return remark
		},
	}
}

func (l learner[I, P]) ola() online.Policy[I, P] {
	return online.Policy[I, P]{
		Name: "ola", About: "learn once: refuse the first ε of the customers, solve their LP, and charge later customers its dual prices",
		Source: "Lu 2013, Algorithm 7 and Theorem 30", GuaranteeText: "1 − 6ε" + capacities + "5m·ln(nq/ε)/ε³ times the largest amount that an option uses" + symbols, Departures: learning,
		Configure: func(params *online.Params) online.Policy[I, P] {
			return l.configure(params, theorem{number: 30, factor: 5, power: 3, loss: 6}, pricing.Rule{})
		},
	}
}

func (l learner[I, P]) dpa() online.Policy[I, P] {
	return online.Policy[I, P]{
		Name: "dpa", About: "as ola, but learn the prices again after 2ε, 4ε, 8ε, … of the customers",
		Source: "Lu 2013, Algorithm 8 and Theorem 31", GuaranteeText: "1 − 15ε" + capacities + "10m·ln(nq/ε)/ε² times the largest amount that an option uses",
		Departures: "as for ola; it learns at the quantiles of the arrival times, and takes any ε, where the proof needs ε to be a power of 1/2",
		Configure: func(params *online.Params) online.Policy[I, P] {
			return l.configure(params, theorem{number: 31, factor: 10, power: 2, loss: 15}, pricing.Rule{Dynamic: true})
		},
	}
}

func (l learner[I, P]) dpad() online.Policy[I, P] {
	return online.Policy[I, P]{
		Name: "dpad", About: "as dpa, but estimate when to learn from the times in arrivals.history, or else from `history` drawn times; its LP holds back `slack` times as much capacity",
		Source: "Lu 2013, Algorithm 9 and Theorem 32", GuaranteeText: "1 − 45ε" + capacities + "3m·ln(nq/ε)/ε² times the largest amount that an option uses, with slack=6 and a drawn history of 5·ln(1/ε)/ε²",
		Departures: "as for dpa; as long as its LP would hold back all the capacity, it goes on refusing customers",
		Configure: func(params *online.Params) online.Policy[I, P] {
			rule := pricing.Rule{Dynamic: true, Past: params.Int("history", 10_000, 1, 100_000_000), Slack: params.Float("slack", 6, online.NonNegative)}
			return l.configure(params, theorem{number: 32, factor: 3, power: 2, loss: 45}, rule)
		},
	}
}

func (l learner[I, P]) olaHeterogeneous() online.Policy[I, P] {
	return online.Policy[I, P]{
		Name: "ola-heterogeneous", About: "as ola, but for groups that arrive at different times: it divides each sampled customer's weight by the share of that group that has come",
		Source: "Lu 2013, §5.5 and Theorem 33", GuaranteeText: "1 − (5 + c)ε in expectation, for independent, continuous arrival times, if every capacity is at least 3cm·ln(nq/ε)/ε³ times the largest amount that an option uses, where the groups' shares at the time of learning differ by at most the factor c",
		Departures: "as for ola; the right side of LP (5.14) is (1 − ε)·b, without the stray ε; the group of the first type sets the time of learning",
		Configure: func(params *online.Params) online.Policy[I, P] {
			return l.configure(params, theorem{number: 33, factor: 3, power: 3, loss: 5}, pricing.Rule{Heterogeneous: true})
		},
	}
}

func (l learner[I, P]) fia() online.Policy[I, P] {
	return online.Policy[I, P]{
		Name: "fia", About: "as ola, but for resources that are bought in tiers of rising cost",
		Source: "Lu 2013, Algorithm 10 and Theorem 34", GuaranteeText: "1 − 5ε" + capacities + "m·ln(n/ε)/ε³ times the largest amount that an option uses, counting only the first tier, with one option for each customer",
		Departures: "as for ola; never selling below cost keeps rule (5.19) from buying dear stock at a loss",
		Configure: func(params *online.Params) online.Policy[I, P] {
			return l.configure(params, theorem{number: 34, factor: 1, power: 3, loss: 5, costs: true}, pricing.Rule{})
		},
	}
}

var allocationRows = []online.Policy[*allocation.Instance, allocation.Policy]{
	onResources.ola(),
	onResources.dpa(),
	onResources.dpad(),
	onResources.olaHeterogeneous(),
	onResources.fia(),
	{
		Name: "first-come", About: "take the option that fits and earns most after its cost, with no thought for later customers",
		Source: "common practice", GuaranteeText: "none",
		New:           func(*online.Params) allocation.Policy { return new(greedy.FirstCome) },
		Deterministic: true,
	},
	{
		Name: "bid-price", About: "solve the LP of the demand that is still expected, at `solves` evenly spaced times, and accept an option whose value is at least the dual price of what it uses",
		Source: "common practice in revenue management", GuaranteeText: "none",
		New: func(params *online.Params) allocation.Policy {
			return &pricing.BidPrice{Solves: params.Int("solves", 5, 1, 1_000_000_000)}
		},
		Deterministic: true,
		Fits:          needsForecastRates[*allocation.Instance],
	},
	{
		Name: "dual-descent", About: "raise a resource's price if a customer uses more than capacity/n of it, and lower it otherwise; the move is step/√n times the difference, in units of the largest value and amount so far",
		Source: "subgradient descent on the dual", GuaranteeText: "none",
		New: func(params *online.Params) allocation.Policy {
			return &pricing.DualDescent{Step: params.Float("step", 1, online.Positive)}
		},
		Deterministic: true,
		Fits: func(c *online.Conditions[*allocation.Instance]) error {
			if _, known := c.Forecast.Count(); !known {
				return errors.New("it needs the number of customers, which this process does not tell; give the types a rate, or name a past log as arrivals.history")
			}
			return nil
		},
	},
}

var allocationEntry = catalogue.NewEntry(allocation.Definition, slices.Concat(allocationRows, resolvingRows)...)
