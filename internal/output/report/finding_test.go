package report

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/output/chart"
	"github.com/hindsight/hindsight/internal/output/store"
	"github.com/hindsight/hindsight/metrics"
)

// A cellOf is a policy's ratio at a point, with the half-width of its interval. A "*" before the label marks a tie with the best.
type cellOf struct {
	point        int
	label        string
	ratio, width float64
}

// made gives the report of rows that no engine made. The swept values are those of each point.
func made(minimize bool, key string, values []any, cells ...cellOf) *Report {
	r := &Report{study: &store.Study{Minimize: minimize}}
	for _, c := range cells {
		label, isTied := strings.CutPrefix(c.label, "*")
		row := Row{Point: c.point, Summary: metrics.Summary{
			Policy: label, Replications: 100, BenchmarkKind: metrics.Optimum, TiedWithBest: &isTied,
			Ratio: &c.ratio, RatioLow: new(c.ratio - c.width), RatioHigh: new(c.ratio + c.width),
		}}
		if key != "" {
			r.study.Swept, row.Swept = []string{key}, []any{values[c.point]}
		}
		r.summary.Rows = append(r.summary.Rows, row)
	}
	r.choose()
	r.drawSweeps()
	return r
}

func TestTheFindingSaysWhatTheRowsShow(t *testing.T) {
	sizes := []any{10, 20, 30}
	for want, r := range map[string]*Report{
		"a gets 0.7000 of the optimum (95% interval 0.6900 to 0.7100).": made(false, "", nil, cellOf{0, "*a", 0.7, 0.01}),
		"b does best: it gets 0.9000 of the optimum; a and c come last, with 0.7000.": made(false, "", nil,
			cellOf{0, "a", 0.7, 0}, cellOf{0, "*b", 0.9, 0}, cellOf{0, "c", 0.7, 0}),
		"a does best: it costs 1.2000 times the optimum; b comes last, with 1.5000.": made(true, "", nil,
			cellOf{0, "*a", 1.2, 0}, cellOf{0, "b", 1.5, 0}),
		"b does best: it gets 0.8000 of the optimum (95% interval 0.7000 to 0.9000), though the runs cannot tell a from the best.": made(false, "", nil,
			cellOf{0, "*a", 0.79, 0.1}, cellOf{0, "*b", 0.8, 0.1}),
		// The paired test parts these two, though their own intervals overlap.
		"b does best: it gets 0.8000 of the optimum (95% interval 0.7000 to 0.9000); a comes last, with 0.7900.": made(false, "", nil,
			cellOf{0, "a", 0.79, 0.1}, cellOf{0, "*b", 0.8, 0.1}),
		"a and b do equally well: each gets 0.5000 of the optimum.": made(false, "", nil, cellOf{0, "*a", 0.5, 0}, cellOf{0, "*b", 0.5, 0}),
		"b does best at every value of n: its ratio to the optimum goes from 0.9000 at 10 to 0.8000 at 20.": made(false, "n", sizes,
			cellOf{0, "a", 0.5, 0}, cellOf{0, "*b", 0.9, 0}, cellOf{1, "a", 0.5, 0}, cellOf{1, "*b", 0.8, 0}),
		"b is best or tied at every value of n: its ratio to the optimum lies between 0.6000 and 0.9000.": made(false, "n", sizes,
			cellOf{0, "*a", 0.71, 0.1}, cellOf{0, "*b", 0.7, 0.1}, cellOf{1, "a", 0.5, 0}, cellOf{1, "*b", 0.9, 0}, cellOf{2, "a", 0.5, 0}, cellOf{2, "*b", 0.6, 0}),
		"No policy is best at every value of n: b is best or tied at 20 and 30; a at 10.": made(false, "n", sizes,
			cellOf{0, "*a", 0.9, 0}, cellOf{0, "b", 0.7, 0}, cellOf{1, "a", 0.5, 0}, cellOf{1, "*b", 0.9, 0}, cellOf{2, "a", 0.5, 0}, cellOf{2, "*b", 0.6, 0}),
		"a does best at alpha = 20, where it gets 0.8000 of the optimum, and worst at 10, with 0.6000.": made(false, "policy.alpha", sizes,
			cellOf{0, "a", 0.6, 0}, cellOf{0, "*b", 0.9, 0}, cellOf{1, "a", 0.8, 0}, cellOf{1, "*b", 0.9, 0}),
		"a gets 0.8000 of the optimum at best, and 0.7900 at worst, but the intervals overlap at those values of n.": made(false, "n", sizes,
			cellOf{0, "*a", 0.79, 0.1}, cellOf{1, "*a", 0.8, 0.1}),
		"a does best at n = 30 (or, within the intervals, at 20), where it gets 0.8000 of the optimum, and worst at 10, with 0.5000.": made(false, "n", sizes,
			cellOf{0, "*a", 0.5, 0.01}, cellOf{1, "*a", 0.79, 0.01}, cellOf{2, "*a", 0.8, 0.01}),
		"a gets 0.5000 of the optimum at every value of n.": made(false, "n", sizes, cellOf{0, "*a", 0.5, 0}, cellOf{1, "*a", 0.5, 0}),
		// Swept lists of policies are not paired.
		"b does best: it gets 0.9000 of the optimum; a comes last, with 0.6000.": made(false, "policies", []any{"a", "b"},
			cellOf{0, "*a", 0.6, 0}, cellOf{1, "*b", 0.9, 0}),
	} {
		if r.finding.sentence != want {
			t.Errorf("got  %s\nwant %s", r.finding.sentence, want)
		}
	}
}

func TestOneRandomRunIsCalledSo(t *testing.T) {
	random := "replications = 1\n" + strings.Replace(twoRequests, "greedy", "random", 1)
	if got := open(t, run(t, random, twoRequestsEdges, 0)).finding.sentence; !strings.HasPrefix(got, "In a single run, random gets") {
		t.Error(got)
	}
	if got := open(t, run(t, twoRequests, twoRequestsEdges, 0)).finding.sentence; got != "greedy gets 0.5000 of the optimum." {
		t.Error(got)
	}
}

func TestAParameterInTheLabelsGivesACurve(t *testing.T) {
	for _, r := range []*Report{
		made(false, "", nil, cellOf{0, "p:e=3:f=1", 0.7, 0}, cellOf{0, "p:e=1:f=1", 0.6, 0}, cellOf{0, "*p:e=2:f=1", 0.9, 0}, cellOf{0, "q", 0.5, 0}),
		made(false, "policies", []any{"x", "y", "z"},
			cellOf{0, "*p:e=3:f=1", 0.7, 0}, cellOf{0, "q", 0.5, 0}, cellOf{1, "*p:e=1:f=1", 0.6, 0}, cellOf{1, "q", 0.5, 0}, cellOf{2, "*p:e=2:f=1", 0.9, 0}),
	} {
		lines := marksOf(r.finding.plot, chart.Line)
		if want := []chart.Point{xy(1, 0.6), xy(2, 0.9), xy(3, 0.7)}; len(lines) != 2 || !slices.Equal(lines[0].At, want) || lastOf(lines[1]) != xy(3, 0.5) {
			t.Errorf("the lines are %v", lines)
		}
		contains(t, r.finding.sentence, "p:f=1 does best at e = 2")
	}
}

func TestEqualCurvesAreBothSeen(t *testing.T) {
	c := made(false, "n", []any{1, 2}, cellOf{0, "*a", 0.5, 0}, cellOf{0, "*b", 0.5, 0}, cellOf{1, "*a", 0.6, 0}, cellOf{1, "*b", 0.6, 0}).finding.plot
	lines := marksOf(c, chart.Line)
	if a, b := lines[0].Style, lines[1].Style; a.Dashes == b.Dashes || a.Glyph == b.Glyph || legend(c) != "a | b (same as a)" {
		t.Errorf("the styles are %v and %v, and the legend %s", a, b, legend(c))
	}
}

func TestAFarGuaranteeLeavesTheAxisAlone(t *testing.T) {
	r := made(true, "n", []any{1, 2}, cellOf{0, "*a", 1.1, 0}, cellOf{0, "b", 1.2, 0}, cellOf{1, "*a", 1.2, 0}, cellOf{1, "b", 1.3, 0})
	for i := range r.summary.Rows {
		r.summary.Rows[i].Guarantee = new([]float64{1.4, 7}[i%2])
	}
	r.finding = finding{}
	r.drawSweeps()
	c := r.finding.plot
	if near := symbols(c, chart.Series(0).With(chart.Diamond, 4.5)); len(near) != 2 || near[0].Y != 1.4 || !c.Y.Holds(1.4) || c.Y.High > 1.5 {
		t.Errorf("the guarantees are at %v, on the axis %v", near, c.Y.Span)
	}
	contains(t, legend(c), "off the axis: 7 for b")
}

func TestSweptTablesShowWhatDiffers(t *testing.T) {
	rows := withReadableTables([]Row{{Swept: []any{`{"a":{"n":1000000},"b":2}`, "x"}}, {Swept: []any{`{"a":{"n":3},"b":2}`, "{}"}}})
	if got := fmt.Sprint(rows[0].Swept, rows[1].Swept); got != "[{a.n=1000000} x] [{a.n=3} {}]" {
		t.Error(got)
	}
}

func TestWideRangesAreSpreadOut(t *testing.T) {
	for want, values := range map[string][]any{
		"n [0 10 20 30]": {0, 10, 20, 30}, "n (log scale) [0 1 2]": {1, 10, 100}, "n (not to scale) [0 1 2 3]": {0, 1, 4, 1000},
	} {
		axis, places := sweepAxis("n", values)
		if got := fmt.Sprint(axis.Label, " ", slices.Sorted(maps.Values(places))); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
