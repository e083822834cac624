package experiments

import (
	"fmt"
	"math"
	"slices"

	"github.com/hindsight/hindsight/metrics"
)

// measured is the claim's measure of a policy, before it is divided.
func (c *claim) measured(r *Result, point int, policy string) (metrics.Estimate, error) {
	row, index, err := r.find(point, policy)
	if err != nil {
		return metrics.Estimate{}, err
	}
	if c.isGap() {
		return c.gap(r, row, index)
	}
	e := estimate(c.measure, r, row, index)
	if c.plus != "" { // the sum of two errors bounds that of the sum
		more := estimate(c.plus, r, row, index)
		e = metrics.Estimate{Value: e.Value + more.Value, StdErr: e.StdErr + more.StdErr}
	}
	return e, nil
}

func (c *claim) isGap() bool { return c.minusPolicy != "" || c.minusPoint >= 0 }

func (c *claim) divisor(r *Result, row Row, policy int) float64 {
	if c.per == nil {
		return 1
	}
	if number, isNumber := c.per.Number(); isNumber {
		return number
	}
	return estimate(c.per.String(), r, row, policy).Value
}

func (r *Result) find(point int, policy string) (row Row, index int, err error) {
	first := slices.IndexFunc(r.Rows, func(row Row) bool { return row.Point == point })
	at := slices.IndexFunc(r.Rows, func(row Row) bool { return row.Point == point && row.Policy == policy })
	if at < 0 {
		return row, 0, fmt.Errorf("the study has no policy %q at point %d", policy, point)
	}
	return r.Rows[at], at - first, nil
}

// estimate is NaN where the measure is unknown or undefined.
func estimate(measure string, r *Result, row Row, policy int) metrics.Estimate {
	t := r.tallies[row.Point]
	switch {
	case measure == "ratio":
		return t.Ratio(policy)
	case measure == "value":
		return t.Value(policy)
	case measure == "regret":
		return t.Regret(policy)
	case measure == "benchmark":
		return metrics.Estimate{Value: row.Benchmark}
	case measure == "value_sd":
		sd := t.Value(policy).StdErr * math.Sqrt(float64(row.Replications))
		return metrics.Estimate{Value: sd, StdErr: sd / math.Sqrt(float64(2*(row.Replications-1)))}
	case measure == "worst_ratio" && row.WorstRatio != nil:
		return metrics.Estimate{Value: *row.WorstRatio}
	case measure == "ratio_sd" && row.RatioSD != nil:
		n := min(row.Replications, metrics.SampleSize)
		return metrics.Estimate{Value: *row.RatioSD, StdErr: *row.RatioSD / math.Sqrt(float64(2*(n-1)))}
	}
	if i := slices.IndexFunc(row.Figures, func(f Field) bool { return f.Name == measure }); i >= 0 {
		return t.Figure(policy, i)
	}
	return metrics.Estimate{Value: math.NaN()}
}

// gap uses the paired runs where it can. Otherwise it treats the two as independent.
func (c *claim) gap(r *Result, row Row, policy int) (metrics.Estimate, error) {
	point, name := row.Point, row.Policy
	if c.minusPoint >= 0 {
		point = c.minusPoint
	}
	if c.minusPolicy != "" {
		name = c.minusPolicy
	}
	otherRow, other, err := r.find(point, name)
	switch {
	case err != nil:
		return metrics.Estimate{}, err
	case point == row.Point && c.measure == "ratio":
		return r.tallies[point].RatioGap(policy, other), nil
	case point == row.Point && c.measure == "value":
		return r.tallies[point].ValueGap(policy, other), nil
	}
	a, b := estimate(c.measure, r, row, policy), estimate(c.measure, r, otherRow, other)
	return metrics.Estimate{Value: a.Value - b.Value, StdErr: math.Hypot(a.StdErr, b.StdErr)}, nil
}
