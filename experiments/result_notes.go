package experiments

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hindsight/hindsight/metrics"
)

// legend says how to read the table.
func (r *Result) legend() []string {
	var lines []string
	some := func(f func(Row) bool) bool { return slices.ContainsFunc(r.Rows, f) }
	ranked := func(row Row) bool {
		return hasRivals(r.Rows, row.Point) && (row.Ratio != nil || row.BenchmarkKind == metrics.None)
	}
	enumerated := some(func(row Row) bool { return row.Expectation != nil })
	if enumerated {
		lines = append(lines, "A row with cases is the exact expectation over all of them.")
	}
	switch {
	case !some(ranked):
	case some(func(row Row) bool { return row.Replications > 1 }):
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
	if some(func(row Row) bool { return row.BenchmarkKind == metrics.Bound }) {
		lines = append(lines, "A bound is at least as good as the optimum, so the true ratio is no worse than shown.")
	}
	if some(func(row Row) bool { return row.BenchmarkKind == metrics.Bound && row.RatioFeasible != nil }) {
		lines = append(lines, "The true ratio lies between the ratios to the bound and to the best solution found in hindsight.")
	}
	if some(func(row Row) bool { return row.BenchmarkKind == metrics.Witness }) {
		lines = append(lines, "A witness is a feasible solution from the adversary's proof, so the true ratio is no better than shown.")
	}
	return lines
}

// Notes gives each of the Facts once, with its points unless it holds at all of them.
func (r *Result) Notes() []string {
	var order []string
	points := map[string][]string{}
	for point, list := range r.Facts {
		for _, fact := range list {
			if points[fact] == nil {
				order = append(order, fact)
			}
			points[fact] = append(points[fact], fmt.Sprint(point))
		}
	}
	lines := make([]string, len(order))
	for i, fact := range order {
		lines[i] = r.Problem + ": " + fact
		if len(points[fact]) < len(r.Facts) {
			lines[i] = "point " + strings.Join(points[fact], ", ") + ": " + fact
		}
	}
	return lines
}
