package report

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestDistributionStaysSmallAndTrue(t *testing.T) {
	var d distribution
	random := rand.New(rand.NewPCG(1, 2))
	for range 300_000 {
		d.add(random.Float64())
	}
	d.add(1e6) // an outlier must not coarsen the rest
	d.add(math.Inf(1))
	curve := staircase(d.cumulative(), maxSteps)
	if len(d.counts) > maxBins || len(curve) > 500 || d.undefined != 1 || curve[len(curve)-1] != xy(1e6, 100) {
		t.Fatalf("%d bins, %d corners, %d undefined, end %v", len(d.counts), len(curve), d.undefined, curve[len(curve)-1])
	}
	for _, p := range curve {
		if math.Abs(p.Y-100*min(p.X, 1)) > 1 {
			t.Fatalf("%v%% of uniform numbers are at or below %v", p.Y, p.X)
		}
	}
}
