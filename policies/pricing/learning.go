package pricing

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/sim/allocation"
)

// A Rule is one of the algorithms of Lu (2013), chapter 5. They are one idea: turn away the
// first customers, solve their LP with the capacities scaled down to their share, and
// charge the others its dual prices. None is told how many will come. The zero Rule is OLA,
// which with costs is FIA.
type Rule struct {
	// Epsilon is the share of customers that are only watched. If it is 0, the capacities set it.
	Epsilon float64
	// Dynamic learns again each time that the share has doubled (DPA).
	Dynamic bool
	// Past, if above 0, takes the times of learning from a past sample: the forecast's history,
	// or else so many drawn times (DPAD).
	Past int
	// Slack multiplies the margin on the capacities, if Past is above 0. The thesis has 6.
	Slack float64
	// Heterogeneous weighs each watched customer by one over its group's share that has come (§5.5).
	Heterogeneous bool
}

// Share is the rule's ε, given the largest share of a capacity that one customer can take.
// The default balances the loss from watching against the noise of the sample, and so shrinks
// with capacity at the rate that the theorems allow.
func (r Rule) Share(relativeAmount float64) float64 {
	relativeAmount = max(relativeAmount, 1e-6)
	switch {
	case r.Epsilon > 0:
		return r.Epsilon
	case r.Past > 0:
		return min(0.25, 0.2*math.Sqrt(relativeAmount))
	case r.Dynamic:
		return min(0.25, 0.4*math.Sqrt(relativeAmount))
	}
	return min(0.25, 0.25*math.Cbrt(relativeAmount))
}

// Times is the distribution at whose quantiles the rule learns, or nil if the forecast has none.
// Where only the groups' are known, a rule that knows nothing of groups takes them to be equally large.
func (r Rule) Times(f *arrivals.Forecast) arrivals.Distribution {
	switch groups := f.Groups(); {
	case len(groups) == 0:
		return nil
	case r.Heterogeneous:
		return groups[0]
	case f.Times() == nil:
		return arrivals.Mixture(groups)
	}
	return f.Times()
}

// market is what the learner needs of any problem.
type market interface {
	Now() float64
	At(t float64, f func())
	Rand() *rand.Rand
	Forecast() *arrivals.Forecast
}

// learner carries out a Rule, in any problem.
type learner struct {
	programme
	rule    Rule
	market  market
	epsilon float64
	times   arrivals.Distribution
	past    []float64 // DPAD's drawn times, in order
	share   float64   // l, of the next learning; it is 1 or more after the last
	priced  bool      // it has prices, and so sells
	alarm   func()    // learn, bound once so that a run does not allocate
	publish func()    // puts the prices into the trace
}

func (l *learner) prepare(rule Rule, m market, relativeAmount float64, publish func()) {
	l.rule, l.market, l.epsilon, l.times = rule, m, rule.Share(relativeAmount), rule.Times(m.Forecast())
	l.alarm, l.publish = l.learn, publish
}

func (l *learner) reset(tiers [][]allocation.Tier) {
	l.clear(tiers)
	l.past = l.past[:0]
	if l.market.Forecast().Past() == 0 { // with a history, l.times is the past already
		for range l.rule.Past {
			l.past = append(l.past, l.times.Draw(l.market.Rand()))
		}
		slices.Sort(l.past)
	}
	l.share, l.priced = l.epsilon, false
	l.market.At(l.when(), l.alarm)
}

// when is F⁻¹(l), or its estimate.
func (l *learner) when() float64 {
	if k := len(l.past); k > 0 {
		rank := int(math.Ceil(l.share * float64(k) * (1 - 1e-14))) // lest 0.07·100 be rounded up to 8
		return l.past[min(rank, k)-1]
	}
	return l.times.Quantile(l.share)
}

// watch starts a customer of the sample, and reports whether the sample is still needed.
func (l *learner) watch(typ int) bool {
	if l.share >= 1 {
		return false
	}
	weight := 1.0
	if l.rule.Heterogeneous {
		weight = 0 // for a type that the forecast does not know
		if times := l.market.Forecast().TimesOf(typ); times.CDF(l.when()) > 0 {
			weight = l.epsilon / times.CDF(l.when())
		}
	}
	l.customer(weight)
	return true
}

// perturb parts the ties that real fares are full of. Otherwise a whole class would equal its
// price, and all of it be turned away.
// The noise is a small share of scale.
func (l *learner) perturb(value, scale float64) float64 {
	share := max(1e-7, min(1e-4, l.epsilon*l.epsilon)) * l.market.Rand().Float64()
	if scale != value {
		share *= scale / value
	}
	return value * (1 + share)
}

// learn solves LP (5.3), (5.9), (5.12), (5.14) or (5.18), whose capacities are (1 − margin)·share·b,
// and sets the time of the next learning.
func (l *learner) learn() {
	share, margin := l.share, l.epsilon
	if len(l.past) == 0 && !l.rule.Heterogeneous {
		share = max(share, l.times.CDF(l.market.Now())) // more have come, if many share this instant
	}
	if l.rule.Dynamic {
		margin /= math.Sqrt(share) // h_l
	}
	if l.rule.Past > 0 {
		margin *= l.rule.Slack
	}
	l.solve(func(_ int, _, capacity float64) float64 { return max(0, 1-margin) * share * capacity })
	l.priced = margin < 1 // with no capacity to plan on, it goes on watching
	l.publish()
	if l.rule.Dynamic {
		l.share *= 2
	} else {
		l.share = 1
	}
	if l.share < 1 {
		l.market.At(max(l.when(), l.market.Now()), l.alarm)
	}
}

// Allocation follows a Rule in resource allocation.
type Allocation struct {
	Rule

	learner learner
	margins margins
	values  []float64 // the perturbed margins of the customer in hand
}

// Prepare implements [allocation.Policy].
func (p *Allocation) Prepare(m *allocation.Market) error {
	p.margins = marginsOf(m)
	p.learner.prepare(p.Rule, m, m.RelativeAmount(), func() { p.margins.publish(m, p.learner.prices) })
	return nil
}

// Reset implements [allocation.Policy].
func (p *Allocation) Reset(*allocation.Market) { p.learner.reset(p.margins.tiers) }

// Choose implements [allocation.Policy].
func (p *Allocation) Choose(m *allocation.Market, r allocation.Request) int {
	l := &p.learner
	watching := l.watch(r.Type)
	p.values = p.values[:0]
	for o := range r.Options() {
		margin := max(0, p.margins.of(r, o))
		p.values = append(p.values, l.perturb(margin, p.margins.noiseScale(r, o, margin)))
		if watching {
			l.problem.Option(p.values[o])
			for i, amount := range r.Uses(o) {
				l.problem.Use(i, amount)
			}
		}
	}
	if !l.priced {
		return allocation.Reject
	}
	return best(m, r, l.prices, p.values, 0)
}
