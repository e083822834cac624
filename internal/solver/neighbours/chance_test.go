package neighbours

import (
	"math/rand/v2"
	"testing"
)

func TestLargestChanceAgreesWithPlainLoop(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 3000 {
		var nodes []int32
		var probabilities []float64
		weights := make([]float64, r.IntN(40))
		want, top := -1, 0.0
		for v := range weights {
			weights[v] = float64(r.IntN(5) - 2) // few values, so that many tie
			if r.IntN(2) == 0 {
				continue
			}
			p := float64(1+r.IntN(4)) / 4
			nodes = append(nodes, int32(v))
			probabilities = append(probabilities, p)
			if p*weights[v] > top {
				want, top = v, p*weights[v]
			}
		}
		if got := New(0, nodes).LargestChance(probabilities, weights); got != want {
			t.Fatalf("nodes %v, probabilities %v, weights %v: got %d, want %d", nodes, probabilities, weights, got, want)
		}
	}
}
