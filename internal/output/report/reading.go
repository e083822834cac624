package report

import (
	"fmt"
	"slices"

	"github.com/hindsight/hindsight/metrics"
)

// reading says what the figures mean.
func (r *Report) reading() []string {
	some := func(f func(Row) bool) bool { return slices.ContainsFunc(r.summary.Rows, f) }
	if !some(func(row Row) bool { return row.BenchmarkKind != metrics.None }) {
		return []string{fmt.Sprintf("There is no benchmark, so policies are compared by their mean %s: %s.", r.valueNoun(), r.direction())}
	}
	lines := []string{"A ratio is a policy's mean value over the mean benchmark, so higher is better."}
	if r.study.Minimize {
		lines[0] = "A ratio is a policy's mean cost over the mean benchmark, so lower is better."
	}
	if !some(func(row Row) bool { return row.BenchmarkKind != metrics.Optimum }) {
		lines = append(lines, "The benchmark is the exact optimum in hindsight.")
	}
	if some(func(row Row) bool { return row.BenchmarkKind == metrics.Bound }) {
		lines = append(lines, "Where the table says bound, the benchmark is only a bound on the optimum: the true ratio is no worse than shown, and the ratio shown may miss a guarantee that holds. Where a good solution was found in hindsight, the table gives the range of the true ratio.")
	}
	if some(func(row Row) bool { return row.BenchmarkKind == metrics.Witness }) {
		lines = append(lines, "Where the table says witness, the benchmark is only a feasible solution: the true ratio is no better than shown.")
	}
	if some(func(row Row) bool { return r.study.Points[row.Point].Drawn }) {
		lines = append(lines, "Outcomes are drawn at random and the benchmark is an expectation, so luck can take a ratio past 1.")
	}
	if some(func(row Row) bool { return row.Guarantee != nil }) {
		lines = append(lines, "A guarantee is a proven ratio to the optimum. With a random policy or arrivals it is about the mean, so single runs may do worse.")
	}
	return lines
}
