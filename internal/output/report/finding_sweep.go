package report

import (
	"fmt"
	"slices"
	"strings"
)

// findInSweep says what one view shows. The others are those of the same dimension, and include it.
func (r *Report) findInSweep(v *view, others []*view, shown *plot) finding {
	m := r.ranking(v.rows)
	f := finding{plot: new(*shown)}
	opening := r.opening(v.rows)
	if v.setting != "" && opening != "" {
		opening += "with " + v.setting + ", "
	} else if v.setting != "" {
		opening = "With " + v.setting + ", "
	}
	if len(others) > 1 {
		f.more = fmt.Sprintf("This is one of %d settings of the other keys.", len(others))
	}
	if len(v.curves) == 1 || v.isParameter() {
		f.sentence = opening + r.effect(v, m)
		return f
	}
	leads := r.leads(v, m)
	if len(leads) > 1 {
		f.sentence = opening + handOver(v, leads)
		if opening == "" {
			f.sentence = capitalised(f.sentence)
		}
		return f
	}
	f.sentence = opening + r.dominance(v, m, leads[0])
	if len(others) > 1 {
		f.more += fmt.Sprintf(" %s is best or tied throughout %d of them.", leads[0].curve.name, r.viewsLedBy(leads[0].curve.name, others))
	}
	return f
}

// A lead is where a curve is the best, or tied with it.
type lead struct {
	curve  *curve
	values []any
	// outright counts the values at which no other curve is.
	outright int
}

// allLeads gives each curve's, and counts the values at which any curve has a mean.
func (r *Report) allLeads(v *view, m measure) (leads []lead, measured int) {
	for _, c := range v.curves {
		leads = append(leads, lead{curve: c})
	}
	for _, value := range v.values {
		var rows []Row
		var owners, winners []int
		for i, c := range v.curves {
			if row, found := c.at(value); found && m.of(row).mean != nil {
				rows, owners = append(rows, row), append(owners, i)
			}
		}
		if rows == nil {
			continue
		}
		measured++
		best, _ := r.extremes(m, rows)
		for i, row := range rows {
			if tied(m, row, best) {
				winners = append(winners, owners[i])
				leads[owners[i]].values = append(leads[owners[i]].values, value)
			}
		}
		if len(winners) == 1 {
			leads[winners[0]].outright++
		}
	}
	return leads, measured
}

// leads covers all values with few curves, each time taking the one that leads at most of the rest.
func (r *Report) leads(v *view, m measure) (cover []lead) {
	all, _ := r.allLeads(v, m)
	for {
		widest := slices.MaxFunc(all, func(a, b lead) int { return len(a.values) - len(b.values) })
		if len(widest.values) == 0 {
			return cover
		}
		widest.values = slices.Clone(widest.values)
		cover = append(cover, widest)
		taken := map[any]bool{}
		for _, value := range widest.values {
			taken[value] = true
		}
		for i := range all {
			all[i].values = slices.DeleteFunc(all[i].values, func(value any) bool { return taken[value] })
		}
	}
}

func (r *Report) viewsLedBy(name string, views []*view) (n int) {
	for _, v := range views {
		leads, measured := r.allLeads(v, r.ranking(v.rows))
		if measured > 0 && slices.ContainsFunc(leads, func(l lead) bool { return l.curve.name == name && len(l.values) == measured }) {
			n++
		}
	}
	return n
}

// samples gives a curve's rows that have a mean, with their values.
func (v *view) samples(c *curve, m measure) (rows []Row, values []any) {
	for _, value := range v.values {
		if row, found := c.rows[value]; found && m.of(row).mean != nil {
			rows, values = append(rows, row), append(values, value)
		}
	}
	return rows, values
}

// dominance is for a policy that no other beats at any value.
func (r *Report) dominance(v *view, m measure, l lead) string {
	claim := "does best"
	if l.outright < len(l.values) {
		claim = "is best or tied"
	}
	rows, values := v.samples(l.curve, m)
	best, worst := r.extremes(m, rows)
	first, last := rows[0], rows[len(rows)-1]
	show := func(row Row) string { return m.mean(m.of(row)) }
	low, high := worst, best
	if r.study.Minimize {
		low, high = best, worst
	}
	course := fmt.Sprintf("lies between %s and %s", show(low), show(high))
	switch ends := []string{show(first), show(last)}; {
	case show(best) == show(worst):
		course = "stays at " + show(best)
	case v.numeric && slices.Contains(ends, show(best)) && slices.Contains(ends, show(worst)):
		course = fmt.Sprintf("goes from %s at %v to %s at %v", show(first), values[0], show(last), values[len(values)-1])
	}
	return fmt.Sprintf("%s %s at every value of %s: its %s %s.", l.curve.name, claim, v.name, m.subject, course)
}

// handOver is for a sweep in which every policy is beaten somewhere.
func handOver(v *view, leads []lead) string {
	var parts []string
	for i, l := range leads {
		var values []string
		for _, value := range l.values {
			values = append(values, fmt.Sprint(value))
		}
		claim := ""
		if i == 0 {
			claim = " is best or tied"
		}
		parts = append(parts, fmt.Sprintf("%s%s at %s", l.curve.name, claim, shortList(values)))
	}
	return fmt.Sprintf("no policy is best at every value of %s: %s.", v.name, strings.Join(parts, "; "))
}

// effect says what a dimension does to one policy: of those that it changes, the one that gets furthest.
func (r *Report) effect(v *view, m measure) string {
	var name string
	var best, worst Row
	var changes bool
	var bestAt, worstAt any
	for _, c := range v.curves {
		rows, values := v.samples(c, m)
		if rows == nil {
			continue
		}
		top, bottom := r.extremes(m, rows)
		varies := *m.of(top).mean != *m.of(bottom).mean
		if name != "" && (changes && !varies || changes == varies && !r.better(*m.of(top).mean, *m.of(best).mean)) {
			continue
		}
		at := func(of Row) any {
			return values[slices.IndexFunc(rows, func(row Row) bool { return row.Point == of.Point && row.Policy == of.Policy })]
		}
		name, best, worst, changes = c.name, top, bottom, varies
		bestAt, worstAt = at(top), at(bottom)
	}
	switch {
	case name == "":
		return r.rank(m, slices.DeleteFunc(slices.Clone(v.rows), func(row Row) bool { return m.of(row).mean == nil }))
	case !changes:
		return fmt.Sprintf("%s %s at every value of %s.", name, r.achieves(m, best), v.name)
	case overlap(m.of(best), m.of(worst)):
		return fmt.Sprintf("%s %s at best, and %s at worst, but the intervals overlap at those values of %s.", name, r.achieves(m, best), m.mean(m.of(worst)), v.name)
	}
	return fmt.Sprintf("%s has its best %s at %s = %v, where it %s, and its worst, %s, at %v.", name, m.noun, v.name, bestAt, r.achieves(m, best), m.mean(m.of(worst)), worstAt)
}
