package report

import (
	"fmt"

	"github.com/hindsight/hindsight/internal/output/chart"
)

const (
	// mostNamedBidders each get a style and a place in the legend.
	mostNamedBidders = 8
	// spendingSteps are those of one bidder among many.
	spendingSteps = 24
)

// compareSpending draws the share of its budget that each bidder has spent.
func (r *Report) compareSpending(p *point) *comparison {
	if len(p.traced()[0].backdrop.bidders) == 0 {
		return nil
	}
	clock := r.clockOf(p)
	return &comparison{
		title: "Each bidder's spending", help: "A bidder that reaches 100% early can take no later request. One that ends below it leaves budget unspent.",
		panels: r.panels(p, "spending", func(c *plot, s side) { c.drawSpending(s, clock, clock.show(p.end()), p.spendingTop()) }),
	}
}

// spendingTop is where the axis of every panel ends: at the whole budget, unless no bidder comes near it.
func (p *point) spendingTop() (percent float64) {
	for _, t := range p.traces() {
		for bidder, paid := range t.spending {
			percent = max(percent, 100*paid.last()/t.backdrop.budgets[bidder])
		}
	}
	if percent == 0 || percent > 40 {
		return max(percent, 100)
	}
	return percent
}

func (c *plot) drawSpending(s side, clock clock, end, top float64) {
	b, t := s.backdrop, s.events()
	named, steps := len(b.bidders) <= mostNamedBidders, spendingSteps
	if named {
		steps = maxSteps
	}
	var lines []line
	var spent, budgets float64
	for i, bidder := range b.bidders {
		paid := t.spending[bidder]
		if paid == nil {
			paid = t.value[:1]
		}
		spent += paid.last()
		budgets += b.budgets[bidder]
		shares := clock.steps(paid)
		for k := range shares {
			shares[k].Y *= 100 / b.budgets[bidder]
		}
		lines = append(lines, line{corners: append(staircase(shares, steps), xy(end, shares.last())), style: chart.Series(i), name: bidder})
	}
	if named {
		c.addLines(lines)
	} else {
		c.addManyBidders(s, lines)
	}
	c.caption = fmt.Sprintf("The bidders spend %.6g of their %.6g.", spent, budgets)
	if len(b.bidders) < b.allBidders {
		c.caption = fmt.Sprintf("Only %d of the %d bidders are drawn, evenly spaced. They spend %.6g of their %.6g.", len(b.bidders), b.allBidders, spent, budgets)
		c.Keys[0].Text = fmt.Sprintf("one of %d bidders, out of %d", len(b.bidders), b.allBidders)
	}
	c.X.Label, c.Y.Label = clock.label, "% of the budget spent"
	c.Y.Cover(chart.Span{High: top})
	c.Fit()
	if clock.counts() {
		c.X.KeepWholeTicks()
	}
}

func (c *plot) addManyBidders(s side, lines []line) {
	style := chart.Series(s.style).Solid(0.7)
	if s.isHindsight {
		style = chart.Ink.Solid(0.7)
	}
	for _, l := range lines {
		c.Add(chart.Line, style, fmt.Sprintf("%s: %.4g%%", l.name, l.corners[len(l.corners)-1].Y), l.corners...)
	}
	c.Keys = []chart.Key{{Style: style, Line: true, Text: fmt.Sprintf("one of the %d bidders", len(lines))}}
}
