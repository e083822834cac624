package experiments

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/hindsight/hindsight/internal/output/text"
	"github.com/hindsight/hindsight/metrics"
)

// WriteTable prints the summary as the command does: a table, with notes under it. It prints nothing if there are no rows.
func (r *Result) WriteTable(w io.Writer) error {
	if len(r.Rows) == 0 {
		return nil
	}
	lines := []string{text.Table(r.columns())}
	for _, line := range slices.Concat(r.legend(), r.Notes()) {
		lines = append(lines, text.Printable(line, false))
	}
	_, err := fmt.Fprintln(w, strings.Join(lines, "\n"))
	return err
}

// hasBenchmark reports whether any point has one.
func (r *Result) hasBenchmark() bool {
	return r.some(func(row Row) bool { return row.BenchmarkKind != metrics.None })
}

// A summaryTable collects the columns that show some rows.
type summaryTable struct {
	rows    []Row
	columns []text.Column
	narrow  bool // it must fit a page
}

func (t *summaryTable) add(column text.Column, cell func(Row) string) {
	for _, row := range t.rows {
		column.Cells = append(column.Cells, cell(row))
	}
	t.columns = append(t.columns, column)
}

// left and right add a column that is aligned to that side.
func (t *summaryTable) left(title string, cell func(Row) string) {
	t.add(text.Column{Title: title}, cell)
}

func (t *summaryTable) right(title string, cell func(Row) string) {
	t.add(text.Column{Title: title, Right: true}, cell)
}

// columns gives the table of the terminal and of the report. There must be a row.
func (r *Result) columns() []text.Column {
	t := &summaryTable{rows: r.Rows}
	t.addSweep()
	t.addPolicy()
	t.addCounts()
	if r.hasBenchmark() {
		t.addValueAndBenchmark()
		t.addRatio(r.Minimize)
		t.addShortfall()
	} else {
		t.addValueAlone()
	}
	t.addFigures(true)
	t.right("arrivals", func(r Row) string { return meanCount(r.Arrivals) })
	return t.columns
}

func (t *summaryTable) addPolicy() {
	t.left("policy", func(r Row) string { return r.Policy })
}

// addCounts shows the runs of an estimate, and the cases of an exact expectation.
func (t *summaryTable) addCounts() {
	t.right("runs", func(r Row) string {
		if r.Expectation != nil {
			return ""
		}
		return fmt.Sprint(r.Replications)
	})
	t.right("cases", func(r Row) string {
		if r.Expectation == nil {
			return ""
		}
		return fmt.Sprint(r.Expectation.Cases)
	})
}

// addFigures shows the problem's own figures, but for any that is 0 or undefined in every row.
func (t *summaryTable) addFigures(withMargins bool) {
	for i, f := range t.rows[0].Figures {
		mean := func(r Row) float64 { return r.Figures[i].Value.(float64) }
		if !slices.ContainsFunc(t.rows, func(r Row) bool { return math.Abs(mean(r)) > 0 }) {
			continue
		}
		show := meanCount
		if slices.ContainsFunc(t.rows, func(r Row) bool { return math.Abs(mean(r)-math.Trunc(mean(r))) > 0 }) {
			show = text.Amount
		}
		t.right(f.Name, func(r Row) string { return show(mean(r)) })
		if withMargins {
			t.left("", func(r Row) string { return margin(mean(r), r.FiguresLow[i], r.FiguresHigh[i]) })
		}
	}
}

func (t *summaryTable) addSweep() {
	swept := t.rows[0].Swept
	if len(swept) > 0 {
		t.right("point", func(r Row) string { return fmt.Sprint(r.Point) })
	}
	for i, f := range swept {
		t.columns = append(t.columns, text.Column{Title: sweptTitle(f.Name), Cells: t.sweptCells(i)})
	}
}

// sweptCells gives each row's value of a swept key.
func (t *summaryTable) sweptCells(key int) (cells []string) {
	var values []any
	for _, row := range t.rows {
		values = append(values, row.Swept[key].Value)
	}
	for _, value := range text.ReadableTables(values) {
		cells = append(cells, fmt.Sprint(value))
	}
	return cells
}

func sweptTitle(key string) string {
	if key == "benchmark" { // the benchmark's value has that title
		return "scenario.benchmark"
	}
	return key
}

// addValueAlone is for a study without a benchmark, whose policies are ranked by value.
func (t *summaryTable) addValueAlone() {
	t.right("value", func(r Row) string {
		if r.ValueLow == nil || r.ValueHigh == nil {
			return text.Amount(r.Value)
		}
		return text.AmountIn(r.Value, *r.ValueLow, *r.ValueHigh)
	})
	t.left("", func(r Row) string { return shownFraction(r.expectation().ValueFraction) })
	t.left("", t.star)
	t.left("95% interval", func(r Row) string {
		if r.ValueLow == nil || r.ValueHigh == nil {
			return ""
		}
		return text.Interval(*r.ValueLow, *r.ValueHigh)
	})
}

func (t *summaryTable) addValueAndBenchmark() {
	t.right("value", func(r Row) string { return text.Amount(r.Value) })
	t.left("", func(r Row) string { return shownFraction(r.expectation().ValueFraction) })
	t.left("", func(r Row) string { return margin(r.Value, r.ValueLow, r.ValueHigh) })
	t.right("benchmark", func(r Row) string { return text.Amount(r.Benchmark) })
	t.left("", func(r Row) string { return shownFraction(r.expectation().BenchmarkFraction) })
	t.left("", func(r Row) string { return string(r.BenchmarkKind) })
}

func (t *summaryTable) addRatio(minimize bool) {
	decimals := 4 // or enough to show the narrowest interval
	for _, r := range t.rows {
		if r.RatioLow != nil {
			decimals = text.Decimals(*r.RatioLow, *r.RatioHigh, decimals)
		}
	}
	if t.narrow {
		decimals = min(decimals, 5)
	}
	t.right("ratio", func(r Row) string { return ratioOrDash(r.Ratio, decimals) })
	t.left("", func(r Row) string { return shownFraction(r.expectation().RatioFraction) })
	t.left("", t.star)
	t.left("95% interval", func(r Row) string {
		if r.RatioLow == nil {
			return ""
		}
		return t.shorten(ratioOrDash(r.RatioLow, decimals) + " to " + ratioOrDash(r.RatioHigh, decimals))
	})
	t.left("true ratio", func(r Row) string { return t.shorten(trueRatio(r, minimize)) })
}

// shorten gives a narrow table's range a dash, unless that could be taken for a minus sign.
func (t *summaryTable) shorten(span string) string {
	if !t.narrow || strings.Contains(span, "-") {
		return span
	}
	return strings.Replace(span, " to ", "–", 1)
}

// addShortfall shows how far a policy falls behind the benchmark: on average, at worst, and by proof.
func (t *summaryTable) addShortfall() {
	if slices.ContainsFunc(t.rows, func(r Row) bool { return r.Regret != nil && *r.Regret != 0 }) {
		t.addRegret()
	}
	t.left("worst single run", func(r Row) string {
		if !showsWorstRun(r) {
			return ""
		}
		return fmt.Sprintf("%.4f (run %d)", *r.WorstRatio, *r.WorstReplication)
	})
	t.addGuarantee()
}

func (t *summaryTable) addGuarantee() {
	t.right("guarantee", func(r Row) string { return ratioOrDash(r.Guarantee, 4) })
}

func showsWorstRun(r Row) bool { return r.WorstRatio != nil && r.Replications > 1 }

func (t *summaryTable) addRegret() {
	t.right("regret", func(r Row) string {
		if r.Regret == nil {
			return ""
		}
		return text.Amount(*r.Regret)
	})
	t.left("", func(r Row) string {
		if r.Regret == nil {
			return ""
		}
		return margin(*r.Regret, r.RegretLow, r.RegretHigh)
	})
}

// star marks the best policy of a point, and those tied with it.
func (t *summaryTable) star(r Row) string {
	if r.TiedWithBest != nil && *r.TiedWithBest && hasRivals(t.rows, r.Point) {
		return "*"
	}
	return ""
}

func ratioOrDash(ratio *float64, decimals int) string {
	if ratio == nil {
		return "-"
	}
	return fmt.Sprintf("%.*f", decimals, *ratio)
}

// meanCount shows the mean of a count, without decimals if it is whole.
func meanCount(mean float64) string {
	if mean == math.Trunc(mean) && math.Abs(mean) < 1e15 {
		return fmt.Sprintf("%.0f", mean)
	}
	return text.Amount(mean)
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
func trueRatio(r Row, minimize bool) string {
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

// hasRivals reports whether a point has several policies. Rows are in order of point.
func hasRivals(rows []Row, point int) bool {
	i, _ := slices.BinarySearchFunc(rows, point, func(r Row, point int) int { return r.Point - point })
	return i+1 < len(rows) && rows[i+1].Point == point
}
