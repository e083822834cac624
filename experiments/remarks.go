package experiments

import (
	"fmt"
	"math"
	"slices"
	"strconv"
)

// warning starts a fact that casts doubt on a figure.
const warning = "warning: "

// remarks say where a point's intervals may mislead, and where more replications would help.
// One about a policy starts with its label, so that Notes can merge it with the others'.
func (t *tallies) remarks(point int) []string {
	if t.points[point].Replications() < 2 {
		return nil
	}
	return slices.Concat(t.unseenRemarks(point), t.outlierRemarks(point), t.precisionRemark(point), t.tieRemarks(point))
}

// unspread lists the policies whose runs could differ, and yet all gave the same ratio.
func (t *tallies) unspread(point int) (labels []string) {
	described := &t.study.Points[point]
	fixedArrivals := described.Process == "adversarial" || described.Process == "replay"
	if described.Deterministic == nil && fixedArrivals && !described.Drawn { // the folder does not say which policies are random
		return nil
	}
	for policy, label := range described.Policies {
		if t.points[point].IntervalWarning(policy).NoSpread && !slices.Contains(described.Deterministic, label) {
			labels = append(labels, label)
		}
	}
	return labels
}

func (t *tallies) unseenRemarks(point int) (lines []string) {
	labels, n := t.unspread(point), t.points[point].Replications()
	score := "ratio"
	if !t.points[point].HasBenchmark() {
		score = "value"
	}
	// n runs miss an outcome of this probability one time in twenty. It is about 3/n.
	rare := -math.Expm1(math.Log(0.05) / float64(n))
	for _, label := range labels {
		lines = append(lines, fmt.Sprintf(
			warning+"%s: all %d runs gave the same %s, so the interval has no width. A rare outcome may not have been seen yet: its chance could be up to 1 in %s",
			label, n, score, twoDigits(1/rare)))
	}
	return lines
}

func (t *tallies) outlierRemarks(point int) (lines []string) {
	tally := t.points[point]
	for policy, label := range t.study.Points[point].Policies {
		if doubt := tally.IntervalWarning(policy); doubt.Outliers > 0 {
			lines = append(lines, fmt.Sprintf(
				warning+"%s: %.0f%% of the variance comes from %d of the %d runs, so the interval may be too narrow. Run more replications",
				label, 100*doubt.Share, doubt.Outliers, tally.Replications()))
		}
	}
	return lines
}

func (t *tallies) precisionRemark(point int) []string {
	described, n := &t.study.Points[point], t.points[point].Replications()
	if described.Precision == 0 || n < described.Replications || t.widest(point) <= described.Precision {
		return nil
	}
	return []string{fmt.Sprintf("after the maximum of %d replications, the half-width is %.2g, not yet %v", n, t.widest(point), described.Precision)}
}

func (t *tallies) tieRemarks(point int) (lines []string) {
	tally, labels := t.points[point], t.study.Points[point].Policies
	best := tally.Best()
	if best < 0 {
		return nil
	}
	for policy, label := range labels {
		gap := tally.Gap(policy, best)
		if short := tally.HalfWidth(gap) / math.Abs(gap.Value); short >= 1 && math.Abs(gap.Value) > 1e-12 {
			// Twice the count at which the interval would just miss 0 gives about 80% power.
			runs := 2 * short * short * float64(tally.Replications())
			lines = append(lines, fmt.Sprintf("%s: if the gap from the best policy is real, showing it would take about %s replications", label, twoDigits(runs)))
		}
	}
	return lines
}

// twoDigits rounds to two significant digits, and groups the thousands, as in 4,900,000.
func twoDigits(v float64) string {
	rounded, _ := strconv.ParseFloat(fmt.Sprintf("%.1e", v), 64)
	text := strconv.FormatFloat(rounded, 'f', -1, 64)
	for i := len(text) - 3; i > 0 && rounded >= 1000; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	return text
}
