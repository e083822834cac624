package ranking_test

import (
	"math"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/internal/testkit/trials"
)

// With weights 1 and 2, Algorithm 17 takes the lighter node with the probability that
// 1 − e^(x−1) > 2(1 − e^(y−1)), which is an integral over x of −ln(1 − (1 − e^(x−1))/2).
func TestWeightedRankingAgainstItsIntegral(t *testing.T) {
	lighter := 0.0
	for i := range 1000 {
		lighter -= math.Log(1-(1-math.Exp((float64(i)+0.5)/1000-1))/2) / 1000
	}
	edges := testkit.File(t, "edges", "type,node,weight\na,x,1\na,y,2\n")
	tally := trials.Open(t, "problem=matching", "policies=ranking", "instance.edges="+edges).Tally(t, 40_000)
	if e := tally.Value(0); math.Abs(e.Value-(2-lighter)) > 4*e.StdErr {
		t.Errorf("%v, want %v", e, 2-lighter)
	}
}
