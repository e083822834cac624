package experiments

import (
	"slices"

	"github.com/hindsight/hindsight/metrics"
)

// legend says how to read the table.
func (r *Result) legend() []string {
	return slices.Concat(r.ratioLegend(), r.guaranteeLegend())
}

// some reports whether any row passes the test.
func (r *Result) some(test func(Row) bool) bool { return slices.ContainsFunc(r.Rows, test) }

// ratioLegend says which policy is best, and what the ratio is a ratio to.
func (r *Result) ratioLegend() []string {
	var lines []string
	ranked := func(row Row) bool {
		return hasRivals(r.Rows, row.Point) && (row.Ratio != nil || row.BenchmarkKind == metrics.None)
	}
	enumerated := r.some(func(row Row) bool { return row.Expectation != nil })
	if enumerated {
		lines = append(lines, "A row with cases is the exact expectation over all of them.")
	}
	switch {
	case !r.some(ranked):
	case r.some(func(row Row) bool { return row.Replications > 1 }):
		lines = append(lines, "* The best policy, and any that the data cannot tell from the best (paired differences, 95%).")
	case enumerated:
		lines = append(lines, "* The best policy, and any that equals it.")
	default:
		lines = append(lines, "* The best policy in this one run, and any that equals it.")
	}
	switch {
	case !r.hasBenchmark() && r.Minimize:
		lines = append(lines, "There is no benchmark. The value is a cost, so lower is better.")
	case !r.hasBenchmark():
		lines = append(lines, "There is no benchmark. A higher value is better.")
	case r.Minimize:
		lines = append(lines, "The value is a cost, so a lower ratio is better.")
	}
	if r.some(func(row Row) bool { return row.BenchmarkKind == metrics.Bound }) {
		lines = append(lines, "A bound is at least as good as the optimum, so the true ratio is no worse than shown.")
	}
	if r.some(func(row Row) bool { return row.BenchmarkKind == metrics.Bound && row.RatioFeasible != nil }) {
		lines = append(lines, "The true ratio lies between the ratios to the bound and to the best solution found in hindsight.")
	}
	if r.some(func(row Row) bool { return row.BenchmarkKind == metrics.Witness }) {
		lines = append(lines, "A witness is a feasible solution from the adversary's proof, so the true ratio is no better than shown.")
	}
	return lines
}

// guaranteeLegend says why a figure that is worse than a guarantee need not break it.
func (r *Result) guaranteeLegend() []string {
	var lines []string
	if r.some(func(row Row) bool { return row.Guarantee != nil && showsWorstRun(row) }) {
		lines = append(lines, "With a random policy or random arrivals, a guarantee need hold only for the mean, so a single run may be worse.")
	}
	if r.some(func(row Row) bool { return row.BenchmarkKind == metrics.Bound && r.worseThanGuarantee(row) }) {
		lines = append(lines, "A ratio to a bound can be worse than a guarantee, even where the ratio to the optimum is not.")
	}
	return lines
}

// worseThanGuarantee reports whether a row's ratio is, or that of its worst run.
func (r *Result) worseThanGuarantee(row Row) bool {
	return slices.ContainsFunc([]*float64{row.Ratio, row.WorstRatio}, func(ratio *float64) bool {
		if ratio == nil || row.Guarantee == nil {
			return false
		}
		if r.Minimize {
			return *ratio > *row.Guarantee
		}
		return *ratio < *row.Guarantee
	})
}
