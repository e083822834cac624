package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hindsight/hindsight/internal/output/text"
	"github.com/hindsight/hindsight/metrics"
)

// timeUnit is that of a figure which is a duration.
const timeUnit = "time"

// A measure is what a plot shows of each row.
type measure struct {
	// noun is for a title or a sentence. label is for an axis, and has the caveats, so that they stay with a plot that leaves the page.
	noun, label string
	// subject is the noun in full, such as "ratio to the optimum".
	subject string
	isRatio bool
	of      func(Row) score
}

// A score is a row's mean by some measure, with its 95% interval and its guarantee. Each is nil if there is none.
type score struct{ mean, low, high, guarantee *float64 }

func (s score) hasInterval() bool { return s.low != nil && s.high != nil }

// ranking is what some rows are ranked by: the ratio, or the value if one of them has no benchmark.
func (r *Report) ranking(rows []Row) measure {
	var kinds []metrics.Kind
	for _, row := range rows {
		kinds = append(kinds, row.BenchmarkKind)
	}
	if slices.Contains(kinds, metrics.None) {
		return measure{noun: r.valueNoun(), subject: "mean " + r.valueNoun(), label: fmt.Sprintf("%s (%s)", r.valueNoun(), r.direction()), of: func(row Row) score {
			return scoreOf(Figure{row.Value, row.ValueLow, row.ValueHigh})
		}}
	}
	subject := "ratio to " + benchmarkName(kinds...)
	return measure{noun: "ratio", subject: subject, label: fmt.Sprintf("%s (%s)", subject, r.direction()), isRatio: true, of: func(row Row) score {
		return score{row.Ratio, row.RatioLow, row.RatioHigh, row.Guarantee}
	}}
}

func scoreOf(f Figure) score {
	if !finite(f.Mean) {
		return score{}
	}
	return score{mean: &f.Mean, low: f.Low, high: f.High}
}

// figure is the measure of one of the problem's own figures.
func (r *Report) figure(i int) measure {
	name := r.study.Figures[i]
	words := strings.ReplaceAll(name, "_", " ")
	m := measure{noun: words, label: words, of: func(row Row) score { return scoreOf(row.Figures[i]) }}
	unit := r.study.Units[name]
	switch {
	case unit == timeUnit && !slices.ContainsFunc(r.summary.Rows, func(row Row) bool { return !r.study.Points[row.Point].Seconds }):
		m.label += " (seconds)"
	case unit == timeUnit:
		m.label += " (" + ownUnit + ")"
	case unit != "":
		m.label += " (" + unit + ")"
	}
	return m
}

// mean shows a score's mean, with the digits that its interval needs.
func (m measure) mean(s score) string {
	low, high := *s.mean, *s.mean
	if s.hasInterval() {
		low, high = *s.low, *s.high
	}
	if m.isRatio {
		return fmt.Sprintf("%.*f", text.Decimals(low, high, 4), *s.mean)
	}
	return text.AmountIn(*s.mean, low, high)
}

// interval is "" for a score without one, or with one of no width.
func (m measure) interval(s score) string {
	switch {
	case !s.hasInterval() || *s.low == *s.high:
		return ""
	case m.isRatio:
		decimals := text.Decimals(*s.low, *s.high, 4)
		return fmt.Sprintf("%.*f to %.*f", decimals, *s.low, decimals, *s.high)
	}
	return text.Interval(*s.low, *s.high)
}

// format shows a score that has a mean.
func (m measure) format(s score) string {
	if interval := m.interval(s); interval != "" {
		return fmt.Sprintf("%s (%s)", m.mean(s), interval)
	}
	return m.mean(s)
}

func (r *Report) valueNoun() string {
	if r.study.Minimize {
		return "cost"
	}
	return "value"
}

func (r *Report) direction() string {
	if r.study.Minimize {
		return "lower is better"
	}
	return "higher is better"
}

// better reports whether a ratio or a value beats another.
func (r *Report) better(a, b float64) bool { return a != b && a < b == r.study.Minimize }

// benchmarkName says what some runs are measured against.
func benchmarkName(kinds ...metrics.Kind) string {
	switch {
	case len(slices.Compact(slices.Clone(kinds))) == 1 && kinds[0] == metrics.Optimum:
		return "the optimum"
	case !slices.Contains(kinds, metrics.Witness): // an optimum is a bound too
		return "a bound on the optimum"
	case len(slices.Compact(slices.Clone(kinds))) == 1:
		return "the adversary's witness"
	}
	return "benchmarks of mixed kinds"
}

// capitalised is for our own words. A user's keep their case.
func capitalised(words string) string { return strings.ToUpper(words[:1]) + words[1:] }

func (p *point) rows() (rows []Row) {
	for _, s := range p.series {
		rows = append(rows, s.Row)
	}
	return rows
}
