package report

import (
	"fmt"

	"github.com/hindsight/hindsight/internal/output/chart"
)

// A band is a label with some rows under it. Names stand above their rows, where they have the plot's whole width.
type band struct {
	label string
	rows  []styledRow
}

type styledRow struct {
	Row
	style int
}

const intervalsCaption = "Bars are 95% intervals, and may be narrower than their markers."

// drawBands sets the measure across the plot, and the bands one under another.
func (c *plot) drawBands(m measure, bands []band, data chart.Span) {
	const rowHeight, inset = 13, 6
	var guarantees []guarantee
	var labels []chart.Mark
	y := -2.0 // in pixels
	for _, b := range bands {
		label := chart.Wrap(b.label, chart.Width)
		height := float64(chart.Lines(label)) * chart.LineHeight
		labels = append(labels, chart.Mark{Shape: chart.Label, Style: chart.Ink, Text: label, At: []chart.Point{xy(0, y-height/2)}, Shift: xy(inset, 0)})
		y -= height
		for _, row := range b.rows {
			s, style, middle := m.of(row.Row), chart.Series(row.style), y-rowHeight/2
			y -= rowHeight
			c.Y.Ticks = append(c.Y.Ticks, chart.Tick{At: middle}) // its rule leads the eye from the name to the marker
			data.Add(*s.mean)
			if s.hasInterval() {
				data.Add(*s.low, *s.high)
				c.Add(chart.Segments, style.Solid(1.6), "", xy(*s.low, middle), xy(*s.high, middle))
				c.caption = intervalsCaption
			}
			if s.guarantee != nil {
				guarantees = append(guarantees, guarantee{row.Policy, chart.Ink, *s.guarantee, xy(*s.guarantee, middle)})
			}
			c.Add(chart.Symbols, style, row.Policy+": "+m.format(s), xy(*s.mean, middle))
		}
		y -= 5
	}
	c.addGuarantees(guarantees, &data)
	c.X.Label = m.label
	c.X.Cover(data)
	c.Y.Add(y, 0)
	c.Height = -y
	for _, label := range labels {
		label.At[0].X = c.X.Low
		c.Marks = append(c.Marks, label)
	}
}

// meanPlot draws each policy's ratio at a point, or its mean value if there is no benchmark.
func (r *Report) meanPlot(p *point) *plot {
	var rows []styledRow
	for _, s := range p.series {
		rows = append(rows, styledRow{s.Row, s.style})
	}
	c := r.newPlot(p, "ratios", "Ratios")
	m := r.ranking(p.rows())
	if !m.isRatio {
		c = r.newPlot(p, "means", "Mean "+m.noun+"s")
	}
	return c.drawMeans(m, rows)
}

// drawMeans gives nil if no row has a mean.
func (c *plot) drawMeans(m measure, rows []styledRow) *plot {
	var bands []band
	for _, row := range rows {
		if s := m.of(row.Row); s.mean != nil {
			bands = append(bands, band{fmt.Sprintf("%s: %s", row.Policy, m.format(s)), []styledRow{row}})
		}
	}
	if bands == nil {
		return nil
	}
	var data chart.Span
	if m.isRatio {
		data.Add(1)
	}
	c.drawBands(m, bands, data)
	if m.isRatio && len(bands) < len(rows) {
		c.caption += " A policy whose mean benchmark is 0 has no ratio, and is left out."
	}
	return c
}
