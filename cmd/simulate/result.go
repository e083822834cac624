package main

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
	lines := []string{table(resultColumns(r.Rows))}
	for _, line := range slices.Concat(legend(r), facts(r)) {
		lines = append(lines, printable(line, false))
	}
	_, err := fmt.Fprintln(cmd.OutOrStdout(), strings.Join(lines, "\n"))
	return err
}

func resultColumns(rows []experiments.Row) []column {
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
		add(f.Name, false, func(r experiments.Row) string { return fmt.Sprint(r.Swept[i].Value) })
	}
	add("policy", false, func(r experiments.Row) string { return r.Policy })
	add("runs", true, func(r experiments.Row) string { return fmt.Sprint(r.Replications) })
	add("value", true, func(r experiments.Row) string { return amount(r.Value) })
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
	}
	return columns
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
