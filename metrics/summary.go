package metrics

import (
	"math"
	"slices"

	"github.com/montanaflynn/stats"
)

// Summaries gives one for each policy.
func (t *Tally) Summaries() []Summary {
	rows, best := make([]Summary, len(t.policies)), t.Best()
	for i, p := range t.policies {
		ratio, value, regret := t.Ratio(i), t.Value(i), t.Regret(i)
		s := Summary{
			Policy: p.label, Replications: t.n, Value: value.Value, Benchmark: t.mean(benchmarkOf(i)), BenchmarkKind: p.kind,
			Ratio: defined(ratio.Value), Regret: defined(regret.Value),
		}
		s.RatioLow, s.RatioHigh = t.possible(i, 1).interval(ratio, t.n)
		s.ValueLow, s.ValueHigh = t.possibleValues(i).interval(value, t.n)
		s.RegretLow, s.RegretHigh = t.possibleRegrets(i).interval(regret, t.n)
		if p.feasible.n == t.n {
			feasible := p.feasible.estimate().Value
			s.Feasible, s.RatioFeasible = &feasible, defined(s.Value/feasible)
		}
		if p.guarantee != 0 {
			s.Guarantee = &p.guarantee
		}
		if p.worstAt >= 0 && !t.Drawn {
			s.WorstRatio, s.WorstReplication = defined(p.worst), &p.worstAt
		}
		s.describeSpread(p.sample)
		if defined(t.score(i).Value) != nil {
			s.TiedWithBest = new(t.tied(i, best))
		}
		rows[i] = s
	}
	return rows
}

// FigureInterval is the 95% interval of [Tally.Figure]. Its ends are nil if fewer than two runs have the figure.
func (t *Tally) FigureInterval(policy, figure int) (low, high *float64) {
	f := &t.policies[policy].figures[figure]
	return limitsOfSign(f.negative).interval(f.estimate(), f.n)
}

// tied reports whether a policy's gap from the best may be luck. In one run, only equals are tied.
func (t *Tally) tied(policy, best int) bool {
	gap := t.Gap(policy, best)
	if t.n == 1 { // sums of the same terms in another order may differ by rounding
		return math.Abs(gap.Value) <= 1e-14*math.Abs(t.score(best).Value)
	}
	return gap.Value == 0 || math.Abs(gap.Value) <= t.HalfWidth(gap)
}

func (s *Summary) describeSpread(ratios []float64) {
	if len(ratios) < 2 {
		return
	}
	s.RatioSD = orNil(stats.StandardDeviationSample(ratios))
	if slices.Min(ratios) == slices.Max(ratios) { // the rounding of their mean would show as spread
		s.RatioSD = new(0.0)
	}
	s.RatioP05 = orNil(stats.PercentileNearestRank(ratios, 5))
	s.RatioMedian = orNil(stats.Median(ratios))
	s.RatioP95 = orNil(stats.PercentileNearestRank(ratios, 95))
}

// limits are the least and the most that a true mean can be.
type limits struct{ least, most float64 }

// interval is an estimate's 95% interval, cut to the limits. It still holds the estimate,
// which rounding or lucky outcomes can take past them.
func (l limits) interval(e Estimate, runs int) (low, high *float64) {
	half := halfWidth(e, runs)
	return defined(max(e.Value-half, min(l.least, e.Value))), defined(min(e.Value+half, max(l.most, e.Value)))
}

// limitsOfSign takes a figure that was never negative for one that cannot be.
func limitsOfSign(negative bool) limits {
	if negative {
		return limits{math.Inf(-1), math.Inf(1)}
	}
	return limits{0, math.Inf(1)}
}

// unbeatable reports whether no policy can do better than the benchmark, on average.
func (k Kind) unbeatable() bool { return k == Optimum || k == Bound }

// possible gives the limits of a policy's mean, on a scale where the benchmark stands at the given place.
func (t *Tally) possible(policy int, benchmark float64) limits {
	p := &t.policies[policy]
	l := limitsOfSign(p.negative)
	switch {
	case !p.kind.unbeatable() || t.mean(benchmarkOf(policy)) <= 0:
	case t.Minimize:
		l.least = benchmark
	default:
		l.most = benchmark
	}
	return l
}

func (t *Tally) possibleValues(policy int) limits {
	if t.benchmarkVaries(policy) {
		return limitsOfSign(t.policies[policy].negative)
	}
	return t.possible(policy, t.mean(benchmarkOf(policy)))
}

func (t *Tally) possibleRegrets(policy int) limits {
	p := &t.policies[policy]
	l := limitsOfSign(!p.kind.unbeatable())
	if !t.Minimize && !p.negative && !t.benchmarkVaries(policy) {
		l.most = t.mean(benchmarkOf(policy))
	}
	return l
}

func (t *Tally) benchmarkVaries(policy int) bool {
	return t.products[benchmarkOf(policy)][benchmarkOf(policy)] != 0
}

func defined(v float64) *float64 {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return nil
	}
	return &v
}

func orNil(v float64, err error) *float64 {
	if err != nil {
		return nil
	}
	return defined(v)
}
