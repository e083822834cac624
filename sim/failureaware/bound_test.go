package failureaware

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hindsight/hindsight/internal/input/graphs"
)

func TestTheBoundIsABoundAndTight(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, most := range []float64{0.2, 1.2} {
		var optima, bounds, feasibles float64
		for range 300 {
			g := graphs.Rows(4, map[string][]float64{})
			for range 5 {
				g.Graph.Add(graphs.Sample(r, nil, 4, 1+r.IntN(3)))
			}
			g.Fill("probability", g.Graph.Edges(), func() float64 { return min(1, most*r.Float64()) })
			g.Fill("capacity", 4, func() float64 { return float64([]int{0, 1, 1, 1, 2, 3}[r.IntN(6)]) })
			in, counts := newInstance(&graphs.Data{Graph: g.Graph, Columns: g.Columns}, 1+r.IntN(2)), slices.Repeat([]float64{2}, 5)
			optimum, steps := in.search(counts, maxSteps, nil)
			tangent, shares := in.tangentBound(counts)
			bound, feasible := min(tangent, in.lpBound(counts)), in.round(counts, shares, nil)
			optima += optimum
			bounds += bound
			feasibles += feasible
			if feasible > optimum+1e-9 {
				t.Fatalf("rounding gives %v, above the optimum %v", feasible, optimum)
			}
			if steps >= maxSteps || !(bound >= optimum-1e-9) {
				t.Fatalf("the bound is %v, and the optimum %v", bound, optimum)
			}
		}
		t.Logf("probabilities up to %v: the bound is %.3f of the optimum, and the rounded solution %.3f", min(most, 1), bounds/optima, feasibles/optima)
		if bounds > 1.1*optima || feasibles < 0.98*optima {
			t.Error("that is loose")
		}
	}
}
