package experiments

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/hindsight/hindsight/internal/output/store"
	"github.com/hindsight/hindsight/metrics"
)

// A Result is the summary of a study.
type Result struct {
	Problem string
	// Minimize says that a lower ratio is better.
	Minimize bool
	// Rows has one for each point and policy.
	Rows []Row
	// Facts holds, for each point, remarks on its instance and guarantees.
	Facts [][]string
	// Done of the Total replications, over all points, are in the rows.
	Done, Total int
	// MissingShards lists those that are not finished, in what Summarize gives.
	MissingShards []int

	tallies []*metrics.Tally
}

// A Row is how one policy did at one point. Its JSON has the columns of summary.parquet.
type Row struct {
	Point int
	// Swept is the point's value for each swept key.
	Swept []Field
	metrics.Summary
	// Figures are the means of the problem's own figures, or NaN where a policy has none.
	Figures []Field
	// FiguresLow and FiguresHigh hold the 95% interval of each of Figures, or nil where it has none.
	FiguresLow, FiguresHigh []*float64
	// Arrivals is the mean number of requests that arrived in a run.
	Arrivals float64
	// Exact is true if the row is an exact expectation, and not an estimate. It is nil in a folder of the first release.
	Exact *bool
	// Expectation has the fractions and the number of cases. It is nil unless the scenario has exact = true.
	Expectation *metrics.Expectation
}

// A Field is a named string, int, float64 or bool.
type Field struct {
	Name  string
	Value any
}

func (r Row) cells() []store.Cell {
	cells := []store.Cell{{Name: "point", Value: r.Point}}
	add := func(name string, value any) { cells = append(cells, store.Cell{Name: name, Value: value}) }
	for _, f := range r.Swept {
		switch f.Name {
		case "replications": // it has its column below
		case "benchmark", "exact": // those columns hold results
			add("scenario."+f.Name, f.Value)
		default:
			add(f.Name, f.Value)
		}
	}
	add("policy", r.Policy)
	add("replications", r.Replications)
	add("value", r.Value)
	add("benchmark", orNull(r.Benchmark))
	add("benchmark_kind", string(r.BenchmarkKind))
	add("ratio", r.Ratio)
	add("ratio_low", r.RatioLow)
	add("ratio_high", r.RatioHigh)
	add("worst_ratio", r.WorstRatio)
	add("guarantee", r.Guarantee)
	add("worst_replication", r.WorstReplication)
	add("ratio_sd", r.RatioSD)
	add("ratio_p05", r.RatioP05)
	add("ratio_median", r.RatioMedian)
	add("ratio_p95", r.RatioP95)
	add("tied_with_best", r.TiedWithBest)
	for _, f := range r.Figures {
		add(f.Name, orNull(f.Value.(float64)))
	}
	add("feasible", r.Feasible)
	add("ratio_feasible", r.RatioFeasible)
	add("value_low", r.ValueLow)
	add("value_high", r.ValueHigh)
	add("regret", r.Regret)
	add("regret_low", r.RegretLow)
	add("regret_high", r.RegretHigh)
	for i := range r.FiguresLow {
		add(r.Figures[i].Name+"_low", r.FiguresLow[i])
		add(r.Figures[i].Name+"_high", r.FiguresHigh[i])
	}
	if slices.ContainsFunc(r.Swept, func(f Field) bool { return f.Name == "arrivals" }) {
		add("mean_arrivals", r.Arrivals) // a sweep over whole [arrivals] tables has the plain name
	} else {
		add("arrivals", r.Arrivals)
	}
	e := r.expectation()
	add("exact", r.Exact)
	add("exact_cases", nullIfZero(e.Cases))
	add("value_fraction", nullIfZero(e.ValueFraction))
	add("benchmark_fraction", nullIfZero(e.BenchmarkFraction))
	add("ratio_fraction", nullIfZero(e.RatioFraction))
	return cells
}

func orNull(v float64) *float64 {
	if math.IsNaN(v) {
		return nil
	}
	return &v
}

// MarshalJSON gives one flat object.
func (r Row) MarshalJSON() ([]byte, error) {
	var members [][]byte
	for _, c := range r.cells() {
		name, _ := json.Marshal(c.Name)
		value, err := json.Marshal(c.Value)
		if err != nil {
			return nil, err
		}
		members = append(members, fmt.Appendf(nil, "%s:%s", name, value))
	}
	return fmt.Appendf(nil, "{%s}", bytes.Join(members, []byte(","))), nil
}

func (r *Result) write(dir string) error {
	var rows [][]store.Cell
	for _, row := range r.Rows {
		rows = append(rows, row.cells())
	}
	return store.WriteSummary(dir, rows)
}

func (t *tallies) result() *Result {
	s := t.study
	r := &Result{Problem: s.Problem, Minimize: s.Minimize, Done: t.done, Total: t.total, tallies: t.points}
	swept := make([][]Field, len(s.Points))
	points := s.PointsWithNamedFrames()
	for key, name := range s.Swept {
		for point, value := range sweptColumn(points, key) {
			swept[point] = append(swept[point], Field{name, value})
		}
	}
	for point, tally := range t.points {
		r.Facts = append(r.Facts, slices.Concat(points[point].Facts, t.remarks(point)))
		for policy, summary := range tally.Summaries() {
			row := Row{Point: point, Swept: swept[point], Summary: summary, Arrivals: tally.Arrivals(policy)}
			for i, name := range s.Figures {
				row.Figures = append(row.Figures, Field{name, tally.Figure(policy, i).Value})
				low, high := tally.FigureInterval(policy, i)
				row.FiguresLow = append(row.FiguresLow, low)
				row.FiguresHigh = append(row.FiguresHigh, high)
			}
			t.markExact(&row, policy)
			r.Rows = append(r.Rows, row)
		}
	}
	return r
}

// sweptColumn gives a swept key's values, in the narrowest type that holds them all.
func sweptColumn(points []store.Point, key int) []any {
	for _, parse := range []func(string) (any, error){
		func(s string) (any, error) { return strconv.Atoi(s) },
		func(s string) (any, error) {
			v, err := strconv.ParseFloat(s, 64)
			if math.IsInf(v, 0) {
				err = strconv.ErrRange
			}
			return v, err
		},
		func(s string) (v any, err error) {
			if s != "true" && s != "false" {
				err = strconv.ErrSyntax
			}
			return s == "true", err
		},
	} {
		var column []any
		for _, p := range points {
			if v, err := parse(string(p.Values[key])); err == nil {
				column = append(column, v)
			}
		}
		if len(column) == len(points) {
			return column
		}
	}
	column := make([]any, len(points))
	for i, p := range points {
		var text string
		if json.Unmarshal(p.Values[key], &text) != nil {
			var compact bytes.Buffer
			_ = json.Compact(&compact, p.Values[key]) // it was read or written as JSON
			text = compact.String()
		}
		column[i] = text
	}
	return column
}
