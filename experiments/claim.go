package experiments

import (
	"fmt"
	"math"
	"slices"

	"github.com/hindsight/hindsight/internal/config"
	"github.com/hindsight/hindsight/metrics"
)

// A claim is one table of a study's [[claims]]. CONTRIBUTING.md describes its keys.
type claim struct {
	Verdict
	policies []*config.Node
	points   []float64
	measure  string
	plus     string         // another measure to add, or ""
	per      *config.Node   // a number, a measure, or nil
	expected []*config.Node // a number for all points or for each, or "guarantee"

	// With either of these, the measure is the gap to that policy or point.
	minusPolicy string
	minusPoint  int
}

func readClaim(s *config.Section) (*claim, error) {
	c := &claim{
		Verdict:  Verdict{Claim: s.String("text", ""), Source: s.String("source", ""), Allowance: s.Float("allowance", 0, config.NonNegative)},
		policies: s.List("policy"), points: s.Floats("point", config.Whole),
		measure: s.String("measure", "ratio"), plus: s.String("plus", ""), per: s.Node("per"),
		minusPolicy: s.String("minus_policy", ""), minusPoint: s.Int("minus_point", -1, 0, maxPoints),
	}
	for _, r := range [][2]string{{"equals", "="}, {"at_least", ">="}, {"at_most", "<="}} {
		if list := s.List(r[0]); list != nil {
			c.Relation, c.expected = r[1], list
		}
	}
	if c.Claim == "" || c.Source == "" || c.expected == nil || c.policies == nil {
		s.Fail("", "a claim needs text, source, policy, and one of equals, at_least and at_most")
	}
	return c, s.Close()
}

func judge(s *config.Section, r *Result) (Verdict, error) {
	c, err := readClaim(s)
	if err != nil {
		return Verdict{}, err
	}
	if c.points == nil {
		for point := range r.tallies {
			c.points = append(c.points, float64(point))
		}
	}
	worst, margin := c.Verdict, math.Inf(1)
	for i, point := range c.points {
		for _, policy := range c.policies {
			v, err := c.at(r, int(point), policy.String(), c.expected[min(i, len(c.expected)-1)])
			if err != nil {
				return v, s.Errorf("", "%q: %w", c.Claim, err)
			}
			if m := v.margin(); m < margin {
				worst, margin = v, m
			}
		}
	}
	worst.Pass = margin >= 0
	return worst, nil
}

// margin is how much further the measure could miss before the claim fails.
func (v Verdict) margin() float64 {
	miss := v.Measured - v.Expected
	switch v.Relation {
	case "=":
		miss = math.Abs(miss)
	case ">=":
		miss = -miss
	}
	const rounding = 1e-9
	return 4*v.StdErr + v.Allowance + rounding - miss
}

func (c *claim) at(r *Result, point int, policy string, expected *config.Node) (Verdict, error) {
	v := c.Verdict
	row, index, err := r.find(point, policy)
	if err != nil {
		return v, err
	}
	e, per := estimate(c.measure, r, row, index), 1.0
	if c.plus != "" { // the sum of two errors bounds that of the sum
		more := estimate(c.plus, r, row, index)
		e = metrics.Estimate{Value: e.Value + more.Value, StdErr: e.StdErr + more.StdErr}
	}
	if c.per != nil {
		var isNumber bool
		if per, isNumber = c.per.Number(); !isNumber {
			per = estimate(c.per.String(), r, row, index).Value
		}
	}
	if c.minusPolicy != "" || c.minusPoint >= 0 {
		if e, err = c.gap(r, row, index); err != nil {
			return v, err
		}
	}
	if v.Measured = e.Value / per; row.Replications > 1 {
		v.StdErr = e.StdErr / per
	}
	var ok bool
	if v.Expected, ok = expected.Number(); expected.String() == "guarantee" && row.Guarantee != nil {
		v.Expected, ok = *row.Guarantee, true
	}
	if !ok || math.IsNaN(v.Measured+v.StdErr) {
		return v, fmt.Errorf("policy %q has no %s or no %s at point %d", policy, c.measure, expected, point)
	}
	return v, nil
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
