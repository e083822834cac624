package policies

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/policies/guided"
	"github.com/hindsight/hindsight/sim/matching"
	"github.com/hindsight/hindsight/sim/online"
)

func needsForecastRates[I any](c *online.Conditions[I]) error {
	if c.Forecast.Types() == 0 {
		return errors.New("it needs the expected arrivals of each type: use iid or poisson arrivals, give the types a rate, or name a past log as arrivals.history")
	}
	return nil
}

// needsWholeRates lets a spoiled forecast pass, whose rates the policy rounds.
func needsWholeRates[I any](c *online.Conditions[I]) error {
	for typ := range c.Forecast.Types() {
		if rate := c.Forecast.Rate(typ); c.Noise == 0 && !isWholeRate(rate) {
			return fmt.Errorf("it needs whole expected arrivals, but type %q has %.6g; jaillet-lu-general takes any", c.TypeNames[typ], rate)
		}
	}
	return needsForecastRates(c)
}

// A guide describes a policy that knows the distribution.
type guide struct {
	ratio   float64
	weights bool // the proof covers weights
	lists   bool // it follows lists, so a fallback matches every node no later, and keeps the guarantee
	whole   bool // it needs whole rates
	// strongerLP says that the proof needs more of the plan than the natural LP asks.
	strongerLP bool
	// lacks, if set, names a further condition of the proof that fails, or gives "".
	lacks func(*matchingConditions) string
	make  func() matching.Policy
}

// configure reads the parameter fallback.
func (g guide) configure(params *online.Params) matchingRow {
	fallback := params.Bool("fallback", false)
	covered := func(c *matchingConditions) bool {
		return g.ratio > 0 && knowsSteadyRates(c) && (g.weights || unweighted(c)) && (g.lists || !fallback)
	}
	if g.lacks == nil {
		g.lacks = func(*matchingConditions) string { return "" }
	}
	row := matchingRow{
		Fits:      needsForecastRates[*matching.Instance],
		Guarantee: func(c *matchingConditions) float64 { return when(covered(c) && g.lacks(c) == "", g.ratio) },
		New: func(*online.Params) matching.Policy {
			if fallback {
				return &guided.Fallback{Policy: g.make()}
			}
			return g.make()
		},
		Remark: func(c *matchingConditions) string {
			if g.whole && c.Noise > 0 {
				return roundsRates
			}
			if !covered(c) {
				return ""
			}
			return cmp.Or(g.lacks(c), "its guarantee is a limit, for many arrivals")
		},
	}
	if g.whole {
		row.Fits = needsWholeRates[*matching.Instance]
	}
	return row
}

// sampling is the Configure of a policy that follows sampled optima, or else the natural LP.
func (g guide) sampling(build func(samples int, natural bool) matching.Policy) func(*online.Params) matchingRow {
	return func(params *online.Params) matchingRow {
		g := g // each label has its own
		samples := params.Int("samples", 10_000, 1, 1_000_000_000)
		natural := params.Choice("plan", "sampled", "sampled", "natural") == "natural"
		g.make = func() matching.Policy { return build(samples, natural) }
		if natural {
			return g.configureNatural(params)
		}
		g.lacks = func(c *matchingConditions) string { return lacksSamples(c, float64(samples)) }
		row := g.configure(params)
		row.Fits = needsDrawableRates
		return row
	}
}

// configureNatural is configure for plan=natural. The proofs compare a policy with the value of its
// plan, so a plan that may fall short of the LP lowers the guarantee by as much.
func (g guide) configureNatural(params *online.Params) matchingRow {
	if params.Has("samples") {
		params.Fail("samples", "plan=natural draws no samples; leave out one of the two")
	}
	if g.strongerLP {
		g.lacks = func(*matchingConditions) string {
			return "no guarantee is shown, since its proof needs a stronger LP than the natural one"
		}
	}
	row := g.configure(params)
	proven := row.Guarantee
	row.Guarantee = func(c *matchingConditions) float64 {
		if hasWholeRates(c.Forecast) {
			return proven(c)
		}
		return proven(c) * naturalAccuracy
	}
	return row
}

// naturalAccuracy is the share of the natural LP's value that its plan is sure of, whatever the rates.
const naturalAccuracy = 0.999

func hasWholeRates(f *arrivals.Forecast) bool {
	for typ := range f.Types() {
		if !isWholeRate(f.Rate(typ)) {
			return false
		}
	}
	return true
}

func isWholeRate(rate float64) bool { return math.Abs(rate-math.Round(rate)) <= 1e-9*rate }

// needsDrawableRates refuses a forecast whose samples would take far more memory than the runs themselves.
func needsDrawableRates(c *matchingConditions) error {
	total := 0.0
	for typ := range c.Forecast.Types() {
		total += c.Forecast.Rate(typ)
	}
	if total > max(10_000_000, 10*c.Size) {
		return fmt.Errorf("each of its samples would hold %.3g arrivals, but a run has %.3g; lower the types' rate", total, c.Size)
	}
	return needsForecastRates(c)
}

// lacksSamples asks that the samples hold each type 1,000 times. The proofs are for the exact
// frequencies, and a type that no sample holds is always dropped.
func lacksSamples[I any](c *online.Conditions[I], samples float64) string {
	const lack = "no guarantee is shown, since it needs " + enough
	if samples < 1000 {
		return lack
	}
	for typ := range c.Forecast.Types() {
		if rate := c.Forecast.Rate(typ); rate > 0 && rate*samples < 999.5 { // rates are rounded
			return lack
		}
	}
	return ""
}

// lacksArrivals is the condition of Jaillet and Lu's Claim 4, which bounds the 1/n in LP (4).
func lacksArrivals(c *matchingConditions) string {
	if n, _ := c.Forecast.Count(); n < 100 {
		return "no guarantee is shown, since it needs 100 arrivals or more"
	}
	return ""
}

// lacksArrivalsForWeights withholds a limit that few iid arrivals break. A single request that reaches
// a heavy node and a light one may try the light one first, and no later request makes up for that.
func lacksArrivalsForWeights(c *matchingConditions) string {
	if unweighted(c) || c.Model != arrivals.ModelIID {
		return ""
	}
	return lacksArrivals(c)
}

const (
	roundsRates  = "it rounds the spoiled rates to whole numbers"
	known        = ", in the limit of many iid or poisson arrivals, if the forecast is true"
	orWeights    = "; with weights and iid arrivals, it is shown from 100 arrivals on"
	enough       = "1,000 samples or more (1,000/r if the least rate r is below 1)"
	knownSampled = " with equal weights, no fallback, and " + enough + known
	orNatural    = "; it holds with plan=natural too, times 0.999 if a rate is not whole"
	swor         = `Huang, Lee, Lu and Shu, "Online Matching Meets Sampling Without Replacement"`
)

var guidedRows = []matchingRow{
	{
		Name: "jaillet-lu", About: "plan a maximum flow in multiples of 1/3; each request draws a list of neighbours from that flow, and takes the first free one; it needs whole arrival rates",
		Source: "Jaillet and Lu 2014, §3; Lu 2013, §4.3 and §4.5", GuaranteeText: "1 − 2/e² = 0.729 with equal weights" + known,
		Departures: "if there are several maximum flows, it takes one that is spread over many nodes; a node of capacity b counts as b nodes",
		Configure:  guide{ratio: 1 - 2/(math.E*math.E), lists: true, whole: true, make: func() matching.Policy { return new(guided.JailletLu) }}.configure,
	},
	{
		Name: "jaillet-lu-weighted", About: "as jaillet-lu, but for node weights: the flow has the greatest weight, and the lists favour the nodes that it fills, unless modified=false",
		Source: "Jaillet and Lu 2014, §4", GuaranteeText: "0.725, or 0.682 with modified=false" + known + orWeights,
		Departures: "as for jaillet-lu",
		Configure: func(params *online.Params) matchingRow {
			modified := params.Bool("modified", true)
			return guide{ratio: max(0.682, when(modified, 0.725)), weights: true, lists: true, whole: true, lacks: lacksArrivalsForWeights, make: func() matching.Policy {
				return &guided.JailletLu{Weighted: true, Modified: modified}
			}}.configure(params)
		},
	},
	{
		Name: "jaillet-lu-general", About: "as jaillet-lu, but for any arrival rates: the flow limits what one type sends to one node, and each list has two nodes",
		Source: "Jaillet and Lu 2014, §5", GuaranteeText: "0.706 with equal weights and 100 arrivals or more" + known,
		Departures: "as for jaillet-lu; the network in §5.1 does not encode LP (4), so ours gives each node a helper vertex of its own",
		Configure:  guide{ratio: 0.706, lists: true, lacks: lacksArrivals, make: func() matching.Policy { return new(guided.JailletLuGeneral) }}.configure,
	},
	{
		Name: "brubach", About: "plan a flow that limits each edge, and each pair of edges at a node; each run rounds it at random to multiples of 1/3, and follows random lists; it needs whole arrival rates",
		Source: "Brubach, Sankararaman, Srinivasan and Xu 2016", GuaranteeText: "0.7299" + known + orWeights,
		Departures: "a node of capacity b counts as b nodes; when the lists are shifted toward the full nodes, a third of a type that the flow leaves unused counts as going to a full node",
		Configure: guide{ratio: 0.7299, weights: true, lists: true, whole: true, lacks: lacksArrivalsForWeights, make: func() matching.Policy {
			return new(guided.Brubach)
		}}.configure,
	},
	{
		Name: "lu-conjecture", About: "follow random lists, drawn in proportion to a flow with at most 0.7 on an edge and 0.9 on a pair of edges; it needs whole arrival rates",
		Source: "Lu 2013, §6.2", GuaranteeText: "none; with weights, these lists fall short of the conjectured 0.751",
		Departures: "the thesis does not say how to draw the lists, so they are drawn as in its §4.3.1; pairs=node limits the pairs at a node, not at a type",
		Configure: func(params *online.Params) matchingRow {
			atNodes := params.Choice("pairs", "type", "type", "node") == "node"
			return guide{whole: true, make: func() matching.Policy { return &guided.LuConjecture{PairsAtNodes: atNodes} }}.configure(params)
		},
	},
	{
		Name: "feldman", About: "plan two suggested matchings; a type's first request tries its edge in the first, and its second request that in the second; it needs whole arrival rates",
		Source: "Feldman et al. 2009", GuaranteeText: "0.670 with equal weights" + known,
		Configure: guide{ratio: 0.670, lists: true, whole: true, make: func() matching.Policy { return new(guided.TwoMatchings) }}.configure,
	},
	{
		Name: "bahmani-kapralov", About: "as feldman, but the suggested edges cover as many vertices as possible",
		Source: "Bahmani and Kapralov 2010", GuaranteeText: "0.699 with equal weights" + known,
		Departures: "it gives vertices their first edge before any gets a second, so no edges need to be swapped afterwards",
		Configure:  guide{ratio: 0.699, lists: true, whole: true, make: func() matching.Policy { return &guided.TwoMatchings{Even: true} }}.configure,
	},
	{
		Name: "manshadi", About: "lay a type's edge frequencies in sampled optima around a circle; try the node at a random point, and then the node at the opposite point",
		Source: "Manshadi, Oveis Gharan and Saberi 2012", GuaranteeText: "none", Departures: "the second choice differs in detail from the paper's",
		Configure: guide{lists: true}.sampling(func(n int, natural bool) matching.Policy {
			return &guided.Manshadi{Samples: n, Natural: natural}
		}),
	},
	{
		Name: "correlated", About: "as manshadi, but if the first node owns over half of the circle, the second is drawn from the rest of it",
		Source: "Huang and Shu 2021", GuaranteeText: "0.711 with equal weights and " + enough + known + orNatural,
		Configure: guide{ratio: 0.711, lists: true}.sampling(func(n int, natural bool) matching.Policy {
			return &guided.Manshadi{Samples: n, Natural: natural, Correlated: true}
		}),
	},
	{
		Name: "top-half", About: "lay the free neighbours' edge frequencies in sampled optima end to end, the heaviest node first, and take the node at a random point from 0 to 1/2",
		Source: "Huang, Shu and Yan 2022", GuaranteeText: "0.706" + knownSampled + orNatural,
		Configure: guide{ratio: 0.706}.sampling(func(n int, natural bool) matching.Policy {
			return &guided.TopHalf{Samples: n, Natural: natural}
		}),
	},
	{
		Name: "swor", About: "sample without replacement: draw a free neighbour in proportion to its edge's frequency in sampled optima",
		Source: swor, GuaranteeText: "0.707" + knownSampled + orNatural,
		Configure: guide{ratio: 0.707}.sampling(func(n int, natural bool) matching.Policy {
			return &guided.SWOR{Samples: n, Natural: natural}
		}),
	},
	{
		Name: "poisson-ocs", About: "as swor, but as time passes, the draw more and more favours the nodes that the sampled optima match most often",
		Source: "Huang, Shu and Yan 2022", GuaranteeText: "0.716" + knownSampled + "; none with plan=natural",
		Configure: guide{ratio: 0.716, strongerLP: true}.sampling(func(n int, natural bool) matching.Policy {
			return &guided.SWOR{Samples: n, Natural: natural, Poisson: true}
		}),
	},
	{
		Name: "regularized-greedy", About: "estimate the matches still to come from sampled optima, and take the free neighbour whose use lowers that estimate least",
		Source: swor, GuaranteeText: "1 − 1/e" + knownSampled + orNatural, Departures: "it considers only the edges that its plan uses",
		Configure: guide{ratio: oneMinusOneOverE}.sampling(func(n int, natural bool) matching.Policy {
			return &guided.RegularizedGreedy{Samples: n, Natural: natural}
		}),
	},
}
