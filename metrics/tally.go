package metrics

import (
	"math"
	"slices"

	"github.com/montanaflynn/stats"
	"gonum.org/v1/gonum/stat/distuv"
)

// SampleSize is the number of runs from which percentiles are taken. Replications are
// independent, so the first so many are a fair sample.
const SampleSize = 10_000

// A Tally takes the runs of one point, a replication at a time, in memory that does not
// grow. Fed in order, it gives the same last digit however the runs were computed.
type Tally struct {
	// Minimize says that a lower ratio is better.
	Minimize bool
	// Drawn says that outcomes are random, so that a single run's ratio means little.
	Drawn bool

	n        int
	policies []tallied
	// Each policy has two variables, value and benchmark. Sums are of their distances from
	// the first run, which keeps squares small, and a constant exactly constant.
	first, sums, step []float64
	products          [][]float64 // the lower triangle
}

type tallied struct {
	label     string
	kind      Kind
	guarantee float64
	worst     float64
	worstAt   int // or -1
	sample    []float64
	arrivals  float64
	feasible  float64
	figures   [MaxFigures]struct{ first, sum, squares float64 }
}

// Add takes one replication: a run for each policy, always in the same order.
func (t *Tally) Add(runs []Run) {
	if t.n == 0 {
		t.start(runs)
	}
	t.n++
	for p, run := range runs {
		t.step[2*p], t.step[2*p+1] = run.Value-t.first[2*p], run.Benchmark-t.first[2*p+1]
		t.note(&t.policies[p], &run)
	}
	for i, a := range t.step {
		t.sums[i] += a
		for j, b := range t.step[:i+1] {
			t.products[i][j] += float64(a * b) // the conversion forbids fusing, which processors differ on
		}
	}
}

func (t *Tally) start(runs []Run) {
	for _, run := range runs {
		p := tallied{label: run.Policy, kind: run.Kind, guarantee: run.Guarantee, worstAt: -1}
		for i, v := range run.Figures {
			p.figures[i].first = v
		}
		t.policies = append(t.policies, p)
		t.first = append(t.first, run.Value, run.Benchmark)
	}
	t.sums, t.step = make([]float64, len(t.first)), make([]float64, len(t.first))
	for i := range t.first {
		t.products = append(t.products, make([]float64, i+1))
	}
}

func (t *Tally) worse(a, b float64) bool { return a != b && a > b == t.Minimize }

func (t *Tally) note(p *tallied, run *Run) {
	if p.kind == Optimum {
		p.kind = run.Kind
	}
	if run.Guarantee == 0 || p.guarantee != 0 && t.worse(run.Guarantee, p.guarantee) {
		p.guarantee = run.Guarantee
	}
	p.arrivals += float64(run.Arrivals)
	p.feasible += run.Feasible
	if !run.HasFeasible {
		p.feasible = math.NaN()
	}
	for i, v := range run.Figures {
		f := &p.figures[i]
		f.sum, f.squares = f.sum+(v-f.first), f.squares+float64((v-f.first)*(v-f.first))
	}
	if run.Benchmark == 0 {
		return
	}
	ratio := run.Value / run.Benchmark
	if p.worstAt < 0 || t.worse(ratio, p.worst) {
		p.worst, p.worstAt = ratio, run.Replication
	}
	if len(p.sample) < SampleSize {
		p.sample = append(p.sample, ratio)
	}
}

// Replications is the number added so far.
func (t *Tally) Replications() int { return t.n }

func (t *Tally) mean(i int) float64 { return t.first[i] + t.sums[i]/float64(t.n) }

// A term is a variable with its coefficient.
type term struct {
	variable int
	times    float64
}

// stdErr is that of the mean of a sum of terms.
func (t *Tally) stdErr(terms ...term) float64 {
	if t.n < 2 {
		return math.NaN()
	}
	n, sum, size := float64(t.n), 0.0, 0.0
	for _, a := range terms {
		for _, b := range terms {
			i, j := max(a.variable, b.variable), min(a.variable, b.variable)
			part := a.times * b.times * (t.products[i][j] - t.sums[i]*t.sums[j]/n)
			sum, size = sum+part, size+math.Abs(part)
		}
	}
	if sum <= 1e-14*size { // nothing but rounding is left
		return 0
	}
	return math.Sqrt(sum / (n - 1) / n)
}

// linear gives a policy's ratio, and the terms to which the delta method reduces it:
// the error of v̄/b̄ is about that of the mean of (v − ratio·b)/b̄.
func (t *Tally) linear(policy int) (ratio float64, v, b term) {
	benchmark := t.mean(2*policy + 1)
	ratio = t.mean(2*policy) / benchmark
	return ratio, term{2 * policy, 1 / benchmark}, term{2*policy + 1, -ratio / benchmark}
}

// Ratio is a policy's mean value over its mean benchmark.
func (t *Tally) Ratio(policy int) Estimate {
	ratio, v, b := t.linear(policy)
	return Estimate{ratio, t.stdErr(v, b)}
}

// Value is a policy's mean value.
func (t *Tally) Value(policy int) Estimate {
	return Estimate{t.mean(2 * policy), t.stdErr(term{2 * policy, 1})}
}

// Figure is the mean of one of the problem's own figures.
func (t *Tally) Figure(policy, figure int) Estimate {
	f, n := t.policies[policy].figures[figure], float64(t.n)
	return Estimate{f.first + f.sum/n, math.Sqrt(max(0, f.squares-f.sum*f.sum/n) / (n - 1) / n)}
}

// Arrivals is the mean number of arrivals that a policy met.
func (t *Tally) Arrivals(policy int) float64 { return t.policies[policy].arrivals / float64(t.n) }

// RatioGap is a's ratio minus b's, from the paired runs.
func (t *Tally) RatioGap(a, b int) Estimate {
	ra, va, ba := t.linear(a)
	rb, vb, bb := t.linear(b)
	return Estimate{ra - rb, t.stdErr(va, ba, term{vb.variable, -vb.times}, term{bb.variable, -bb.times})}
}

// ValueGap is a's mean value minus b's, from the paired runs.
func (t *Tally) ValueGap(a, b int) Estimate {
	return Estimate{t.mean(2*a) - t.mean(2*b), t.stdErr(term{2 * a, 1}, term{2 * b, -1})}
}

// HalfWidth is that of an estimate's 95% interval, by Student's t.
func (t *Tally) HalfWidth(e Estimate) float64 {
	switch {
	case t.n < 2:
		return math.NaN()
	case t.n > 1e6: // t's quantile loses digits here, and its expansion is exact to 1e-11
		const z = 1.959963984540054
		return (z + (z*z*z+z)/float64(4*(t.n-1))) * e.StdErr
	}
	return distuv.StudentsT{Sigma: 1, Nu: float64(t.n - 1)}.Quantile(0.975) * e.StdErr
}

// Best is the policy with the best ratio, or -1 if none has a ratio.
func (t *Tally) Best() int {
	best := -1
	for p := range t.policies {
		if r := defined(t.Ratio(p).Value); r != nil && (best < 0 || t.worse(t.Ratio(best).Value, *r)) {
			best = p
		}
	}
	return best
}

func defined(v float64) *float64 {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return nil
	}
	return &v
}

// Summaries gives one for each policy.
func (t *Tally) Summaries() []Summary {
	rows, best := make([]Summary, len(t.policies)), t.Best()
	for i, p := range t.policies {
		ratio := t.Ratio(i)
		s := Summary{
			Policy: p.label, Replications: t.n, Value: t.mean(2 * i), Benchmark: t.mean(2*i + 1), BenchmarkKind: p.kind,
			Ratio: defined(ratio.Value), RatioLow: defined(ratio.Value - t.HalfWidth(ratio)), RatioHigh: defined(ratio.Value + t.HalfWidth(ratio)),
		}
		s.Feasible = defined(p.feasible / float64(t.n))
		s.RatioFeasible = defined(s.Value * float64(t.n) / p.feasible)
		if p.guarantee != 0 {
			s.Guarantee = &p.guarantee
		}
		if p.worstAt >= 0 && !t.Drawn {
			s.WorstRatio, s.WorstReplication = defined(p.worst), &p.worstAt
		}
		if len(p.sample) > 1 {
			s.RatioSD, s.RatioMedian = orNil(stats.StandardDeviationSample(p.sample)), orNil(stats.Median(p.sample))
			if slices.Min(p.sample) == slices.Max(p.sample) { // the rounding of their mean would show as spread
				s.RatioSD = new(0.0)
			}
			s.RatioP05, s.RatioP95 = orNil(stats.PercentileNearestRank(p.sample, 5)), orNil(stats.PercentileNearestRank(p.sample, 95))
		}
		if s.Ratio != nil {
			// One run cannot tell whether a difference is luck, so that stays undefined.
			if gap := t.RatioGap(i, best); gap.Value == 0 || t.n > 1 {
				s.TiedWithBest = new(gap.Value == 0 || math.Abs(gap.Value) <= t.HalfWidth(gap))
			}
		}
		rows[i] = s
	}
	return rows
}

func orNil(v float64, err error) *float64 {
	if err != nil {
		return nil
	}
	return defined(v)
}
