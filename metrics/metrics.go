// Package metrics turns runs into estimates with intervals. It knows no problem.
package metrics

import "slices"

// A Kind says how far a benchmark can be trusted.
type Kind string

// The kinds of benchmark.
const (
	// Optimum is the exact value of the best decisions in hindsight.
	Optimum Kind = "optimum"
	// Bound is proven to be at least as good as the optimum, so a ratio to it never flatters.
	Bound Kind = "bound"
	// Witness is a feasible solution from an adversary's proof, so the true ratio is at least as bad.
	Witness Kind = "witness"
	// None says that there is no benchmark. Its value is NaN.
	None Kind = "none"
)

// MaxFigures is the number of figures that stand in a Run's array. [Run.SetFigures] takes any number.
const MaxFigures = 4

// A Run is how one policy did in one replication.
type Run struct {
	Point, Replication int
	Policy             string
	Arrivals           int
	Value, Benchmark   float64
	Kind               Kind
	// Feasible is the value of the best complete solution known in hindsight, if HasFeasible is set.
	Feasible    float64
	HasFeasible bool
	// Guarantee is the policy's proven ratio, or 0 where its conditions do not hold.
	Guarantee float64
	// Figures are the problem's own, in the order in which it lists them. NaN stands for none.
	Figures [MaxFigures]float64
	// Expectation is set in an exact study, whose one run holds the means over all cases.
	Expectation *Expectation

	more *[]float64 // the figures past the array; a pointer, so that runs can be compared
}

// An Expectation is what an exact study knows beside the numbers of a [Run].
type Expectation struct {
	// Cases is the number that were played.
	Cases int
	// Arrivals is the mean number of requests, which the Run has rounded.
	Arrivals float64
	// The fractions are in lowest terms, as in "67/96" or "4". Each is "" unless it is known to be exact.
	ValueFraction, BenchmarkFraction, RatioFraction string
}

// SetFigures copies in the problem's own figures.
func (r *Run) SetFigures(figures []float64) {
	r.more = nil
	if copy(r.Figures[:], figures) < len(figures) {
		r.more = new(slices.Clone(figures[MaxFigures:]))
	}
}

// Figure gives one of the problem's own figures.
func (r *Run) Figure(i int) float64 {
	if i < MaxFigures {
		return r.Figures[i]
	}
	return (*r.more)[i-MaxFigures]
}

func (r *Run) figureCount() int {
	if r.more == nil {
		return MaxFigures
	}
	return MaxFigures + len(*r.more)
}

// An Estimate is a figure with its standard error, which is NaN after one run.
type Estimate struct{ Value, StdErr float64 }

// A Summary is how one policy did over all replications. An undefined figure is nil.
type Summary struct {
	Policy       string `json:"policy"`
	Replications int    `json:"replications"`
	// Value and Benchmark are means. Benchmark is NaN if there is none.
	Value         float64 `json:"value"`
	Benchmark     float64 `json:"benchmark"`
	BenchmarkKind Kind    `json:"benchmark_kind"`
	// ValueLow and ValueHigh are the 95% interval of Value. Every interval is cut to what is possible.
	ValueLow  *float64 `json:"value_low"`
	ValueHigh *float64 `json:"value_high"`
	// Regret is the mean distance from the benchmark. RegretLow and RegretHigh are its 95% interval.
	Regret     *float64 `json:"regret"`
	RegretLow  *float64 `json:"regret_low"`
	RegretHigh *float64 `json:"regret_high"`
	// Ratio is Value over Benchmark. RatioLow and RatioHigh are its 95% interval.
	Ratio     *float64 `json:"ratio"`
	RatioLow  *float64 `json:"ratio_low"`
	RatioHigh *float64 `json:"ratio_high"`
	// WorstRatio is that of the worst single run whose benchmark is not 0.
	WorstRatio *float64 `json:"worst_ratio"`
	// Guarantee is the weakest of the runs' guarantees, if every run has one.
	Guarantee        *float64 `json:"guarantee"`
	WorstReplication *int     `json:"worst_replication"`
	// Feasible is the mean value of the best complete solution known in hindsight, if every run has one.
	Feasible *float64 `json:"feasible"`
	// RatioFeasible is Value over Feasible. The ratio to the true optimum lies between Ratio and it.
	RatioFeasible *float64 `json:"ratio_feasible"`
	// RatioSD and the percentiles describe the ratios of single runs, over the first [SampleSize].
	RatioSD     *float64 `json:"ratio_sd"`
	RatioP05    *float64 `json:"ratio_p05"`
	RatioMedian *float64 `json:"ratio_median"`
	RatioP95    *float64 `json:"ratio_p95"`
	// TiedWithBest is true for the best policy, and for any whose paired difference
	// from it has a 95% interval that holds 0. In one run, it is true only for the best and its equals.
	TiedWithBest *bool `json:"tied_with_best"`
}
