package experiments

import (
	"context"
	"fmt"
	"slices"

	"github.com/hindsight/hindsight/internal/input/config"
)

// A Verdict is a claim from a paper, set against what a built-in study measures.
type Verdict struct {
	Study  string `json:"study"`
	Claim  string `json:"claim"`
	Source string `json:"source"`
	// About is "policy", "every-policy" for an adversary's lower bound, or "benchmark".
	About string `json:"about"`
	// The claim is that Measured is "=", ">=" or "<=" to Expected. If it covers several
	// policies or points, these are of the one that comes closest to failing.
	Policy   string  `json:"policy"`
	Measured float64 `json:"measured"`
	Relation string  `json:"relation"`
	Expected float64 `json:"expected"`
	StdErr   float64 `json:"standard_error"`
	// Allowance is for the study's finite size, where the claim is about a limit.
	Allowance float64 `json:"allowance"`
	// Pass is false if the claim is missed by more than 4 standard errors plus the
	// allowance, or if a rival passes it too.
	Pass bool `json:"pass"`

	// Rivals lists the policies that must fail the claim, parted by ", ". It is no slice,
	// so that verdicts can be compared with ==.
	Rivals string `json:"rivals"`
	// Rival is the one of them that comes closest to passing.
	// Its figures are of the point where it does worst, and nil without a rival.
	Rival         string   `json:"rival"`
	RivalMeasured *float64 `json:"rival_measured"`
	RivalExpected *float64 `json:"rival_expected"`
	RivalStdErr   *float64 `json:"rival_standard_error"`
	RivalPass     bool     `json:"rival_pass"`
	// Weak says why a claim about a policy has no rival.
	Weak string `json:"weak"`
}

// Reproduce runs the named built-in studies, or all of them, and judges their claims. It
// stores nothing. If each is not nil, it gets every verdict as soon as that is known.
func Reproduce(ctx context.Context, names []string, each func(Verdict)) ([]Verdict, error) {
	for _, name := range names {
		if !slices.Contains(studyNames(), name) {
			return nil, badInput(config.Unknown("built-in study", name, studyNames()))
		}
	}
	if len(names) == 0 {
		names = studyNames()
	}
	verdicts := []Verdict{}
	for _, name := range names {
		scenario, claims, err := builtIn(name)
		if err != nil {
			return verdicts, err
		}
		result, err := Run(ctx, scenario, Options{})
		if err != nil {
			return verdicts, fmt.Errorf("%s: %w", name, err)
		}
		for _, node := range claims {
			v, err := judge(config.Read(node, "claims"), result)
			if err != nil {
				return verdicts, err
			}
			v.Study = name
			verdicts = append(verdicts, v)
			if each != nil {
				each(v)
			}
		}
	}
	return verdicts, nil
}
