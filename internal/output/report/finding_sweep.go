package report

import (
	"cmp"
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
		if len(v.curves) == 1 {
			f.more = r.tellHeadlines(v, v.curves[0]) + f.more
		}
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
	f.sentence = opening + dominance(v, m, leads[0])
	f.more = r.tellHeadlines(v, leads[0].curve) + f.more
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
func dominance(v *view, m measure, l lead) string {
	claim := "does best"
	if l.outright < len(l.values) {
		claim = "is best or tied"
	}
	return fmt.Sprintf("%s %s at every value of %s: its %s %s.", l.curve.name, claim, v.name, m.subject, v.course(l.curve, m))
}

// course says how a curve runs, or is "" if it has no mean.
func (v *view) course(c *curve, m measure) string {
	rows, values := v.samples(c, m)
	if rows == nil {
		return ""
	}
	rising := func(a, b Row) int { return cmp.Compare(*m.of(a).mean, *m.of(b).mean) }
	show := func(row Row) string { return m.mean(m.of(row)) }
	low, high := show(slices.MinFunc(rows, rising)), show(slices.MaxFunc(rows, rising))
	ends := []string{show(rows[0]), show(rows[len(rows)-1])}
	switch {
	case low == high:
		return "stays at " + low
	case v.numeric && slices.Contains(ends, low) && slices.Contains(ends, high):
		return fmt.Sprintf("goes from %s at %v to %s at %v", ends[0], values[0], ends[1], values[len(values)-1])
	}
	return fmt.Sprintf("lies between %s and %s", low, high)
}

// tellHeadlines adds a sentence for each of the problem's main figures, of the policy that the finding is about.
func (r *Report) tellHeadlines(v *view, c *curve) string {
	var sentences strings.Builder
	for i, figure := range r.study.Figures {
		m := r.figure(i)
		if course := v.course(c, m); course != "" && slices.Contains(r.study.Headlines, figure) {
			fmt.Fprintf(&sentences, "Its %s %s. ", m.label, course)
		}
	}
	return sentences.String()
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

// mostAffected picks, of the policies that a dimension changes, the one that gets furthest. It gives nil if none has a mean.
func (r *Report) mostAffected(v *view, m measure) (picked *curve) {
	var pickedVaries bool
	var pickedBest float64
	for _, c := range v.curves {
		rows, _ := v.samples(c, m)
		if rows == nil {
			continue
		}
		best, worst := r.extremes(m, rows)
		top := *m.of(best).mean
		varies := top != *m.of(worst).mean
		if picked == nil || varies && !pickedVaries || varies == pickedVaries && r.better(top, pickedBest) {
			picked, pickedVaries, pickedBest = c, varies, top
		}
	}
	return picked
}

// effect says what a dimension does to one policy.
func (r *Report) effect(v *view, m measure) string {
	c := r.mostAffected(v, m)
	if c == nil {
		return r.rank(m, slices.DeleteFunc(slices.Clone(v.rows), func(row Row) bool { return m.of(row).mean == nil }))
	}
	rows, values := v.samples(c, m)
	best, worst := r.extremes(m, rows)
	var bestAt, worstAt any
	var unclear []string
	for i, row := range rows {
		switch {
		case row.Point == best.Point && row.Policy == best.Policy:
			bestAt = values[i]
		case row.Point == worst.Point && row.Policy == worst.Policy:
			worstAt = values[i]
		case overlap(m.of(row), m.of(best)):
			unclear = append(unclear, fmt.Sprint(values[i]))
		}
	}
	least := m.mean(m.of(worst))
	switch {
	case worstAt == nil:
		return fmt.Sprintf("%s %s at every value of %s.", c.name, r.achieves(m, best), v.name)
	case overlap(m.of(best), m.of(worst)):
		return fmt.Sprintf("%s %s at best, and %s at worst, but the intervals overlap at those values of %s.", c.name, r.achieves(m, best), least, v.name)
	}
	place := fmt.Sprintf("%s = %v", v.name, bestAt)
	if unclear != nil {
		place += fmt.Sprintf(" (or, within the intervals, at %s)", shortList(unclear))
	}
	return fmt.Sprintf("%s does best at %s, where it %s, and worst at %v, with %s.", c.name, place, r.achieves(m, best), worstAt, least)
}
