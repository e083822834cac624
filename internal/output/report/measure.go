package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hindsight/hindsight/internal/output/text"
	"github.com/hindsight/hindsight/metrics"
)

// A measure is what a figure ranks the policies by.
type measure int

const (
	byRatio measure = iota
	byValue         // where there is no benchmark
)

// measureOf gives the measure that all the rows have.
func measureOf(rows ...Row) measure {
	if slices.ContainsFunc(rows, func(row Row) bool { return row.BenchmarkKind == metrics.None }) {
		return byValue
	}
	return byRatio
}

func (p *point) measure() measure { return measureOf(p.series[0].Row) }

// A score is a row's mean by some measure, with its 95% interval and its guarantee. Each is nil if there is none.
type score struct{ mean, low, high, guarantee *float64 }

func (m measure) of(row Row) score {
	if m == byRatio {
		return score{row.Ratio, row.RatioLow, row.RatioHigh, row.Guarantee}
	}
	if !finite(row.Value) {
		return score{}
	}
	return score{mean: &row.Value, low: row.ValueLow, high: row.ValueHigh}
}

func (s score) hasInterval() bool { return s.low != nil && s.high != nil }

// format shows a score that has a mean.
func (m measure) format(s score) string {
	switch {
	case m == byValue && s.hasInterval():
		return fmt.Sprintf("%s (%s)", text.AmountIn(*s.mean, *s.low, *s.high), text.Interval(*s.low, *s.high))
	case m == byValue:
		return text.Amount(*s.mean)
	case s.hasInterval():
		decimals := text.Decimals(*s.low, *s.high, 4)
		return fmt.Sprintf("%.*f (%.*f to %.*f)", decimals, *s.mean, decimals, *s.low, decimals, *s.high)
	}
	return fmt.Sprintf("%.4f", *s.mean)
}

// noun is "ratio", "value" or "cost".
func (r *Report) noun(m measure) string {
	switch {
	case m == byRatio:
		return "ratio"
	case r.study.Minimize:
		return "cost"
	}
	return "value"
}

// heading is the noun, at the start of a title.
func (r *Report) heading(m measure) string {
	noun := r.noun(m)
	return strings.ToUpper(noun[:1]) + noun[1:]
}

// quantity names a measure on an axis. For a ratio, it says to which kinds of benchmark.
func (r *Report) quantity(m measure, kinds []metrics.Kind) string {
	if m == byValue {
		return r.noun(m)
	}
	return "ratio to " + benchmarkName(kinds)
}

// axisLabel puts the caveats on the axis, so that they stay with a plot that leaves the page.
func (r *Report) axisLabel(m measure, kinds []metrics.Kind) string {
	return fmt.Sprintf("%s (%s)", r.quantity(m, kinds), r.direction())
}
