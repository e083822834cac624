package arrivals

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hindsight/hindsight/internal/solver/cases"
)

func TestChooseListsWhatDrawGives(t *testing.T) {
	steps := []Step{{From: 0, Type: 0, Expected: 0.25}, {From: 0, Type: 1, Expected: 0.75}, {From: 1, Type: 1, Expected: 0.4}}
	for _, c := range []struct {
		process   *Process
		sequences int
	}{
		{Fixed(Sequence{Types: []int32{1, 0}}, 1), 1},
		{Permutation(Sequence{Types: []int32{0, 3, 3, 1}}, 1), 12},
		{IID([]float64{1, 0, 3}, 3, 1), 8},
		{Periods(steps, 2, 2), 4},
	} {
		const draws = 5000
		var buffer Buffer
		drawn, random := map[string]float64{}, rand.New(rand.NewPCG(1, 2))
		for range draws {
			drawn[fmt.Sprint(c.process.Draw(random, &buffer))]++
		}
		var tree cases.Tree
		listed := 0
		for more := true; more; more = tree.Next() {
			s, _ := c.process.DrawWith(tree.Choose, &buffer)
			p, share := tree.Probability(), drawn[fmt.Sprint(s)]/draws
			if math.Abs(share-p) > 4*math.Sqrt(p*(1-p)/draws) {
				t.Errorf("%v has the probability %v, and the share %v of the draws", s, p, share)
			}
			listed++
		}
		if counted := math.Exp(c.process.LogSequenceCount()); listed != c.sequences || math.Abs(counted-float64(listed)) > 1e-9 {
			t.Errorf("%d sequences are listed and %v counted, want %d", listed, counted, c.sequences)
		}
	}
}
