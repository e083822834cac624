package guided_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/internal/testkit/trials"
)

const guidedPolicies = "jaillet-lu,jaillet-lu-weighted,jaillet-lu-general,feldman,bahmani-kapralov,manshadi,correlated,top-half,swor,poisson-ocs,regularized-greedy"

// The other two graphs take longer, and are behind the integration tag.
func TestPublishedMatchingRatios(t *testing.T) {
	if testing.Short() {
		t.Skip("it samples many optima")
	}
	checkPublishedRatios(t, "socfb-Caltech36")
}

// The table is that of Huang, Lee, Lu and Shu, "Online Matching Meets Sampling Without Replacement".
func checkPublishedRatios(t *testing.T, graph string) {
	column := slices.Index([]string{"socfb-Caltech36", "bio-CE-GN", "econ-beause"}, graph)
	published := map[string][3]float64{
		"ranking": {.859, .934, .936}, "min-degree": {.879, .948, .952}, "balance-swor": {.874, .943, .943}, "balance-ocs": {.871, .942, .942},
		"regularized-greedy": {.928, .984, .962}, "swor": {.929, .958, .959}, "poisson-ocs": {.929, .957, .958}, "top-half": {.800, .817, .810},
		"correlated": {.785, .809, .780}, "manshadi": {.786, .809, .780}, "jaillet-lu": {.795, .798, .768}, "jaillet-lu-general": {.773, .789, .763},
		"bahmani-kapralov": {.772, .773, .746}, "feldman": {.766, .771, .742},
	}
	study := trials.Open(t, "problem=matching", "arrivals.process=iid", "instance.edges="+testkit.Shared(t, "data/graphs/"+graph+".txt"),
		"policies=ranking,min-degree,balance-swor,balance-ocs,"+strings.Replace(guidedPolicies, "jaillet-lu-weighted,", "", 1))
	for _, row := range study.Tally(t, 400).Summaries() {
		want, needsNoPlan := published[row.Policy][column], !strings.Contains(guidedPolicies, row.Policy)
		t.Logf("%s %s %.3f %+.3f", graph, row.Policy, *row.Ratio, *row.Ratio-want)
		if *row.Ratio < want-0.01 || needsNoPlan && (*row.RatioLow > want+0.002 || *row.RatioHigh < want-0.002) {
			t.Errorf("%s on %s: %v, but %v is published", row.Policy, graph, *row.Ratio, want)
		}
	}
}

// plannedByLP are the policies that solve a limited flow.
const plannedByLP = "brubach,lu-conjecture,correlated:plan=natural,top-half:plan=natural,swor:plan=natural,regularized-greedy:plan=natural"

func TestGuaranteesHoldWithRatesAndCapacitiesAndAFallbackDoesNoHarm(t *testing.T) {
	const labels = guidedPolicies + "," + plannedByLP
	withFallback := strings.ReplaceAll(labels+",", ",", ":fallback=true,")
	for _, process := range []string{"iid", "poisson"} {
		study := trials.Open(t, "problem=matching", "policies="+labels+","+withFallback, "arrivals.process="+process,
			`instance={capacity=3, count=2, family={name="erdos-renyi", n=60, nodes=40, degree=3}}`)
		rows := study.Tally(t, 200).Summaries()
		plain := len(rows) / 2
		for i, row := range rows {
			if row.Guarantee != nil && *row.RatioHigh < *row.Guarantee {
				t.Errorf("%s, %s: the ratio %v is below the guarantee %v", process, row.Policy, *row.Ratio, *row.Guarantee)
			}
			if i >= plain && *row.RatioHigh < *rows[i-plain].RatioLow {
				t.Errorf("%s, %s: the ratio %v is below %v without a fallback", process, row.Policy, *row.Ratio, *rows[i-plain].Ratio)
			}
		}
	}
}

func TestGuidedPoliciesDoNotAllocate(t *testing.T) {
	trials.Open(t, "problem=matching", "policies=balance-ocs,swor:fallback=true,"+guidedPolicies+","+plannedByLP, "instance.family=zipf", "arrivals.process=iid").DoesNotAllocate(t)
}

func TestPlanOnYesterdayAndRunOnToday(t *testing.T) {
	base := []string{
		"problem=matching",
		"instance.edges=" + testkit.File(t, "edges", "type,node\na,x\nb,y\n"),
		"arrivals.file=" + testkit.File(t, "today", "a\nb\n"),
	}
	for _, forecast := range []string{
		"arrivals.history=" + testkit.File(t, "past", "a\na\ngone\n"),
		"instance.types=" + testkit.File(t, "types", "type,rate\na,2\nb,0\n"),
	} {
		rows := trials.Open(t, append(base, "policies=swor,swor:fallback=true,jaillet-lu", forecast)...).Tally(t, 1000).Summaries()
		if rows[0].Value != 1 || rows[1].Value != 2 || rows[2].Value == 0 || rows[0].Guarantee != nil {
			t.Errorf("%s: %+v", forecast, rows)
		}
	}
	trials.Refused(t, "it needs the expected arrivals", append(base, "policies=swor")...)
	trials.Refused(t, "jaillet-lu-general takes any", append(base, "policies=jaillet-lu", "arrivals.process=iid", "arrivals.count=3")...)
}
