package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/hindsight/hindsight/internal/output/chart"
)

// drawSweeps draws the ratio and the problem's figures over each dimension, and states the finding.
func (r *Report) drawSweeps() {
	n := 0
	for _, d := range r.dimensions() {
		views := r.views(d)
		if len(views) > maxSettings {
			r.omit("The curves over %s show only %d of the %d settings of the other keys.", d.name, maxSettings, len(views))
		}
		for _, v := range spread(views, maxSettings) {
			name := fmt.Sprint("sweep-", n)
			m := r.ranking(v.rows)
			ranked := r.sweepPlot(name, v, m)
			if ranked == nil {
				continue
			}
			n++
			r.sweeps = append(r.sweeps, ranked)
			isFinding := r.finding.plot == nil
			if isFinding {
				r.finding = r.findInSweep(v, views, ranked)
			}
			r.drawFigures(name, v, isFinding)
		}
	}
	if r.finding.plot == nil {
		r.finding = r.findAtOnePoint()
	}
	if r.finding.plot != nil {
		r.finding.plot.Name = findingPlot
	}
}

// drawFigures leaves out a figure that is the same in every row.
func (r *Report) drawFigures(name string, v *view, isFinding bool) {
	for i, figure := range r.study.Figures {
		m, headline := r.figure(i), slices.Contains(r.study.Headlines, figure)
		var means chart.Span
		for _, row := range v.rows {
			if s := m.of(row); s.mean != nil {
				means.Add(*s.mean)
			}
		}
		if !means.Set || means.Size() == 0 && !headline {
			continue
		}
		c := r.sweepPlot(name+"-"+figure, v, m)
		if c == nil {
			continue
		}
		r.sweeps = append(r.sweeps, c)
		if isFinding && headline {
			r.headlines = append(r.headlines, c)
		}
	}
}

// sweepPlot gives nil if no row has a mean.
func (r *Report) sweepPlot(name string, v *view, m measure) *plot {
	limit := maxSwept
	if !v.numeric {
		limit = maxNamed
	}
	if len(v.values) > limit {
		r.omit("The plots show only %d of the %d values of %s, evenly spaced.", limit, len(v.values), v.name)
	}
	c := &plot{Chart: chart.Chart{Name: name, Title: capitalised(m.noun) + " by " + v.name, Setting: v.setting, Height: chart.Height}}
	if v.numeric {
		c.drawCurves(v, m, spread(v.values, limit))
	} else {
		c.drawNamedValues(v, m, spread(v.values, limit))
	}
	if !slices.ContainsFunc(c.Marks, func(m chart.Mark) bool { return m.Shape == chart.Symbols }) {
		return nil
	}
	return c
}

// drawNamedValues gives each value a band, since a line between two names would mean nothing.
func (c *plot) drawNamedValues(v *view, m measure, values []any) {
	var bands []band
	for _, value := range values {
		b := band{label: fmt.Sprint(v.name, " = ", value)}
		for _, curve := range v.curves {
			if row, found := curve.at(value); found && m.of(row).mean != nil {
				b.rows = append(b.rows, styledRow{row, curve.style})
			}
		}
		bands = append(bands, b)
	}
	for _, curve := range v.curves {
		c.Keys = append(c.Keys, chart.Key{Style: chart.Series(curve.style), Symbol: true, Text: curve.name})
	}
	c.drawBands(m, bands, chart.Span{})
}

func (c *plot) drawCurves(v *view, m measure, values []any) {
	var places map[any]float64
	c.X, places = sweepAxis(v.name, values)
	var guarantees []guarantee
	var drawn []line
	for _, curve := range v.curves {
		l := line{style: chart.Series(curve.style), name: curve.name}
		for _, value := range values {
			row, found := curve.at(value)
			s, x := score{}, places[value]
			if found {
				s = m.of(row)
			}
			if s.mean == nil {
				continue
			}
			l.corners = append(l.corners, xy(x, *s.mean))
			if curve.isLevel() && len(l.corners) > 1 { // it was measured once
				continue
			}
			c.addSample(m, row, l.style, x)
			if s.guarantee != nil {
				guarantees = append(guarantees, guarantee{curve.name, l.style, *s.guarantee, xy(x, *s.guarantee)})
			}
		}
		if l.corners == nil {
			continue
		}
		c.Add(chart.Line, l.style, l.name, l.corners...)
		c.Keys = append(c.Keys, l.key(drawn))
		drawn = append(drawn, l)
	}
	_, data := c.Extent()
	c.addGuarantees(guarantees, &data)
	c.Y.Label = m.label
	c.Y.Cover(data)
}

// addSample draws one row of a curve, with its interval.
func (c *plot) addSample(m measure, row Row, style chart.Style, x float64) {
	s := m.of(row)
	if s.hasInterval() {
		c.caption = intervalsCaption
		c.Add(chart.Segments, style.Solid(1), "", xy(x, *s.low), xy(x, *s.high))
	}
	hover := fmt.Sprintf("%s, point %d: %s", row.Policy, row.Point, m.format(s))
	if m.isRatio {
		hover += ", to " + benchmarkName(row.BenchmarkKind)
	}
	c.Add(chart.Symbols, style, hover, xy(x, *s.mean))
}

// sweepAxis places numbers. If they range widely, it takes a log scale, or where that cannot show a 0, even steps.
func sweepAxis(name string, values []any) (chart.Axis, map[any]float64) {
	numbers := make([]float64, len(values))
	for i, v := range values {
		numbers[i], _ = number(v)
	}
	place, scale := func(i int) float64 { return numbers[i] }, ""
	switch {
	case rangesWidely(numbers):
		place, scale = func(i int) float64 { return math.Log10(numbers[i]) }, " (log scale)"
	case numbers[0] == 0 && rangesWidely(numbers[1:]):
		place, scale = func(i int) float64 { return float64(i) }, " (not to scale)"
	}
	a, places := chart.Axis{Label: name + scale}, map[any]float64{}
	for i, v := range values {
		places[v] = place(i)
	}
	a.Cover(chart.Span{Low: place(0), High: place(len(values) - 1)})
	if scale == "" {
		if !slices.ContainsFunc(numbers, func(v float64) bool { return v != math.Trunc(v) }) {
			a.KeepWholeTicks()
		}
		return a, places
	}
	a.Ticks = nil
	for _, v := range values {
		if len(a.Ticks) == 0 || places[v]-a.Ticks[len(a.Ticks)-1].At > a.Size()/12 {
			a.Ticks = append(a.Ticks, chart.Tick{At: places[v], Text: fmt.Sprint(v)})
		}
	}
	return a, places
}

// rangesWidely reports whether some rising, positive numbers would crowd one end of a plain axis.
func rangesWidely(numbers []float64) bool {
	first, last := numbers[0], numbers[len(numbers)-1]
	return len(numbers) > 2 && first > 0 && last/first >= 16 && numbers[1]-first < (last-first)/float64(2*len(numbers))
}
