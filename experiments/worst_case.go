package experiments

import (
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/hindsight/hindsight/internal/output/text"
	"github.com/hindsight/hindsight/internal/worst"
)

// A WorstCase is the worst instance that a search found.
type WorstCase struct {
	// Result is of fresh runs on the instance, or is exact. It has a row for the policy, and one for any rival.
	*Result
	// BreaksGuarantee says that the policy does worse there than the guarantee that is shown for it.
	BreaksGuarantee bool

	found    *worst.Found
	minimize bool
	size     int
}

func newWorstCase(result *Result, found *worst.Found, search worst.Options) *WorstCase {
	w := &WorstCase{Result: result, found: found, minimize: search.Entry.Problem.Minimize, size: search.Size}
	row := result.Rows[0]
	if row.Guarantee == nil || row.Ratio == nil || !w.benchmarkCounts() {
		return w
	}
	// As for a claim, an estimate must miss by 4 standard errors, which is about twice its interval.
	doubt := 1e-9 * *row.Guarantee
	if row.RatioLow != nil && row.RatioHigh != nil {
		doubt += 2 * max(*row.RatioHigh-*row.Ratio, *row.Ratio-*row.RatioLow)
	}
	w.BreaksGuarantee = w.worse(*row.Ratio, *row.Guarantee) > doubt
	return w
}

func (w *WorstCase) benchmarkCounts() bool {
	return w.Rows[0].BenchmarkKind == "optimum" || w.found.Space.WhyBoundCounts != ""
}

// worse is how much worse the first ratio is than the second.
func (w *WorstCase) worse(a, b float64) float64 {
	if w.minimize {
		return a - b
	}
	return b - a
}

// WriteText prints the instance, its summary, and what that means.
func (w *WorstCase) WriteText(out io.Writer) error {
	where := ""
	if space := w.found.Space.Name; space != "" {
		where = " in the space " + space
	}
	_, err := fmt.Fprintf(out, "The worst of %d candidates with up to %d requests%s:\n\n%s\n", w.found.Candidates, w.size, where, w.Instance())
	if err != nil {
		return err
	}
	if err := w.WriteTable(out); err != nil {
		return err
	}
	_, err = fmt.Fprintf(out, "\n%s\n", text.Printable(strings.Join(w.Explanation(), "\n"), true))
	return err
}

// Instance shows the instance so that a person can read it.
func (w *WorstCase) Instance() string {
	var parts []string
	for _, key := range w.found.Instance.Keys {
		parts = append(parts, fmt.Sprintf("%s = %s\n", key[0], key[1]))
	}
	for _, t := range w.found.Instance.Tables {
		if t.Key == w.found.Space.Edges.Key {
			parts = append(parts, showEdges(t.Rows))
		} else if len(t.Rows[0]) > 1 || t.Rows[0][0] != "type" { // a list of the types alone says nothing
			parts = append(parts, showRows(t.Rows))
		}
	}
	return strings.Join(parts, "\n")
}

// showEdges has a line for each request, with its nodes and their numbers.
func showEdges(rows [][]string) string {
	heading := "reaches the nodes"
	if numbers := rows[0][2:]; len(numbers) > 0 {
		heading += " (" + strings.Join(numbers, ", ") + ")"
	}
	lines := [][]string{{"request", heading}}
	for _, row := range rows[1:] {
		node := row[1]
		if len(row) > 2 {
			node += " (" + strings.Join(row[2:], ", ") + ")"
		}
		if last := lines[len(lines)-1]; last[0] == row[0] {
			last[1] += "  " + node
		} else {
			lines = append(lines, []string{row[0], node})
		}
	}
	return showRows(lines)
}

func showRows(rows [][]string) string {
	var columns []text.Column
	for i, name := range rows[0] {
		if name == "type" {
			name = "request"
		}
		column := text.Column{Title: name}
		for _, row := range rows[1:] {
			column.Cells = append(column.Cells, row[i])
		}
		columns = append(columns, column)
	}
	return text.Table(columns)
}

// Explanation says in a few sentences what the result shows, and what it does not.
func (w *WorstCase) Explanation() (lines []string) {
	row := w.Rows[0]
	if len(w.Rows) > 1 {
		rival := w.Rows[1]
		lines = append(lines, fmt.Sprintf("Here %s has %s times the value of %s. Other instances may be worse still, or the other way round.",
			row.Policy, sixDigits(row.Value/rival.Value), rival.Policy))
	} else if row.Ratio != nil {
		lines = append(lines, w.ratioMeaning(row))
	}
	if bound := w.found.Space.WhyBoundCounts; bound != "" && row.BenchmarkKind == "bound" {
		lines = append(lines, bound)
	}
	if !w.found.Exact {
		lines = append(lines, fmt.Sprintf("The figures are from %d fresh runs, since the search's own best figure is biased.", row.Replications))
	}
	if reason := w.found.OftenRefused; reason != nil {
		lines = append(lines, fmt.Sprintf("The search skipped many instances that the problem or the policy refuses. One reason was: %v", reason))
	}
	if w.BreaksGuarantee {
		lines = append(lines, "", fmt.Sprintf("THE GUARANTEE IS BROKEN: %s is said to have the ratio %s here, but has %s. The policy, the guarantee or its conditions are wrong.",
			row.Policy, sixDigits(*row.Guarantee), sixDigits(*row.Ratio)))
	}
	return lines
}

func (w *WorstCase) ratioMeaning(row Row) string {
	ratio := sixDigits(*row.Ratio)
	if row.RatioLow != nil && row.RatioHigh != nil {
		ratio = fmt.Sprintf("about %s (95%% interval %s)", ratio, text.Interval(*row.RatioLow, *row.RatioHigh))
	}
	measure := "competitive ratio"
	if row.BenchmarkKind == "bound" {
		measure = "ratio"
	}
	return fmt.Sprintf("So the %s of %s, under these arrivals, is no better than %s.\n"+
		"That proves no guarantee: a larger instance, or one that the search missed, may be worse.", measure, row.Policy, ratio)
}

func sixDigits(v float64) string {
	if math.IsInf(v, 0) {
		return "infinitely many"
	}
	return fmt.Sprintf("%.6g", v)
}
