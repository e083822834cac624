package experiments

import (
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit"
)

const guidedPolicies = "jaillet-lu,jaillet-lu-weighted,jaillet-lu-general,feldman,bahmani-kapralov,manshadi,correlated,top-half,swor,poisson-ocs,regularized-greedy"

// The table is that of Huang, Lee, Lu and Shu, "Online Matching Meets Sampling Without Replacement".
func TestPublishedMatchingRatios(t *testing.T) {
	if testing.Short() {
		t.Skip("it samples many optima")
	}
	published := map[string][3]float64{
		"ranking": {.859, .934, .936}, "min-degree": {.879, .948, .952}, "balance-swor": {.874, .943, .943}, "balance-ocs": {.871, .942, .942},
		"regularized-greedy": {.928, .984, .962}, "swor": {.929, .958, .959}, "poisson-ocs": {.929, .957, .958}, "top-half": {.800, .817, .810},
		"correlated": {.785, .809, .780}, "manshadi": {.786, .809, .780}, "jaillet-lu": {.795, .798, .768}, "jaillet-lu-general": {.773, .789, .763},
		"bahmani-kapralov": {.772, .773, .746}, "feldman": {.766, .771, .742},
	}
	for i, graph := range []string{"socfb-Caltech36", "bio-CE-GN", "econ-beause"} {
		for _, row := range run(t, Options{}, "problem=matching", "arrivals.process=iid", "replications=400", "instance.edges="+testkit.Shared(t, "data/graphs/"+graph+".txt"),
			"policies=ranking,min-degree,balance-swor,balance-ocs,"+strings.Replace(guidedPolicies, "jaillet-lu-weighted,", "", 1)).Rows {
			want, needsNoPlan := published[row.Policy][i], !strings.Contains(guidedPolicies, row.Policy)
			t.Logf("%s %s %.3f %+.3f", graph, row.Policy, *row.Ratio, *row.Ratio-want)
			if *row.Ratio < want-0.01 || needsNoPlan && (*row.RatioLow > want+0.002 || *row.RatioHigh < want-0.002) {
				t.Errorf("%s on %s: %v, but %v is published", row.Policy, graph, *row.Ratio, want)
			}
		}
	}
}

func TestGuidedPoliciesWithRatesCapacitiesAndFallback(t *testing.T) {
	settings := []string{
		"problem=matching", "replications=200", "policies=" + guidedPolicies + "," + strings.ReplaceAll(guidedPolicies+",", ",", ":fallback=true,"),
		`instance={capacity=3, count=2, family={name="erdos-renyi", n=60, nodes=40, degree=3}}`, `sweep.arrivals.process=["iid", "poisson"]`,
	}
	r := run(t, Options{Workers: 1}, settings...)
	for i, row := range r.Rows {
		if row.Guarantee != nil && *row.RatioHigh < *row.Guarantee || i%22 >= 11 && *row.RatioHigh < *r.Rows[i-11].RatioLow {
			t.Error(asJSON(t, row))
		}
	}
	if asJSON(t, r) != asJSON(t, run(t, Options{Workers: 3}, settings...)) {
		t.Error("the sampled matching depends on the workers")
	}
	steady(t, "problem=matching", "policies=balance-ocs,swor:fallback=true,"+guidedPolicies, "instance.family=zipf", "arrivals.process=iid")
}

func TestPlanOnYesterdayAndRunOnToday(t *testing.T) {
	dir := t.TempDir()
	base := []string{"problem=matching", "instance.edges=" + write(t, dir, "e", "type,node", "a,x", "b,y"), "arrivals.file=" + write(t, dir, "today", "a", "b")}
	for _, forecast := range []string{"arrivals.history=" + write(t, dir, "past", "a", "a", "gone"), "instance.types=" + write(t, dir, "t", "type,rate", "a,2", "b,0")} {
		rows := run(t, Options{}, append(base, "policies=swor,swor:fallback=true,jaillet-lu", forecast)...).Rows
		if rows[0].Value != 1 || rows[1].Value != 2 || rows[2].Value == 0 || rows[0].Guarantee != nil {
			t.Errorf("%s: %s", forecast, asJSON(t, rows))
		}
	}
	refused(t, "it needs the expected arrivals", append(base, "policies=swor")...)
	refused(t, "jaillet-lu-general takes any", append(base, "policies=jaillet-lu", "arrivals.process=iid", "arrivals.count=3")...)
}
