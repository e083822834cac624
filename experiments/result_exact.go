package experiments

import (
	"math"
	"slices"
	"strings"

	"github.com/hindsight/hindsight/metrics"
)

// markExact says whether a row is an expectation, and gives one of an exact study its fractions.
func (t *tallies) markExact(row *Row, policy int) {
	described, tally := &t.study.Points[row.Point], t.points[row.Point]
	if described.Deterministic == nil { // the first release did not say which policies are random
		return
	}
	fixed := func(label string) bool { return slices.Contains(described.Deterministic, label) }
	// In the replay of an adversary, the sequences are as random as the policy that they were made against.
	row.Exact = new(described.Exact || fixed(row.Policy) && (t.study.ArrivalsOf == "" || fixed(t.study.ArrivalsOf)))
	row.Expectation = tally.Expectation(policy)
	if row.Expectation == nil {
		return
	}
	row.WorstRatio, row.WorstReplication = nil, nil // its one run is a mean
	if row.Ratio != nil || !tally.HasBenchmark() {
		row.TiedWithBest = new(equalsBest(tally, policy))
	}
}

// equalsBest allows for the rounding of sums over different cases.
func equalsBest(tally *metrics.Tally, policy int) bool {
	score := tally.Value(policy)
	if tally.HasBenchmark() {
		score = tally.Ratio(policy)
	}
	return math.Abs(tally.Gap(policy, tally.Best()).Value) <= 1e-14*math.Abs(score.Value)
}

// expectation is the zero Expectation for a row of an ordinary study.
func (r Row) expectation() metrics.Expectation {
	if r.Expectation == nil {
		return metrics.Expectation{}
	}
	return *r.Expectation
}

// nullIfZero gives nil for "" and for 0.
func nullIfZero[T comparable](v T) *T {
	var zero T
	if v == zero {
		return nil
	}
	return &v
}

// longestFraction is the most characters that the printed table gives to one.
const longestFraction = 32

// shownFraction stands beside a number in the table. A whole number needs none.
func shownFraction(fraction string) string {
	switch {
	case !strings.Contains(fraction, "/"):
		return ""
	case len(fraction) > longestFraction:
		return "(long: see --json)"
	}
	return "= " + fraction
}
