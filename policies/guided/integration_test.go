//go:build integration

package guided_test

import (
	"math"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit"
)

func TestPublishedMatchingRatiosOnTheOtherGraphs(t *testing.T) {
	checkPublishedRatios(t, "bio-CE-GN")
	checkPublishedRatios(t, "econ-beause")
}

// The ratios are those of Huang, Lee, Lu and Shu. They depend on which optimal flow a solver returns.
// The LP values come from a separate program, which cut the natural LP's limits at 11 types.
func TestPublishedRatiosAndLPValuesOfLimitedFlows(t *testing.T) {
	for _, c := range []struct {
		graph                     string
		ratio, brubach, naturalLP float64
	}{{"socfb-Caltech36", .795, 639.50, 637.96}, {"bio-CE-GN", .797, 1488.73, 1487.47}, {"econ-beause", .775, 450.53, 450.32}} {
		edges := testkit.Shared(t, "data/graphs/"+c.graph+".txt")
		brubach := rowsOf(t, map[string]string{"policies": "brubach", "instance.edges": edges, "arrivals.process": "iid", "replications": "400"})[0]
		natural := rowsOf(t, map[string]string{"policies": "swor:plan=natural", "instance.edges": edges, "arrivals.process": "poisson", "replications": "2"})[0]
		t.Logf("%s: brubach %.3f %+.3f, its LP %.2f, the natural LP %.2f", c.graph, *brubach.Ratio, *brubach.Ratio-c.ratio, figureLP(brubach), figureLP(natural))
		if *brubach.Ratio < c.ratio-0.01 || math.Abs(figureLP(brubach)-c.brubach) > 0.05 || math.Abs(figureLP(natural)-c.naturalLP) > 0.05 {
			t.Errorf("want %+v", c)
		}
	}
}
