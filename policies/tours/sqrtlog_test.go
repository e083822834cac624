package tours

import (
	"math"
	"slices"
	"testing"

	"github.com/hindsight/hindsight/sim/routing"
)

// The route covers both ends of the group, so the best division leaves out the leg from 2 to 9.
func TestJoinCutsTheLongestLeg(t *testing.T) {
	at := []float64{1, 2, 9, 10}
	time := func(a, b int) float64 { return math.Abs(at[a] - at[b]) }
	got := group{path: []int{0, 1, 2, 3}}.join(time, []int{routing.Origin, 0, 3})
	if want := []int{routing.Origin, 0, 1, 3, 2}; !slices.Equal(got, want) {
		t.Errorf("the route is %v, want %v", got, want)
	}
}
