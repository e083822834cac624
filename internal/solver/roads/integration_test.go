//go:build integration

package roads

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// The sum and the longest time come from SciPy.
func TestAllPairsOfManhattan(t *testing.T) {
	roads := manhattan(t)
	tabled := New(manhattanJunctions, roads).NewRouter()
	sum, longest := 0.0, 0.0
	for to := range int32(manhattanJunctions) {
		for from := range int32(manhattanJunctions) {
			sum += tabled.Time(from, to)
			longest = max(longest, tabled.Time(from, to))
		}
	}
	if sum != 17_327_960_803 || longest != 3043 {
		t.Errorf("the times sum to %v, and the longest is %v", sum, longest)
	}

	searched := newNetwork(manhattanJunctions, roads, false).NewRouter()
	random := rand.New(rand.NewPCG(5, 6))
	for range 5000 {
		from, to := random.Int32N(manhattanJunctions), random.Int32N(manhattanJunctions)
		if !slices.Equal(tabled.Path(from, to, nil), searched.Path(from, to, nil)) {
			t.Fatalf("the path from %d to %d depends on the table", from, to)
		}
	}
}
