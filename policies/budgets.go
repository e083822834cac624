package policies

import (
	"errors"
	"math"
	"slices"

	"github.com/hindsight/hindsight/internal/catalogue"
	"github.com/hindsight/hindsight/policies/balance"
	"github.com/hindsight/hindsight/policies/greedy"
	"github.com/hindsight/hindsight/policies/ranking"
	"github.com/hindsight/hindsight/sim/adwords"
	"github.com/hindsight/hindsight/sim/assignment"
	"github.com/hindsight/hindsight/sim/online"
)

// AdWords and assignment share these types.
type (
	budgetPolicy     = online.Policy[*adwords.Instance, adwords.Policy]
	budgetConditions = online.Conditions[*adwords.Instance]
)

func readShort(params *online.Params, byDefault string) adwords.Short {
	names := []string{"skip", "clip", "fake"}
	return adwords.Short(slices.Index(names, params.Choice("short", byDefault, names...)))
}

// bidder is the Configure of a deterministic AdWords policy. Its ratio depends on c, the relative bid, and is nil if none is proven.
func bidder(build func(adwords.Short) adwords.Policy, ratio func(c float64, short adwords.Short) float64) func(*online.Params) budgetPolicy {
	return func(params *online.Params) budgetPolicy {
		short := readShort(params, "skip")
		return budgetPolicy{
			New:           func(*online.Params) adwords.Policy { return build(short) },
			Deterministic: true,
			Guarantee: func(c *budgetConditions) float64 {
				relative := c.Instance.RelativeBid()
				if ratio == nil || relative == 0 {
					return 0
				}
				return max(0, ratio(relative, short))
			},
		}
	}
}

// The ratios of MSVV and of the primal-dual come from the proof of Buchbinder, Jain and Naor,
// with c kept. The dual gains at most 1/(1 − 1/C) times each bid. A bidder whose bid does not fit has
// spent more than 1 − c, so has a price of at least (C^(1−c) − 1)/(C − 1), and dividing the dual by
// that makes it feasible. For MSVV, C = e, and a step of the price is at most (e^c − 1)/c times
// its tangent. A fake bid is paid only in part, which loses at most c of the revenue.

func msvvRatio(c float64, short adwords.Short) float64 {
	if short == adwords.Fake {
		return max(0, 1-c) * oneMinusOneOverE * c / math.Expm1(c)
	}
	return math.Expm1(1-c) / math.E * c / math.Expm1(c)
}

// advisedRatio is the same proof with C = e^α, for a winner whose score is at least 1/α of the best.
func advisedRatio(alpha, c float64, short adwords.Short) float64 {
	step := c / math.Expm1(alpha*c)
	if short == adwords.Fake {
		return max(0, 1-c) * -math.Expm1(-alpha) * step
	}
	return (math.Exp(-alpha*c) - math.Exp(-alpha)) * step
}

var trust = online.Rule{Wants: "a number from 1 to 100", Holds: func(v float64) bool { return v >= 1 && v <= 100 }}

func configureAdvised(params *online.Params) budgetPolicy {
	alpha := params.Float("alpha", 2, trust)
	build := func(s adwords.Short) adwords.Policy { return &balance.Advised{Alpha: alpha, Short: s} }
	row := bidder(build, func(c float64, s adwords.Short) float64 { return advisedRatio(alpha, c, s) })(params)
	row.Fits = needsForecastRates[*adwords.Instance]
	return row
}

func primalDualRatio(c float64, short adwords.Short) float64 {
	base := math.Exp(math.Log1p(c) / c)
	if short == adwords.Fake {
		return (1 - 1/base) * (1 - c)
	}
	return (math.Pow(base, 1-c) - 1) / base
}

const relativeBid = ", where c is the largest ratio of a bid to its bidder's budget"

var adwordsRows = []budgetPolicy{
	{
		Name: "greedy", About: "take the highest bid; short is skip, clip or fake, and says what a bidder does who has less left than the bid",
		Source: "Mehta, Saberi, Vazirani and Vazirani 2007; Lu 2013, Theorem 21", GuaranteeText: "1/2 with short=clip if c ≤ 1, and otherwise (1 − c)/2" + relativeBid,
		// The LP may split a bid that is above its budget, and so earn more than twice what any policy can.
		Configure: bidder(func(s adwords.Short) adwords.Policy { return &greedy.Adwords{Short: s} },
			func(c float64, s adwords.Short) float64 { return max((1-c)/2, when(s == adwords.Clip && c <= 1, 0.5)) }),
	},
	{
		Name: "balance", About: "take the bidder who has spent the least share of the budget, whatever the bids",
		Source: "Kalyanasundaram and Pruhs 2000", GuaranteeText: "none",
		Configure: bidder(func(s adwords.Short) adwords.Policy { return &balance.Adwords{Short: s} }, nil),
	},
	{
		Name: "msvv", About: "take the largest bid·(1 − e^(s − 1)), where s is the share of the bidder's budget that is spent",
		Source:        "Mehta, Saberi, Vazirani and Vazirani 2007",
		GuaranteeText: "1 − 1/e as bids become small; for larger bids, (e^−c − 1/e)·c/(e^c − 1), or (1 − 1/e)(1 − c)·c/(e^c − 1) with short=fake" + relativeBid,
		Departures:    "the ratios for larger bids are ours: they follow the primal-dual proof without letting c go to 0",
		Configure:     bidder(func(s adwords.Short) adwords.Policy { return &balance.MSVV{Short: s} }, msvvRatio),
	},
	{
		Name: "advised", About: "as msvv, but the LP of the forecast advises a bidder, who wins with a score of at least 1/alpha of the best",
		Source:        "Mahdian, Nazerzadeh and Saberi 2007",
		GuaranteeText: "(1 − e^−α)/α as bids become small, whatever the forecast; for larger bids, (e^−αc − e^−α)·c/(e^αc − 1), or (1 − e^−α)(1 − c)·c/(e^αc − 1) with short=fake" + relativeBid,
		Departures:    "a type's requests are advised to its bidders in turn, in the LP's proportions; the ratios for larger bids are ours, as for msvv",
		Configure:     configureAdvised,
	},
	{
		Name: "primal-dual", About: "take the largest bid·(1 − r), where the bidder's dual price r grows exponentially with spending",
		Source:        "Buchbinder, Jain and Naor 2007",
		GuaranteeText: "with C = (1 + c)^(1/c): (1 − 1/C)(1 − c) with short=fake, and otherwise C^−c − 1/C" + relativeBid,
		Departures:    "the paper assumes short=fake; the ratio for skip and clip is ours, from the same proof",
		Configure:     bidder(func(s adwords.Short) adwords.Policy { return &balance.PrimalDual{Short: s} }, primalDualRatio),
	},
	{
		Name: "ranking", About: "take the largest bid·(1 − p), where each bidder draws one random price p",
		Source:        "Vazirani 2021, Algorithms 17 and 26",
		GuaranteeText: "1 − 1/e in expectation for single-valued bidders, unless the adversary is adaptive; none for small bids, since that claim was withdrawn",
		Departures:    "step 2(b)iv adds to the totals, where the paper assigns to them; the reduced fake money of §5.2 is (1 − p) times the unpaid part, as in its text and unlike its formula",
		New:           func(params *online.Params) adwords.Policy { return &ranking.Adwords{Short: readShort(params, "fake")} },
		Guarantee: func(c *budgetConditions) float64 {
			return when(c.Instance.SingleValued() && fixedSequence(c), oneMinusOneOverE)
		},
	},
}

// assigner reads rescale. whole is the ratio for a relative bid without fractions, or nil if none is proven.
func assigner(params *online.Params, build func(rescale bool) adwords.Policy, whole func(c float64) float64) budgetPolicy {
	rescale := params.Bool("rescale", false)
	return budgetPolicy{
		New:           func(*online.Params) adwords.Policy { return build(rescale) },
		Deterministic: true,
		Fits: func(c *budgetConditions) error {
			leastUsage, _, _ := c.Instance.UsageBounds()
			if rescale && leastUsage == 0 {
				return errors.New("rescaling needs a usage above 0 wherever there is a bid")
			}
			return nil
		},
		Guarantee: func(c *budgetConditions) float64 {
			in := c.Instance
			relative, share := in.RelativeBid(), when(in.Homogeneous(), 1)
			if rescale {
				least, most, rescaledBid := in.UsageBounds()
				relative, share = rescaledBid, least/most
			}
			switch {
			case whole == nil || in.RelativeBid() == 0:
				return 0
			case in.Fractional():
				return share / 2
			}
			return share * max(0, whole(relative))
		},
	}
}

const rescaled = "; with rescale=true, u/v times the ratio of the rescaled problem, if each usage is from u to v times its bid"

var assignmentRows = []budgetPolicy{
	{
		Name: "greedy", About: "take the highest bid that fits the budget and the stock; with rescale=true, decide as if each bid were its usage",
		Source:        "Lu 2013, §3.3.2 and §3.6",
		GuaranteeText: "if each usage equals its bid: (1 − c)/2, where c is the largest ratio of a bid to its budget or stock, or 1/2 with fractional=true" + rescaled,
		Departures:    "a fraction is capped by what is left of the request; rescaling divides stock and usage by v too",
		Configure: func(params *online.Params) budgetPolicy {
			return assigner(params, func(rescale bool) adwords.Policy { return &greedy.Adwords{Rescale: rescale} }, func(c float64) float64 { return (1 - c) / 2 })
		},
	},
	{
		Name: "primal-dual", About: "take the largest bid·(1 − r) that fits; r is the share of the budget spent with update=linear, and grows exponentially with update=exponential",
		Source:        "Lu 2013, §3.3.3, §3.4.3 and §3.6",
		GuaranteeText: "with update=linear, if each usage equals its bid: (1 − 2c)/(2 + c − 2c²) for c < 1/2, with c as for greedy, or 1/2 with fractional=true" + rescaled,
		Departures:    "as for greedy; it chooses among the bids that fit, so no limit is ever passed; the exponential update is that of Buchbinder, Jain and Naor",
		Configure: func(params *online.Params) budgetPolicy {
			linear := params.Choice("update", "linear", "linear", "exponential") == "linear"
			var whole func(float64) float64
			if linear {
				whole = func(c float64) float64 { return when(c < 0.5, (1-2*c)/(2+c-2*c*c)) }
			}
			return assigner(params, func(rescale bool) adwords.Policy { return &balance.PrimalDual{Linear: linear, Rescale: rescale} }, whole)
		},
	},
}

// budgetLearningRows are the learning policies that need neither groups nor costs.
var budgetLearningRows = []budgetPolicy{onBudgets.ola(), onBudgets.dpa(), onBudgets.dpad()}

var adwordsEntry = catalogue.NewEntry(adwords.Definition, slices.Concat(adwordsRows, budgetLearningRows)...)

var assignmentEntry = catalogue.NewEntry(assignment.Definition, slices.Concat(assignmentRows, budgetLearningRows)...)
