package report

import (
	"fmt"
	"slices"

	"github.com/hindsight/hindsight/metrics"
)

const merged = " The smallest steps are merged."

// benchmarkName says what some runs are measured against.
func benchmarkName(kinds []metrics.Kind) string {
	switch {
	case len(slices.Compact(slices.Clone(kinds))) != 1:
		return "benchmarks of mixed kinds"
	case kinds[0] == metrics.Optimum:
		return "the optimum"
	case kinds[0] == metrics.Bound:
		return "a bound on the optimum"
	}
	return "the adversary's witness"
}

func (r *Report) direction() string {
	if r.study.Minimize {
		return "lower is better"
	}
	return "higher is better"
}

func (r *Report) newChart(p *point, name, title string) *chart {
	return &chart{name: fmt.Sprintf("%s-%d", name, p.index), title: title, setting: r.setting(p.series[0].Row, -1), height: plotHeight}
}

// meanChart draws each policy's ratio, or its mean value if there is no benchmark.
func (r *Report) meanChart(p *point) *chart {
	m := p.measure()
	c := r.newChart(p, "ratios", "Ratios")
	c.caption = "Mean value over mean benchmark. An interval may be narrower than its dot."
	if m == byValue {
		c = r.newChart(p, "means", "Mean "+r.noun(m)+"s")
		c.caption = "The mean over all runs. An interval may be narrower than its dot."
	}
	c.keys = []key{{dot, neutral, r.noun(m)}}
	rows := slices.DeleteFunc(slices.Clone(p.series), func(s *series) bool { return m.of(s.Row).mean == nil })
	if len(rows) == 0 {
		return nil
	}
	var kinds []metrics.Kind
	var x span
	if m == byRatio {
		x.add(1)
	}
	for i, s := range rows {
		kinds = append(kinds, s.BenchmarkKind)
		y := -float64(i)
		c.y.ticks = append(c.y.ticks, tick{at: y}) // its rule leads the eye from the name to the dot
		score := m.of(s.Row)
		x.add(*score.mean)
		if score.hasInterval() {
			x.add(*score.low, *score.high)
			c.keys[0].text = r.noun(m) + ", with its 95% interval"
			c.add(solid, s.style, "", xy{*score.low, y}, xy{*score.high, y})
		}
		if score.guarantee != nil {
			x.add(*score.guarantee)
			c.add(diamond, neutral, fmt.Sprintf("%s: guarantee %.4f", s.Policy, *score.guarantee), xy{*score.guarantee, y})
			c.keys = append(c.keys[:1], key{diamond, neutral, "proven guarantee"})
		}
		c.add(dot, s.style, s.Policy+": "+m.format(m.of(s.Row)), xy{*score.mean, y})
	}
	c.x.label = r.axisLabel(m, kinds)
	c.x.cover(x)
	c.y.span = span{0.6 - float64(len(rows)), 0.8, true}
	c.height = max(44*c.y.size(), 110)
	for i, s := range rows {
		c.add(label, s.style, shorten(s.Policy, 26)+": "+m.format(m.of(s.Row)), xy{c.x.low + c.x.size()*0.02, 11*c.y.size()/c.height - float64(i)})
	}
	if m == byRatio && len(rows) < len(p.series) {
		c.caption += " A policy whose mean benchmark is 0 has no ratio, and is left out."
	}
	return c
}

func (r *Report) distributionChart(p *point) *chart {
	m := p.measure()
	c := r.newChart(p, "distribution", r.heading(m)+"s of single runs")
	c.y.label = "% of runs at or below"
	c.caption = "The cumulative distribution over all runs. The steeper a curve, the less the runs vary. Equal curves hide each other."
	if slices.ContainsFunc(p.series, func(s *series) bool { return len(s.scores.counts) >= maxSteps }) {
		c.caption += merged
	}
	var kinds []metrics.Kind
	for _, s := range p.series {
		if s.scores.n == 0 || s.Replications < 2 {
			continue
		}
		kinds = append(kinds, s.BenchmarkKind)
		c.add(solid, s.style, s.Policy, staircase(s.scores.cumulative())...)
		text := s.Policy
		if m == byRatio && s.scores.undefined > 0 {
			text += fmt.Sprintf(" (less %d runs with benchmark 0)", s.scores.undefined)
		}
		c.keys = append(c.keys, key{solid, s.style, text})
	}
	if kinds == nil {
		return nil
	}
	if m == byRatio && r.study.Points[p.index].Drawn {
		c.caption += " Outcomes are drawn at random, so a lucky run can beat the benchmark."
	}
	c.x.label = r.axisLabel(m, kinds)
	return c.fit()
}

func (r *Report) valueChart(p *point) *chart {
	traced := slices.DeleteFunc(slices.Clone(p.series), func(s *series) bool { return s.trace.total == nil })
	if len(traced) == 0 {
		return nil
	}
	what := r.noun(byValue)
	c := r.newChart(p, "value", fmt.Sprintf("The %s over time, in replication %d", what, r.study.First))
	c.x.label, c.y.label = "time", fmt.Sprintf("%s so far (%s)", what, r.direction())
	c.caption = "One run, not the mean."
	if p.measure() == byRatio {
		c.caption += " A dashed line is the benchmark of the whole run, not of the time so far."
	}
	if r.study.Minimize {
		c.caption += " A cost counts from the event that settles it."
	}
	if slices.ContainsFunc(traced, func(s *series) bool { return len(s.trace.total) > maxSteps }) {
		c.caption += merged
	}
	var time span
	shared := true
	for _, s := range traced {
		time.add(s.trace.total[0].x, s.trace.end)
		shared = shared && s.first.Benchmark == traced[0].first.Benchmark && s.first.Kind == traced[0].first.Kind
	}
	for _, s := range traced {
		line := staircase(s.trace.total)
		c.add(solid, s.style, s.Policy, append(line, xy{time.high, line[len(line)-1].y})...)
		c.keys = append(c.keys, key{solid, s.style, fmt.Sprintf("%s: %.6g", s.Policy, s.first.Value)})
	}
	if p.measure() == byValue {
		return c.fit()
	}
	for _, s := range traced {
		style, text := neutral, fmt.Sprintf("%s: %.6g", benchmarkName([]metrics.Kind{s.first.Kind}), s.first.Benchmark)
		if !shared {
			style, text = s.style, "for "+s.Policy+", "+text
		}
		c.add(dashed, style, text, xy{time.low, s.first.Benchmark}, xy{time.high, s.first.Benchmark})
		c.keys = append(c.keys, key{dashed, style, text})
		if shared {
			break
		}
	}
	return c.fit()
}
