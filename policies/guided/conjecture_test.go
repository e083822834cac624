package guided

import (
	"math"
	"slices"
	"testing"

	"github.com/hindsight/hindsight/sim/bipartite"
)

// counterexample is the graph of the study conjecture. Node 0 is the heavy one.
func counterexample() *expected {
	e := &expected{
		graph: bipartite.New(13, 0), rate: []float64{1, 1, 1, 1}, capacity: slices.Repeat([]int{1}, 13),
		weight: []float64{10_000, 3, 2, 1, 30, 20, 10, 60, 50, 40, 90, 80, 70},
	}
	for typ := range int32(4) {
		e.graph.Add([]int32{0, 1 + 3*typ, 2 + 3*typ, 3 + 3*typ})
	}
	return e
}

// meanOptimum sums over the counts of the four types. One request takes the heavy node, and the
// others their own nodes, so a count of 4 stands for all that are higher.
func meanOptimum(e *expected) (mean float64) {
	chances := []float64{1 / math.E, 1 / math.E, 1 / math.E / 2, 1 / math.E / 6, 1 - 8/math.E/3}
	for code := range 5 * 5 * 5 * 5 {
		chance, own, leastLoss := 1.0, 0.0, e.weight[0]
		for typ, count := range []int{code % 5, code / 5 % 5, code / 25 % 5, code / 125} {
			weights := append(slices.Clone(e.weight[1+3*typ:4+3*typ]), 0)[:count]
			chance *= chances[count]
			for _, w := range weights {
				own, leastLoss = own+w, min(leastLoss, w)
			}
		}
		mean += chance * (own + e.weight[0] - leastLoss)
	}
	return mean
}

func TestTheCounterexampleAgainstItsMarkovChain(t *testing.T) {
	for _, c := range []struct {
		atTypes          bool
		lp, heavy, ratio float64
	}{{true, 10162.8, 0.676071, 0.69369}, {false, 10162.9, 0.718910, 0.73583}} {
		e := counterexample()
		x, err := e.limitedFlow(sameLimit(c.atTypes, conjectureKnots))
		if err != nil {
			t.Fatal(err)
		}
		chances, value := chancesOfFull(x.dense()), 0.0
		for v, chance := range chances {
			value += chance * e.weight[v]
		}
		ratio := value / meanOptimum(e)
		if math.Abs(x.value-c.lp) > 1e-6 || math.Abs(chances[0]-c.heavy) > 1e-6 || math.Abs(ratio-c.ratio) > 5e-6 {
			t.Errorf("got the LP %v, the heavy node's chance %v and the ratio %v; want %+v", x.value, chances[0], ratio, c)
		}
	}
}
