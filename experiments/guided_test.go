package experiments

import (
	"strings"
	"testing"
)

func TestGuidedPoliciesDoNotDependOnTheWorkers(t *testing.T) {
	const policies = "jaillet-lu,jaillet-lu-weighted,jaillet-lu-general,feldman,bahmani-kapralov,manshadi,correlated,top-half,swor,poisson-ocs,regularized-greedy"
	settings := []string{
		"problem=matching", "replications=200", "policies=" + policies + "," + strings.ReplaceAll(policies+",", ",", ":fallback=true,"),
		`instance={capacity=3, count=2, family={name="erdos-renyi", n=60, nodes=40, degree=3}}`, `sweep.arrivals.process=["iid", "poisson"]`,
	}
	if asJSON(t, run(t, Options{Workers: 1}, settings...)) != asJSON(t, run(t, Options{Workers: 3}, settings...)) {
		t.Error("the sampled matching depends on the workers")
	}
}
