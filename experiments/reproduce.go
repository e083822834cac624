package experiments

import (
	"context"
	"fmt"
	"slices"

	"github.com/hindsight/hindsight/internal/config"
)

// A Verdict is a claim from a paper, set against what a built-in study measures.
type Verdict struct {
	Study  string `json:"study"`
	Claim  string `json:"claim"`
	Source string `json:"source"`
	// The claim is that Measured is "=", ">=" or "<=" to Expected. If it covers several
	// policies or points, these are of the one that comes closest to failing.
	Measured float64 `json:"measured"`
	Relation string  `json:"relation"`
	Expected float64 `json:"expected"`
	StdErr   float64 `json:"standard_error"`
	// Allowance is for the study's finite size, where the claim is about a limit.
	Allowance float64 `json:"allowance"`
	// Pass is false if the claim is missed by more than 4 standard errors plus the allowance.
	Pass bool `json:"pass"`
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
			if verdicts = append(verdicts, v); each != nil {
				each(v)
			}
		}
	}
	return verdicts, nil
}
