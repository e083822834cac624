package cli

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hindsight/hindsight/experiments"
	"github.com/hindsight/hindsight/metrics"
)

func noteUnfinished(cmd *cobra.Command, r *experiments.Result) {
	if r.Done < r.Total {
		fmt.Fprintf(cmd.ErrOrStderr(), "note: only %d of the %d replications are done\n", r.Done, r.Total)
	}
}

func printResult(cmd *cobra.Command, r *experiments.Result, asJSON bool) error {
	noteUnfinished(cmd, r)
	if asJSON {
		for _, fact := range facts(r) {
			fmt.Fprintln(cmd.ErrOrStderr(), "note:", printable(fact, false))
		}
		return printJSON(cmd.OutOrStdout(), r.Rows)
	}
	if len(r.Rows) == 0 {
		return nil
	}
	lines := []string{table(resultColumns(r))}
	for _, line := range slices.Concat(legend(r), facts(r)) {
		lines = append(lines, printable(line, false))
	}
	_, err := fmt.Fprintln(cmd.OutOrStdout(), strings.Join(lines, "\n"))
	return err
}

func resultColumns(result *experiments.Result) []column {
	rows, minimize := result.Rows, result.Minimize
	var columns []column
	add := func(title string, right bool, cell func(experiments.Row) string) {
		c := column{title: title, right: right}
		for _, row := range rows {
			c.cells = append(c.cells, cell(row))
		}
		columns = append(columns, c)
	}
	if len(rows[0].Swept) > 0 {
		add("point", true, func(r experiments.Row) string { return fmt.Sprint(r.Point) })
	}
	for i, f := range rows[0].Swept {
		title := f.Name
		if title == "benchmark" { // the benchmark's value has that title
			title = "scenario.benchmark"
		}
		add(title, false, func(r experiments.Row) string { return fmt.Sprint(r.Swept[i].Value) })
	}
	add("policy", false, func(r experiments.Row) string { return r.Policy })
	add("runs", true, func(r experiments.Row) string { return fmt.Sprint(r.Replications) })
	add("value", true, func(r experiments.Row) string { return amount(r.Value) })
	add("", false, func(r experiments.Row) string { return margin(r.Value, r.ValueLow, r.ValueHigh) })
	add("benchmark", true, func(r experiments.Row) string { return amount(r.Benchmark) })
	add("", false, func(r experiments.Row) string { return string(r.BenchmarkKind) })
	digits := ratioDigits(rows)
	ratio := func(v *float64) string {
		if v == nil {
			return "-"
		}
		return fmt.Sprintf("%.*f", digits, *v)
	}
	add("ratio", true, func(r experiments.Row) string { return ratio(r.Ratio) })
	add("", false, func(r experiments.Row) string {
		if len(rows) > 1 && r.TiedWithBest != nil && *r.TiedWithBest && compared(rows, r.Point) {
			return "*"
		}
		return ""
	})
	add("95% interval", false, func(r experiments.Row) string {
		if r.RatioLow == nil {
			return ""
		}
		return ratio(r.RatioLow) + " to " + ratio(r.RatioHigh)
	})
	add("true ratio", false, func(r experiments.Row) string { return trueRatio(r, minimize) })
	add("regret", true, func(r experiments.Row) string {
		if r.Regret == nil {
			return ""
		}
		return amount(*r.Regret)
	})
	add("", false, func(r experiments.Row) string {
		if r.Regret == nil {
			return ""
		}
		return margin(*r.Regret, r.RegretLow, r.RegretHigh)
	})
	add("worst (in run)", false, func(r experiments.Row) string {
		if r.WorstRatio == nil || r.Replications == 1 {
			return ""
		}
		return fmt.Sprintf("%.4f (%d)", *r.WorstRatio, *r.WorstReplication)
	})
	add("guarantee", true, func(r experiments.Row) string {
		if r.Guarantee == nil {
			return "-"
		}
		return fmt.Sprintf("%.4f", *r.Guarantee)
	})
	for i, f := range rows[0].Figures {
		add(f.Name, true, func(r experiments.Row) string { return amount(r.Figures[i].Value.(float64)) })
		add("", false, func(r experiments.Row) string {
			return margin(r.Figures[i].Value.(float64), r.FiguresLow[i], r.FiguresHigh[i])
		})
	}
	add("arrivals", true, func(r experiments.Row) string { return meanCount(r.Arrivals) })
	return columns
}

// meanCount shows the mean of a count, without decimals if it is whole.
func meanCount(mean float64) string {
	if mean == math.Trunc(mean) {
		return fmt.Sprintf("%.0f", mean)
	}
	return amount(mean)
}

// margin shows the longer side of a mean's interval, if it has any width.
func margin(mean float64, low, high *float64) string {
	if low == nil || high == nil {
		return ""
	}
	half := max(mean-*low, *high-mean)
	if half <= 1e-12*math.Abs(mean) {
		return ""
	}
	if half >= 10 && half < 1e15 {
		return fmt.Sprintf("±%.0f", half)
	}
	return fmt.Sprintf("±%.2g", half)
}

// trueRatio shows where the ratio to the optimum lies, if the benchmark is not the optimum.
func trueRatio(r experiments.Row, minimize bool) string {
	switch {
	case r.Ratio == nil:
		return ""
	case r.BenchmarkKind == metrics.Witness && minimize:
		return fmt.Sprintf("%.4f or more", *r.Ratio)
	case r.BenchmarkKind == metrics.Witness:
		return fmt.Sprintf("%.4f or less", *r.Ratio)
	case r.BenchmarkKind != metrics.Bound || r.RatioFeasible == nil:
		return ""
	case minimize: // a policy may beat the feasible solution, but not the optimum
		return fmt.Sprintf("%.4f to %.4f", min(max(*r.RatioFeasible, 1), *r.Ratio), *r.Ratio)
	case *r.Ratio < 0:
		return fmt.Sprintf("%.4f to %.4f", *r.RatioFeasible, *r.Ratio)
	}
	return fmt.Sprintf("%.4f to %.4f", *r.Ratio, max(min(*r.RatioFeasible, 1), *r.Ratio))
}

// compared reports whether a point has several policies. Rows are in order of point.
func compared(rows []experiments.Row, point int) bool {
	i, _ := slices.BinarySearchFunc(rows, point, func(r experiments.Row, point int) int { return r.Point - point })
	return i+1 < len(rows) && rows[i+1].Point == point
}

// ratioDigits is enough to show the narrowest interval.
func ratioDigits(rows []experiments.Row) int {
	digits := 4
	for _, r := range rows {
		if r.RatioLow != nil && *r.RatioHigh > *r.RatioLow {
			digits = max(digits, min(7, int(math.Ceil(-math.Log10(*r.RatioHigh-*r.RatioLow)))))
		}
	}
	return digits
}

func amount(v float64) string {
	switch size := math.Abs(v); {
	case math.IsNaN(v):
		return ""
	case size >= 1e15 || size < 1e-3 && v != 0:
		return fmt.Sprintf("%.4g", v)
	case size < 10 && v != 0:
		return fmt.Sprintf("%.4f", v)
	}
	return fmt.Sprintf("%.2f", v)
}

func legend(r *experiments.Result) []string {
	var lines []string
	some := func(f func(experiments.Row) bool) bool { return slices.ContainsFunc(r.Rows, f) }
	switch {
	case !some(func(row experiments.Row) bool { return compared(r.Rows, row.Point) && row.Ratio != nil }):
	case some(func(row experiments.Row) bool { return row.Replications > 1 }):
		lines = append(lines, "* The best policy, and any that the data cannot tell from the best (paired differences, 95%).")
	default:
		lines = append(lines, "* The best policy in this one run, and any that equals it.")
	}
	if r.Minimize {
		lines = append(lines, "The value is a cost, so a lower ratio is better.")
	}
	if some(func(row experiments.Row) bool { return row.BenchmarkKind == metrics.Bound }) {
		lines = append(lines, "A bound is at least as good as the optimum, so the true ratio is no worse than shown.")
	}
	if some(func(row experiments.Row) bool { return row.BenchmarkKind == metrics.Bound && row.RatioFeasible != nil }) {
		lines = append(lines, "The true ratio lies between the ratios to the bound and to the best solution found in hindsight.")
	}
	if some(func(row experiments.Row) bool { return row.BenchmarkKind == metrics.Witness }) {
		lines = append(lines, "A witness is a feasible solution from the adversary's proof, so the true ratio is no better than shown.")
	}
	return lines
}

// facts gives each fact once, with its points unless it holds at all of them.
func facts(r *experiments.Result) []string {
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
		if lines[i] = r.Problem + ": " + fact; len(points[fact]) < len(r.Facts) {
			lines[i] = "point " + strings.Join(points[fact], ", ") + ": " + fact
		}
	}
	return lines
}
