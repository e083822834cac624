package report

import (
	"fmt"
	"slices"

	"github.com/hindsight/hindsight/internal/output/chart"
)

const merged = " The smallest steps are merged."

// A line is a curve or a staircase, with its entry in the legend.
type line struct {
	corners []chart.Point
	style   chart.Style
	name    string
	// more follows the name in the legend.
	more string
}

// key is the line's entry in the legend. It names an earlier line that this one lies on.
func (l line) key(earlier []line) chart.Key {
	text := l.name + l.more
	if twin := slices.IndexFunc(earlier, func(other line) bool { return slices.Equal(other.corners, l.corners) }); twin >= 0 {
		text += " (same as " + earlier[twin].name + ")"
	}
	return chart.Key{Style: l.style, Line: true, Symbol: true, Text: text}
}

// addLines draws staircases. Each has its markers at other places, so that equal ones can all be seen.
func (c *plot) addLines(lines []line) {
	const markers = 4
	for i, l := range lines {
		c.Add(chart.Line, l.style, l.name, l.corners...)
		from, to := l.corners[0], l.corners[len(l.corners)-1]
		var at []chart.Point
		for k := range markers {
			share := (float64(k) + (float64(i)+0.5)/float64(len(lines))) / markers
			x := from.X + share*(to.X-from.X)
			if from.X == to.X {
				at = append(at, xy(x, from.Y+share*(to.Y-from.Y)))
			} else {
				at = append(at, xy(x, levelAt(l.corners, x)))
			}
		}
		c.Add(chart.Symbols, l.style, l.name, at...)
		c.Keys = append(c.Keys, l.key(lines[:i]))
	}
}

// distributionPlot draws the spread of single runs.
func (r *Report) distributionPlot(p *point) *plot {
	m := r.ranking(p.rows())
	c := r.newPlot(p, "distribution", capitalised(m.noun)+"s of single runs")
	c.X.Label, c.Y.Label = m.label, "% of runs at or below"
	c.caption = "The cumulative distribution over all runs. The steeper a curve, the less the runs vary."
	if slices.ContainsFunc(p.series, func(s *series) bool { return len(s.scores.counts) >= maxSteps }) {
		c.caption += merged
	}
	if m.isRatio && r.study.Points[p.index].Drawn {
		c.caption += " Outcomes are drawn at random, so a lucky run can beat the benchmark."
	}
	var lines []line
	for _, s := range p.series {
		if s.scores.n == 0 || s.Replications < 2 {
			continue
		}
		l := line{corners: staircase(s.scores.cumulative(), maxSteps), style: chart.Series(s.style), name: s.Policy}
		if m.isRatio && s.scores.undefined > 0 {
			l.more = fmt.Sprintf(" (less %d runs with benchmark 0)", s.scores.undefined)
		}
		lines = append(lines, l)
	}
	if lines == nil {
		return nil
	}
	c.addLines(lines)
	c.Fit()
	return c
}

// valuePlot draws the value so far in one run, beside that of hindsight.
func (r *Report) valuePlot(p *point) *plot {
	traced := p.traced()
	if len(traced) == 0 {
		return nil
	}
	clock, what := r.clockOf(p), r.valueNoun()
	c := r.newPlot(p, "value", fmt.Sprintf("The %s so far, in replication %d", what, r.replication))
	c.X.Label, c.Y.Label = clock.label, fmt.Sprintf("%s so far (%s)", what, r.direction())
	c.caption = "One run, not the mean."
	if r.study.Minimize {
		c.caption += " A cost counts from the event that settles it."
	}
	if slices.ContainsFunc(p.traces(), func(t *trace) bool { return len(t.value) > maxSteps }) {
		c.caption += merged
	}
	end := clock.show(p.end())
	lineOf := func(t *trace, style chart.Style, name string, value float64) line {
		corners := append(staircase(clock.steps(t.value), maxSteps), xy(end, t.value.last()))
		return line{corners, style, name, fmt.Sprintf(": %.6g", value)}
	}
	var lines []line
	for _, s := range traced {
		lines = append(lines, lineOf(s.trace, chart.Series(s.style), s.Policy, s.run.Value))
	}
	if first := traced[0]; first.hindsight != nil && p.sharesHindsight() {
		lines = append(lines, lineOf(first.hindsight, chart.Ink.Dot(2), "hindsight", first.run.Feasible))
	}
	c.addLines(lines)
	if r.ranking(p.rows()).isRatio {
		c.addBenchmarks(traced, lines[0].corners[0].X, end)
	}
	c.Fit()
	if clock.counts() {
		c.X.KeepWholeTicks()
	}
	return c
}

// addBenchmarks draws a level for the benchmark of the whole run, or one for each policy if they differ.
func (c *plot) addBenchmarks(traced []*series, from, to float64) {
	shared := !slices.ContainsFunc(traced, func(s *series) bool {
		return s.run.Benchmark != traced[0].run.Benchmark || s.run.Kind != traced[0].run.Kind
	})
	c.caption += " A thin level line is the benchmark of the whole run, not of the time so far."
	for _, s := range traced {
		style, text := chart.Grey.Dashed(5, 4), fmt.Sprintf("%s: %.6g", benchmarkName(s.run.Kind), s.run.Benchmark)
		if !shared {
			style, text = chart.Series(s.style), "for "+s.Policy+", "+text
			style.Width = 0.8
		}
		c.Add(chart.Line, style, text, xy(from, s.run.Benchmark), xy(to, s.run.Benchmark))
		c.Keys = append(c.Keys, chart.Key{Style: style, Line: true, Text: text})
		if shared {
			return
		}
	}
}
