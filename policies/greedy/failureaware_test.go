package greedy

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
)

// The numbers tie often, and include 0.
func TestAmongLargestAgreesWithAStableSort(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		w, order := make([]float64, 1+random.IntN(14)), []int{}
		for i := range w {
			w[i], order = float64(random.IntN(5))/4, append(order, i)
		}
		slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(w[b], w[a]) })
		for place, i := range order {
			for k := 1; k <= len(w) && w[i] > 0; k++ { // a node that adds nothing is never drawn
				if got := amongLargest(w, i, k); got != (place < k) {
					t.Fatalf("in %v, position %d is among the largest %d: %v", w, i, k, got)
				}
			}
		}
	}
}
