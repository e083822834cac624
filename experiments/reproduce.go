package experiments

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hindsight/hindsight/internal/input/config"
)

// A Verdict is a claim, set against what its study measures.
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

	// Rivals lists the policies that must fail the claim, separated by ", ". It is no slice,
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

// Reproduce runs studies and judges their claims. Each name is a built-in study, or else a scenario's
// file; no names mean all built-in studies. It stores nothing. If each is not nil, it gets every
// verdict as soon as that is known.
func Reproduce(ctx context.Context, names []string, each func(Verdict)) ([]Verdict, error) {
	return ReproduceWith(ctx, names, nil, each)
}

// ReproduceWith is [Reproduce] with policies of your own, which join each study as [Options.Policies] do.
func ReproduceWith(ctx context.Context, names []string, policies []Policy, each func(Verdict)) ([]Verdict, error) {
	if len(names) == 0 && len(policies) > 0 {
		return nil, badInput(errors.New("name the scenario whose claims are about your policies"))
	}
	if len(names) == 0 {
		names = studyNames()
	}
	// All are read first, so that a slip in the last does not cost the runs of the others.
	var studies []claimedStudy
	for _, name := range names {
		study, err := readClaimedStudy(name)
		if err != nil {
			return nil, badInput(err)
		}
		studies = append(studies, study)
	}
	verdicts := []Verdict{}
	for _, study := range studies {
		result, err := Run(ctx, study.scenario, Options{Policies: policies})
		if err != nil {
			return verdicts, study.named(err)
		}
		for _, node := range study.claims {
			v, err := judge(config.Read(node, "claims"), result)
			if err != nil {
				return verdicts, badInput(err)
			}
			v.Study = study.name
			verdicts = append(verdicts, v)
			if each != nil {
				each(v)
			}
		}
	}
	return verdicts, nil
}

// A claimedStudy is a scenario with at least one claim, all of them well formed.
type claimedStudy struct {
	name     string
	scenario *Scenario
	claims   []*config.Node
}

func readClaimedStudy(name string) (claimedStudy, error) {
	load := loadWithClaims
	if slices.Contains(studyNames(), name) {
		load = builtIn
	}
	scenario, claims, err := load(name)
	if err != nil {
		return claimedStudy{}, err
	}
	if len(claims) == 0 {
		return claimedStudy{}, fmt.Errorf("%s has no [[claims]], so there is nothing to check; docs/claims.md shows how to write one", name)
	}
	for _, node := range claims {
		if !node.IsTable() {
			return claimedStudy{}, fmt.Errorf("%s: each claim must be a table, under [[claims]]", name)
		}
		if _, err := readClaim(config.Read(node, "claims")); err != nil {
			return claimedStudy{}, err
		}
	}
	return claimedStudy{name, scenario, claims}, nil
}

// named puts the study's name before an error that does not start with it.
func (s claimedStudy) named(err error) error {
	if strings.HasPrefix(err.Error(), s.name+":") {
		return err
	}
	return fmt.Errorf("%s: %w", s.name, err)
}
