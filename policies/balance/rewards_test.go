package balance

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
)

func TestGAgainstItsIntegral(t *testing.T) {
	for _, load := range []float64{0, 0.3, 2, 50} {
		want := quad.Fixed(func(u float64) float64 { return math.Exp(-u) / (load + 1 + u) }, 0, 40, 400, nil, 0)
		if got := g(load); math.Abs(got-want) > 1e-8 {
			t.Errorf("g(%v) = %v, want %v", load, got, want)
		}
	}
}
