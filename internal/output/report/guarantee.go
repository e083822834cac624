package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hindsight/hindsight/internal/output/chart"
)

// A guarantee is one that a plot may mark.
type guarantee struct {
	policy string
	style  chart.Style
	ratio  float64
	at     chart.Point
}

// leastReach is how far from the data a guarantee is always drawn.
const leastReach = 0.02

// addGuarantees marks those near the data, and widens its span to hold them. One that is
// farther off than the data is wide would squash the axis, so the legend gives its number.
func (c *plot) addGuarantees(all []guarantee, data *chart.Span) {
	reach := max(data.Size(), leastReach)
	near := chart.Span{Low: data.Low - reach, High: data.High + reach}
	var far []guarantee
	for _, g := range all {
		if !near.Holds(g.ratio) {
			far = append(far, g)
			continue
		}
		data.Add(g.ratio)
		c.Add(chart.Symbols, g.style.With(chart.Diamond, 4.5), fmt.Sprintf("%s: guarantee %.4f", g.policy, g.ratio), g.at)
	}
	if len(far) < len(all) {
		c.Keys = append(c.Keys, chart.Key{Style: chart.Ink.With(chart.Diamond, 4), Symbol: true, Text: "proven guarantee"})
	}
	if far != nil {
		c.Keys = append(c.Keys, chart.Key{Style: chart.Grey.With(chart.Diamond, 4), Symbol: true, Text: "guarantee, off the axis: " + listGuarantees(far)})
	}
}

// listGuarantees names together the policies that have the same.
func listGuarantees(all []guarantee) string {
	var policies, ratios []string
	spans, holders := map[string]chart.Span{}, map[string][]string{}
	for _, g := range all {
		span := spans[g.policy]
		if !span.Set {
			policies = append(policies, g.policy)
		}
		span.Add(g.ratio)
		spans[g.policy] = span
	}
	for _, policy := range policies {
		ends := []string{fmt.Sprintf("%.4g", spans[policy].Low), fmt.Sprintf("%.4g", spans[policy].High)}
		ratio := strings.Join(slices.Compact(ends), " to ")
		if holders[ratio] == nil {
			ratios = append(ratios, ratio)
		}
		holders[ratio] = append(holders[ratio], policy)
	}
	for i, ratio := range ratios {
		ratios[i] += " for " + list(holders[ratio])
	}
	return strings.Join(ratios, "; ")
}
