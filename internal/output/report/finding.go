package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hindsight/hindsight/internal/output/chart"
)

// A finding is the study's answer in one sentence, with the plot that shows it.
type finding struct {
	sentence string
	// more says what the sentence leaves out, or is "".
	more string
	plot *plot
}

// list joins names as a sentence does.
func list(names []string) string {
	if len(names) < 2 {
		return strings.Join(names, "")
	}
	return strings.Join(names[:len(names)-1], ", ") + " and " + names[len(names)-1]
}

// shortList counts the names past the first few.
func shortList(names []string) string {
	if len(names) > 4 {
		return list(append(slices.Clone(names[:3]), fmt.Sprintf("%d more", len(names)-3)))
	}
	return list(names)
}

// agreeing gives the word that agrees with a list of names.
func agreeing(names []string, singular, plural string) string {
	if len(names) == 1 {
		return singular
	}
	return plural
}

// achieves is a row's score as the predicate of a sentence, such as "gets 0.6321 of the optimum".
func (r *Report) achieves(m measure, row Row) string {
	mean := m.mean(m.of(row))
	switch {
	case !m.isRatio:
		return fmt.Sprintf("has a mean %s of %s", m.noun, mean)
	case r.study.Minimize:
		return fmt.Sprintf("costs %s times %s", mean, benchmarkName(row.BenchmarkKind))
	}
	return fmt.Sprintf("gets %s of %s", mean, benchmarkName(row.BenchmarkKind))
}

// extremes gives the best and the worst of some rows, all of which have a mean.
func (r *Report) extremes(m measure, rows []Row) (best, worst Row) {
	best, worst = rows[0], rows[0]
	for _, row := range rows {
		if r.better(*m.of(row).mean, *m.of(best).mean) {
			best = row
		}
		if r.better(*m.of(worst).mean, *m.of(row).mean) {
			worst = row
		}
	}
	return best, worst
}

// tied reports whether the runs cannot tell a row from the best. Within a point, that is the table's
// paired test. Rows of two points are not paired, so they tie if their intervals overlap.
func tied(m measure, row, best Row) bool {
	a, b := m.of(row), m.of(best)
	isTied := func(row Row) bool { return row.TiedWithBest != nil && *row.TiedWithBest }
	switch {
	case *a.mean == *b.mean:
		return true
	case row.Point == best.Point && isTied(best):
		return isTied(row)
	}
	return overlap(a, b)
}

func overlap(a, b score) bool {
	x, y := a.span(), b.span()
	return x.Low <= y.High && y.Low <= x.High
}

func (s score) span() (span chart.Span) {
	span.Add(*s.mean)
	if s.hasInterval() {
		span.Add(*s.low, *s.high)
	}
	return span
}

// opening warns of what would otherwise be read as more than it is.
func (r *Report) opening(rows []Row) string {
	switch {
	case r.summary.Worst != nil:
		return "On the worst instance that the search found, "
	case slices.ContainsFunc(rows, func(row Row) bool { return row.Replications == 1 && !row.Exact }):
		return "In a single run, "
	}
	return ""
}

// findAtOnePoint is for a study with nothing to draw curves over. If it sweeps lists of policies, it compares them all.
func (r *Report) findAtOnePoint() finding {
	m := r.ranking(r.summary.Rows)
	var rows []Row
	var labels []string
	for _, row := range r.summary.Rows {
		if m.of(row).mean != nil && !slices.Contains(labels, row.Policy) {
			rows, labels = append(rows, row), append(labels, row.Policy)
		}
	}
	if rows == nil {
		return finding{sentence: "The benchmark is 0, so there are no ratios."}
	}
	var styled []styledRow
	for i, style := range r.styles(labels) {
		if i < maxRows {
			styled = append(styled, styledRow{rows[i], style})
		}
	}
	c := &plot{Chart: chart.Chart{Title: capitalised(m.noun) + " of each policy"}}
	return finding{sentence: r.opening(rows) + r.rank(m, rows), plot: c.drawMeans(m, styled)}
}

// rank names the best of some policies, any that tie with it, and the worst.
func (r *Report) rank(m measure, rows []Row) string {
	best, worst := r.extremes(m, rows)
	result := r.achieves(m, best)
	if interval := m.interval(m.of(best)); interval != "" {
		result += " (95% interval " + interval + ")"
	}
	var equal, unclear, last []string
	for _, row := range rows {
		if *m.of(row).mean == *m.of(worst).mean {
			last = append(last, row.Policy)
		}
		if *m.of(row).mean == *m.of(best).mean {
			equal = append(equal, row.Policy)
		} else if tied(m, row, best) {
			unclear = append(unclear, row.Policy)
		}
	}
	var sentence string
	switch {
	case len(rows) == 1:
		return fmt.Sprintf("%s %s.", best.Policy, result)
	case len(equal) == len(rows):
		return fmt.Sprintf("%s do equally well: each %s.", shortList(equal), result)
	case len(equal) > 1:
		sentence = fmt.Sprintf("%s do best: each %s", shortList(equal), result)
	default:
		sentence = fmt.Sprintf("%s does best: it %s", best.Policy, result)
	}
	if unclear != nil {
		sentence += fmt.Sprintf(", though the runs cannot tell %s from the best", shortList(unclear))
	}
	if !tied(m, worst, best) {
		sentence += fmt.Sprintf("; %s %s last, with %s", shortList(last), agreeing(last, "comes", "come"), m.mean(m.of(worst)))
	}
	return sentence + "."
}
