package experiments

import (
	"bytes"
	"fmt"
	"slices"
	"testing"

	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
)

// quickReplications lists the built-in studies that take seconds each. Here they run so many
// replications, and behind the integration tag all of their own.
var quickReplications = map[string]int{
	"assignment-bids": 100, "assignment-updates": 800, "dynamic-pricing": 10, "early-and-late": 10, "fleet": 10, "four-cycles": 400,
	"known-distribution": 100, "known-distribution-rates": 100, "known-distribution-weights": 100,
	"learning-dear-stock": 10, "learning-late-arrivals": 5, "learning-prices": 8, "learning-tied-fares": 5, "rewards-balance": 400,
}

func checkClaims(t *testing.T, names []string) {
	verdicts, err := Reproduce(t.Context(), names, nil)
	succeed(t, err)
	for _, v := range verdicts {
		if !v.Pass {
			t.Errorf("%+v", v)
		}
	}
}

func TestClaimsOfTheQuickStudiesHold(t *testing.T) {
	if testing.Short() {
		t.Skip("it runs most built-in studies")
	}
	checkClaims(t, slices.DeleteFunc(studyNames(), func(name string) bool { return quickReplications[name] > 0 }))
}

// With fewer replications the standard errors are wider, so a rival need not fail.
func TestClaimsOfTheSlowStudiesHoldOnFewerReplications(t *testing.T) {
	if testing.Short() {
		t.Skip("it runs the slowest built-in studies")
	}
	for name, replications := range quickReplications {
		t.Run(name, func(t *testing.T) {
			text, err := studyFiles.ReadFile("studies/" + name + ".toml")
			succeed(t, err)
			if name == "known-distribution" || name == "known-distribution-weights" { // their time goes into the plans
				text = bytes.ReplaceAll(text, []byte("n = 400"), []byte("n = 160"))
			}
			s, claims, err := parseScenario(text, name, input.BuiltInDir)
			succeed(t, err)
			s.Set("replications", fmt.Sprint(replications))
			result, err := Run(t.Context(), s, Options{})
			succeed(t, err)
			for _, claim := range claims {
				v, err := judge(config.Read(claim, "claims"), result)
				if err != nil || v.margin() < 0 {
					t.Errorf("%+v, %v", v, err)
				}
			}
		})
	}
}
