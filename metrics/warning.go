package metrics

import (
	"math"
	"slices"
)

// An IntervalWarning is a reason not to trust the interval of a policy's ratio. The zero IntervalWarning is none.
type IntervalWarning struct {
	// NoSpread says that every run gave the same ratio, so that the interval has no width.
	// If the runs were random, a rare outcome may not have been seen yet.
	NoSpread bool
	// If Outliers is above 0, so few runs carry that Share of the variance, which is more than half.
	Outliers int
	Share    float64
}

const (
	// handful is the most runs that count as outliers.
	handful = 5
	// Of normal runs, the largest twentieth carries about a quarter of the variance.
	runsPerOutlier = 20
)

// IntervalWarning says why a policy's interval may cover the truth less often than it should.
func (t *Tally) IntervalWarning(policy int) IntervalWarning {
	ratio, n := t.score(policy), float64(t.n)
	if t.n < 2 {
		return IntervalWarning{}
	}
	if defined(ratio.Value) == nil { // every benchmark was 0
		return IntervalWarning{NoSpread: t.Value(policy).StdErr == 0}
	}
	if ratio.StdErr*math.Sqrt(n) <= 1e-12*math.Abs(ratio.Value) { // sums in another order differ by this much
		return IntervalWarning{NoSpread: true}
	}
	// scale² is the sum of the squares of all residuals.
	scale := ratio.StdErr * t.meanBenchmark(policy) * math.Sqrt(n*(n-1))
	share := 0.0
	for i, residual := range t.policies[policy].outliers.largest(ratio.Value, min(handful, t.n/runsPerOutlier)) {
		share += (residual / scale) * (residual / scale)
		if share > 0.5 {
			return IntervalWarning{Outliers: i + 1, Share: min(share, 1)}
		}
	}
	return IntervalWarning{}
}

// meanBenchmark is 1 where there is no benchmark, so that a value can stand for a ratio.
func (t *Tally) meanBenchmark(policy int) float64 {
	if !t.HasBenchmark() {
		return 1
	}
	return t.mean(benchmarkOf(policy))
}

// A pair is one run's value and benchmark.
type pair struct{ value, benchmark float64 }

// residual is the run's distance from what the ratio predicts.
func (p pair) residual(ratio float64) float64 {
	return math.Abs(p.value - float64(ratio*p.benchmark))
}

// outliers keeps the runs that lie furthest from the ratio. The ratio moves as runs come,
// so it keeps more than a handful.
type outliers struct {
	kept []pair
	// ratio and least are the ratio and the least residual of the kept runs, when they were last compared.
	ratio, least float64
}

// compareEvery is the most runs between two comparisons.
const compareEvery = 64

// mayTake is a quick test of the n-th run, which spares add nearly all of them.
func (o *outliers) mayTake(run pair, n int) bool {
	return n < compareEvery || n%compareEvery == 0 || run.residual(o.ratio) > o.least
}

func (o *outliers) add(run pair, ratio float64) {
	if len(o.kept) < 2*handful {
		o.kept = append(o.kept, run)
		return
	}
	o.ratio = ratio
	if math.IsNaN(ratio) || math.IsInf(ratio, 0) {
		o.ratio = 0
	}
	nearest := 0
	o.least = math.Inf(1)
	for i, kept := range o.kept {
		if residual := kept.residual(o.ratio); residual < o.least {
			nearest, o.least = i, residual
		}
	}
	if run.residual(o.ratio) > o.least {
		o.kept[nearest] = run
	}
}

// largest gives the n largest residuals, from the top.
func (o *outliers) largest(ratio float64, n int) []float64 {
	var residuals []float64
	for _, kept := range o.kept {
		residuals = append(residuals, kept.residual(ratio))
	}
	slices.Sort(residuals)
	slices.Reverse(residuals)
	return residuals[:n]
}
