package pricing_test

import (
	"math"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/internal/testkit/trials"
	"github.com/hindsight/hindsight/metrics"
)

// boundFigure is the place of online_bound among allocation's figures.
const boundFigure = 2

func playAirline(t *testing.T, file, policies string, runs int) *metrics.Tally {
	path := testkit.Shared(t, "data/airline/"+file+".txt")
	return trials.Open(t, "problem=allocation", "instance.options="+path, "benchmark=none", "policies="+policies).Tally(t, runs)
}

// checkRevenue compares with another program's mean over so many runs, to 3 standard errors of the difference.
func checkRevenue(t *testing.T, name string, tally *metrics.Tally, policy int, want float64, theirRuns int) {
	t.Helper()
	got := tally.Value(policy)
	stdErr := got.StdErr * math.Sqrt(1+float64(tally.Replications())/float64(theirRuns))
	t.Logf("%s: %.0f ± %.0f beside %.0f: %+.1f standard errors", name, got.Value, 1.96*got.StdErr, want, (got.Value-want)/stdErr)
	if math.Abs(got.Value-want) > 3*stdErr {
		t.Errorf("%s earns %.0f, want %.0f within 3·%.0f", name, got.Value, want, stdErr)
	}
}

// The bounds are those of an independent program.
func TestBoundOfEqualParts(t *testing.T) {
	for file, want := range map[string]float64{"rm_200_4_1.0_4.0": 20517.117, "rm_200_4_1.6_8.0": 29441.966, "rm_600_4_1.6_8.0": 44657.181} {
		got := playAirline(t, file, "lagrangian:rounds=0", 1).Figure(0, boundFigure).Value
		if !(math.Abs(got-want) <= 0.5e-3) {
			t.Errorf("%s: the bound is %.4f, want %v", file, got, want)
		}
	}
}

// The means are an independent program's, of 1,000 runs. The published ones, of 100 runs, are
// too rough to compare with so few of ours, and have a longer test behind the integration tag.
func TestAirlineRevenuesInBrief(t *testing.T) {
	tally := playAirline(t, "rm_200_4_1.6_8.0", "lagrangian:rounds=20,randomized-lp,bayes-selector", 50)
	checkRevenue(t, "lagrangian", tally, 0, 28927, 1000)
	checkRevenue(t, "randomized-lp", tally, 1, 27612, 1000)
	checkRevenue(t, "bayes-selector", tally, 2, 27419, 1000)
	if bound := tally.Figure(0, boundFigure).Value; !(bound < 29413) {
		t.Errorf("the bound %v is no better than that of Topaloglu 2009", bound)
	}
}
