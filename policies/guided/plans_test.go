package guided_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/hindsight/hindsight/experiments"
	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/internal/testkit/trials"
)

// rowsOf runs a matching scenario.
func rowsOf(t *testing.T, settings map[string]string) []experiments.Row {
	t.Helper()
	s := new(experiments.Scenario)
	s.Set("problem", "matching")
	for key, value := range settings {
		s.Set(key, value)
	}
	r, err := experiments.Run(t.Context(), s, experiments.Options{Workers: 1})
	if err != nil {
		t.Fatal(err)
	}
	return r.Rows
}

func figureLP(row experiments.Row) float64 { return row.Figures[0].Value.(float64) }

func TestTheFigureLPOnTriangles(t *testing.T) {
	const natural = "manshadi:plan=natural,correlated:plan=natural,top-half:plan=natural,swor:plan=natural:fallback=true,poisson-ocs:plan=natural,regularized-greedy:plan=natural"
	for _, c := range []struct {
		policies, process string
		n                 int
		want              float64
	}{
		{natural, "poisson", 3, 2.446998},
		{natural, "poisson", 5, 4.421945},
		{natural, "iid", 3, 19.0/27 + 26.0/27 + 1}, // each node is at its limit; the mean optimum is 23/9
		{"brubach", "poisson", 3, 2.496785},
		{"brubach", "iid", 5, 4.496785},
		{"swor:samples=10", "poisson", 3, math.NaN()},
	} {
		for _, row := range rowsOf(t, map[string]string{
			"policies": c.policies, "arrivals.process": c.process, "replications": "2",
			"instance.family": fmt.Sprintf(`{name="upper-triangular", n=%d}`, c.n),
		}) {
			if got := figureLP(row); math.Abs(got-c.want) > 1e-6 || math.IsNaN(got) != math.IsNaN(c.want) {
				t.Errorf("%s under %s with n = %d: lp is %v, want %v", row.Policy, c.process, c.n, got, c.want)
			}
		}
	}
}

// The LP sends 1 − 1/e to x and the rest to y. So x gets the thick edge, and with it a share of 3/4
// in place of 1/4, with probability 2 − 3/e. A rounding that was drawn only once would give 1.25 or 1.75.
func TestBrubachRoundsAfreshInEachRun(t *testing.T) {
	const runs = 20_000
	row := play(t, named(t, "brubach"), "type,node,weight a,x,2 a,y,1", runs, "arrivals.process=iid")
	if want := 1.25 + 0.5*(2-3/math.E); math.Abs(row.Value-want) > 4*0.5/math.Sqrt(runs) {
		t.Errorf("the mean value is %v, want %v", row.Value, want)
	}
}

func TestPlansByLPRunOnAWrongForecast(t *testing.T) {
	base := []string{"problem=matching", "policies=" + plannedByLP, "instance.edges=" + testkit.File(t, "edges", "type,node\na,x\nb,y\nb,x\nc,z\n")}
	for _, forecast := range [][]string{
		{"arrivals.process=iid", "arrivals.noise=1"},
		{"arrivals.process=poisson", "arrivals.noise=0.8"},
		{"arrivals.file=" + testkit.File(t, "today", "a\nb\nc\nnew\n"), "arrivals.history=" + testkit.File(t, "past", "a\na\ngone\n")},
	} {
		for _, row := range trials.Open(t, append(forecast, base...)...).Tally(t, 100).Summaries() {
			if row.Value == 0 || row.Guarantee != nil {
				t.Errorf("%v: %+v", forecast, row)
			}
		}
	}
}

func TestPlansByLPRefuseWhatTheyCannotDo(t *testing.T) {
	base := []string{"problem=matching", `instance.family={name="upper-triangular", n=4}`, "arrivals.process=iid"}
	trials.Refused(t, "draws no samples", append(base, "policies=swor:plan=natural:samples=5")...)
	trials.Refused(t, "whole expected arrivals", append(base, "policies=brubach", "arrivals.count=3")...)
	trials.Refused(t, "whole expected arrivals", append(base, "policies=lu-conjecture", "arrivals.count=3")...)
}

func TestAVastRateOrCapacityKeepsTheLP(t *testing.T) {
	for _, c := range []struct{ policies, key string }{{"swor:plan=natural,lu-conjecture", "instance.rate"}, {plannedByLP, "instance.capacity"}} {
		settings := map[string]string{"policies": c.policies, "replications": "2", "instance.family": `{name="upper-triangular", n=4}`, "instance.rate": "1"}
		settings[c.key] = map[string]string{"instance.rate": "1e14", "instance.capacity": "1e9"}[c.key]
		for _, row := range rowsOf(t, settings) {
			if got := figureLP(row); math.Abs(got-4) > 1e-6 {
				t.Errorf("%s with a vast %s: lp is %v, want 4", row.Policy, c.key, got)
			}
		}
	}
}
