package experiments

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hindsight/hindsight/internal/input/config"
)

// A claim is one table of a study's [[claims]]. docs/claims.md describes its keys.
type claim struct {
	Verdict
	policies []string
	rivals   []string // the policies that must fail the claim
	points   []float64
	measure  string         // or "" for the default, which depends on the study
	plus     string         // another measure to add, or ""
	per      *config.Node   // a number, a measure, or nil
	expected []*config.Node // a number for all points or for each, or "guarantee"

	// With either of these, the measure is the gap to that policy or point.
	minusPolicy string
	minusPoint  int
}

func readClaim(s *config.Section) (*claim, error) {
	c := &claim{
		Verdict: Verdict{
			Claim:     s.String("text", ""),
			Source:    s.String("source", ""),
			Allowance: s.Float("allowance", 0, config.NonNegative),
			About:     s.Choice("about", "policy", "policy", "every-policy", "benchmark"),
			Weak:      s.String("weak", ""),
		},
		policies:    claimLabels(s, "policy"),
		rivals:      claimLabels(s, "rival"),
		points:      s.Floats("point", config.Whole),
		measure:     s.String("measure", ""),
		plus:        s.String("plus", ""),
		per:         s.Node("per"),
		minusPolicy: s.String("minus_policy", ""),
		minusPoint:  s.Int("minus_point", -1, 0, maxPoints),
	}
	relations := 0
	for _, r := range [][2]string{{"equals", "="}, {"at_least", ">="}, {"at_most", "<="}} {
		if list := s.List(r[0]); list != nil {
			c.Relation, c.expected = r[1], list
			relations++
		}
	}
	switch {
	case len(c.expected) == 0 || c.policies == nil:
		s.Fail("", "a claim needs policy, and one of equals, at_least and at_most")
	case relations > 1:
		s.Fail("", "a claim takes only one of equals, at_least and at_most; for a range, write two claims")
	case c.plus != "" && c.isGap():
		s.Fail("plus", "cannot be used with minus_policy or minus_point")
	case c.rivals != nil && c.Weak != "":
		s.Fail("weak", "a claim that has a rival is not weak")
	case c.About != "policy" && (c.rivals != nil || c.Weak != ""):
		s.Fail("about", "only a claim about a policy has a rival, or is weak")
	}
	return c, s.Close()
}

func claimLabels(s *config.Section, key string) (labels []string) {
	for _, node := range s.List(key) {
		labels = append(labels, node.String())
	}
	return labels
}

// applyDefaults fills in what depends on the study.
func (c *claim) applyDefaults(r *Result) error {
	if r.hasBenchmark() {
		c.measure = cmp.Or(c.measure, "ratio")
	} else {
		c.measure = cmp.Or(c.measure, "value")
	}
	c.Claim = cmp.Or(c.Claim, c.describe())
	if len(c.points) == 0 {
		for point := range r.tallies {
			c.points = append(c.points, float64(point))
		}
	}
	if len(c.expected) > 1 && len(c.expected) != len(c.points) {
		return fmt.Errorf("it gives %d numbers for %d points", len(c.expected), len(c.points))
	}
	return nil
}

// describe words a claim that has no text, as in "ratio of greedy >= 0.5".
func (c *claim) describe() string {
	words := c.measure
	if c.plus != "" {
		words += " plus " + c.plus
	}
	words += " of " + strings.Join(c.policies, ", ")
	if c.isGap() {
		words += " minus that"
	}
	if c.minusPolicy != "" {
		words += " of " + c.minusPolicy
	}
	if c.minusPoint >= 0 {
		words += fmt.Sprint(" at point ", c.minusPoint)
	}
	if c.per != nil {
		words += ", per " + c.per.String() + ","
	}
	var expected []string
	for _, node := range c.expected {
		expected = append(expected, node.String())
	}
	return words + " " + c.Relation + " " + strings.Join(expected, ", ")
}

// judge passes a claim if each of its policies meets it, and each rival fails it in the place of each policy.
func judge(s *config.Section, r *Result) (Verdict, error) {
	c, err := readClaim(s)
	if err != nil {
		return Verdict{}, err
	}
	if err := c.applyDefaults(r); err != nil {
		return Verdict{}, s.Errorf("", "%q: %w", c.Claim, err)
	}
	var own, rivals []Verdict
	for _, policy := range c.policies {
		for i, player := range append([]string{policy}, c.rivals...) {
			v, err := c.atWorstPoint(r, policy, player)
			if err != nil {
				return v, s.Errorf("", "%q: %w", c.Claim, err)
			}
			if i == 0 {
				own = append(own, v)
			} else {
				rivals = append(rivals, v)
			}
		}
	}
	v := slices.MinFunc(own, byMargin)
	v.Pass = v.margin() >= 0
	if rivals != nil {
		best := slices.MaxFunc(rivals, byMargin)
		v.Rivals = strings.Join(c.rivals, ", ")
		v.Rival = best.Policy
		v.RivalMeasured = &best.Measured
		v.RivalExpected = &best.Expected
		v.RivalStdErr = &best.StdErr
		v.RivalPass = best.margin() >= 0
		v.Pass = v.Pass && !v.RivalPass
	}
	return v, nil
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

func byMargin(a, b Verdict) int { return cmp.Compare(a.margin(), b.margin()) }

// atWorstPoint measures player, which is the claim's policy or a rival in its place, at
// the point where it comes closest to failing, or fails by most.
func (c *claim) atWorstPoint(r *Result, policy, player string) (Verdict, error) {
	var verdicts []Verdict
	for i, point := range c.points {
		v, err := c.at(r, int(point), policy, player, c.expected[min(i, len(c.expected)-1)])
		if err != nil {
			return v, err
		}
		verdicts = append(verdicts, v)
	}
	return slices.MinFunc(verdicts, byMargin), nil
}

// at measures player at one point. The guarantee and the divisor are always those of
// policy, so that a rival is held to the same standard.
func (c *claim) at(r *Result, point int, policy, player string, expected *config.Node) (Verdict, error) {
	v := c.Verdict
	v.Policy = player
	row, index, err := r.find(point, policy)
	if err != nil {
		return v, err
	}
	e, err := c.measured(r, point, player)
	if err != nil {
		return v, err
	}
	if player != policy && c.isGap() {
		// A rival's gap may have little error, and its gap to itself has none. It gets at
		// least the policy's, so that it passes if the study cannot tell a gain from none.
		own, err := c.measured(r, point, policy)
		if err != nil {
			return v, err
		}
		e.StdErr = max(e.StdErr, own.StdErr)
	}
	per := c.divisor(r, row, index)
	if per == 0 || math.IsNaN(per) {
		return v, fmt.Errorf("per = %s is 0 or unknown for policy %q at point %d", c.per, policy, point)
	}
	v.Measured = e.Value / per
	if row.Replications > 1 {
		v.StdErr = e.StdErr / math.Abs(per)
	}
	var known bool
	v.Expected, known = expected.Number()
	if expected.String() == "guarantee" && row.Guarantee != nil {
		v.Expected, known = *row.Guarantee, true
	}
	switch {
	case !known:
		return v, fmt.Errorf("policy %q has no %s at point %d", policy, expected, point)
	case math.IsNaN(v.Measured+v.StdErr) || math.IsInf(v.Measured, 0):
		return v, fmt.Errorf("policy %q has no %s at point %d", player, c.measure, point)
	}
	return v, nil
}
