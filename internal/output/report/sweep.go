package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/hindsight/hindsight/metrics"
)

func number(v any) (float64, bool) {
	if n, ok := v.(int); ok {
		return float64(n), true
	}
	f, ok := v.(float64)
	return f, ok
}

// sweptKey picks the key for the x axis: a numeric one if any, and then the one with most values.
func (r *Report) sweptKey() (best int, values []any) {
	bestScore := 0
	for k := range r.study.Swept {
		var distinct []any
		seen := map[any]bool{}
		for _, row := range r.rows {
			if !seen[row.Swept[k]] {
				seen[row.Swept[k]] = true
				distinct = append(distinct, row.Swept[k])
			}
		}
		score := len(distinct)
		if _, ok := number(distinct[0]); ok {
			score += len(r.rows)
			slices.SortFunc(distinct, func(a, b any) int {
				x, _ := number(a)
				y, _ := number(b)
				return cmp.Compare(x, y)
			})
		}
		if len(distinct) > 1 && score > bestScore {
			best, bestScore, values = k, score, distinct
		}
	}
	return best, values
}

// sweepCharts draws the ratio, or without a benchmark the value, against one key, once for each setting of the others.
func (r *Report) sweepCharts() (charts []*chart) {
	k, values := r.sweptKey()
	if values == nil {
		return nil
	}
	_, numeric := number(values[0])
	limit := maxSwept
	if !numeric {
		limit = 6 // each needs room for its name
	}
	if len(values) > limit {
		r.omit("The curves show only %d of the %d values of %s, evenly spaced.", limit, len(values), r.study.Swept[k])
	}
	values = spread(values, limit)
	x, places := sweepAxis(r.study.Swept[k], values)
	m := measureOf(r.rows...)
	var settings []string
	rows := map[string][]Row{}
	for _, row := range r.rows {
		if _, ok := places[row.Swept[k]]; ok && m.of(row).mean != nil {
			setting := r.setting(row, k)
			if rows[setting] == nil {
				settings = append(settings, setting)
			}
			rows[setting] = append(rows[setting], row)
		}
	}
	if len(settings) > maxPoints {
		r.omit("The curves show only %d of the %d settings of the other keys.", maxPoints, len(settings))
	}
	for i, setting := range spread(settings, maxPoints) {
		c := &chart{name: fmt.Sprint("sweep-", i), title: r.heading(m) + " by " + r.study.Swept[k], setting: setting, x: x, height: plotHeight}
		r.drawCurves(c, m, rows[setting], numeric, func(row Row) float64 { return places[row.Swept[k]] })
		charts = append(charts, c.fit())
	}
	return charts
}

// sweepAxis places the values: names side by side, and numbers on a log scale if they range widely.
func sweepAxis(name string, values []any) (axis, map[any]float64) {
	a, places := axis{label: shorten(name, 44)}, map[any]float64{}
	first, numeric := number(values[0])
	last, _ := number(values[len(values)-1])
	second, _ := number(values[1])
	log := first > 0 && last/first >= 16 && len(values) > 2 && second-first < (last-first)/float64(2*len(values))
	var s span
	for i, v := range values {
		at, _ := number(v)
		if !numeric {
			at = float64(i)
		} else if log {
			at = math.Log10(at)
		}
		places[v] = at
		s.add(at)
	}
	a.cover(s)
	if numeric && !log {
		if _, whole := values[0].(int); whole {
			a.ticks = slices.DeleteFunc(a.ticks, func(t tick) bool { return t.at != math.Round(t.at) })
			for i, t := range a.ticks {
				if last-first < 10 {
					a.ticks[i].text = fmt.Sprint(int(t.at))
				}
			}
		}
		return a, places
	}
	width := 12
	a.ticks = nil
	if log {
		a.label += " (log scale)"
	} else {
		a.span, width = span{-0.5, s.high + 0.5, true}, 54/len(values)
	}
	for _, v := range values {
		if len(a.ticks) == 0 || places[v]-a.ticks[len(a.ticks)-1].at > a.size()/7 {
			a.ticks = append(a.ticks, tick{places[v], shorten(fmt.Sprint(v), width)})
		}
	}
	return a, places
}

func (r *Report) drawCurves(c *chart, m measure, rows []Row, numeric bool, place func(Row) float64) {
	slices.SortStableFunc(rows, func(a, b Row) int { return cmp.Compare(place(a), place(b)) })
	var kinds []metrics.Kind
	guaranteed := false
	for style, policy := range r.policies {
		var curve []xy
		for _, row := range rows {
			if row.Policy != policy {
				continue
			}
			score := m.of(row)
			x := place(row)
			if !numeric { // side by side, so that none hides another
				x += 0.08 * (float64(style) - float64(len(r.policies)-1)/2)
			}
			kinds = append(kinds, row.BenchmarkKind)
			curve = append(curve, xy{x, *score.mean})
			if score.hasInterval() {
				c.caption = "Bars are 95% intervals, and may be narrower than their dots. Equal curves hide each other."
				c.add(solid, style, "", xy{x, *score.low}, xy{x, *score.high})
			}
			if score.guarantee != nil {
				guaranteed = true
				c.add(diamond, style, fmt.Sprintf("%s: guarantee %.4f", policy, *score.guarantee), xy{x, *score.guarantee})
			}
			hover := fmt.Sprintf("%s, point %d: %s", policy, row.Point, m.format(score))
			if m == byRatio {
				hover += ", to " + benchmarkName([]metrics.Kind{row.BenchmarkKind})
			}
			c.add(dot, style, hover, xy{x, *score.mean})
		}
		if len(curve) > 1 && numeric {
			c.add(solid, style, policy, curve...)
		}
		if curve != nil {
			c.keys = append(c.keys, key{dot, style, policy})
		}
	}
	if guaranteed {
		c.keys = append(c.keys, key{diamond, neutral, "proven guarantee"})
	}
	c.y.label = r.quantity(m, kinds)
	c.title += " (" + r.direction() + ")"
}
