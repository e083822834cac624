package metrics

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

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
	benchmark := t.mean(benchmarkOf(policy))
	ratio = t.mean(valueOf(policy)) / benchmark
	return ratio, term{valueOf(policy), 1 / benchmark}, term{benchmarkOf(policy), -ratio / benchmark}
}

// Ratio is a policy's mean value over its mean benchmark.
func (t *Tally) Ratio(policy int) Estimate {
	ratio, v, b := t.linear(policy)
	return Estimate{ratio, t.stdErr(v, b)}
}

// Value is a policy's mean value.
func (t *Tally) Value(policy int) Estimate {
	return Estimate{t.mean(valueOf(policy)), t.stdErr(term{valueOf(policy), 1})}
}

// Regret is how far a policy's value falls short of the benchmark on average, or its cost exceeds it.
func (t *Tally) Regret(policy int) Estimate {
	larger, smaller := benchmarkOf(policy), valueOf(policy)
	if t.Minimize {
		larger, smaller = smaller, larger
	}
	// The first runs are subtracted apart from the sums, so that a small regret keeps its digits.
	regret := t.first[larger] - t.first[smaller] + (t.sums[larger]-t.sums[smaller])/float64(t.n)
	return Estimate{regret, t.stdErr(term{larger, 1}, term{smaller, -1})}
}

// Figure is the mean of one of the problem's own figures, over the runs that have it.
func (t *Tally) Figure(policy, figure int) Estimate {
	return t.policies[policy].figures[figure].estimate()
}

// RatioGap is a's ratio minus b's, from the paired runs.
func (t *Tally) RatioGap(a, b int) Estimate {
	ra, va, ba := t.linear(a)
	rb, vb, bb := t.linear(b)
	return Estimate{ra - rb, t.stdErr(va, ba, term{vb.variable, -vb.times}, term{bb.variable, -bb.times})}
}

// ValueGap is a's mean value minus b's, from the paired runs.
func (t *Tally) ValueGap(a, b int) Estimate {
	return Estimate{t.mean(valueOf(a)) - t.mean(valueOf(b)), t.stdErr(term{valueOf(a), 1}, term{valueOf(b), -1})}
}

// HalfWidth is that of an estimate's 95% interval, by Student's t.
func (t *Tally) HalfWidth(e Estimate) float64 { return halfWidth(e, t.n) }

func halfWidth(e Estimate, runs int) float64 {
	switch {
	case runs < 2:
		return math.NaN()
	case runs > 1e6: // t's quantile loses digits here, and its expansion is exact to 1e-11
		const z = 1.959963984540054
		return (z + (z*z*z+z)/float64(4*(runs-1))) * e.StdErr
	}
	return distuv.StudentsT{Sigma: 1, Nu: float64(runs - 1)}.Quantile(0.975) * e.StdErr
}

// HasBenchmark reports whether the runs have a benchmark. Without one, policies are compared by their values.
func (t *Tally) HasBenchmark() bool { return len(t.policies) == 0 || t.policies[0].kind != None }

// score is what a policy is judged by.
func (t *Tally) score(policy int) Estimate {
	if t.HasBenchmark() {
		return t.Ratio(policy)
	}
	return t.Value(policy)
}

// Gap is the RatioGap, or without a benchmark the ValueGap.
func (t *Tally) Gap(a, b int) Estimate {
	if t.HasBenchmark() {
		return t.RatioGap(a, b)
	}
	return t.ValueGap(a, b)
}

// Best is the policy with the best ratio, or -1 if none has a ratio. Without a benchmark it is that with the best value.
func (t *Tally) Best() int {
	best := -1
	for p := range t.policies {
		score := t.score(p).Value
		if defined(score) != nil && (best < 0 || t.worse(t.score(best).Value, score)) {
			best = p
		}
	}
	return best
}
