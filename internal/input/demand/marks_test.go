package demand

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hindsight/hindsight/arrivals"
)

// logged has the types 0, 1, 0, 0 in its four rows.
func logged(model arrivals.Model) *LoggedMarks {
	return &LoggedMarks{model: model, rows: []int32{0, 1, 2, 3}, byType: [][]int32{{0, 2, 3}, {1}}}
}

func TestAReplayKeepsEachRequestsRow(t *testing.T) {
	if got := logged(arrivals.ModelOblivious).Rows(nil, []int32{0, 1, 0, 0}, nil); !slices.Equal(got, []int32{0, 1, 2, 3}) {
		t.Errorf("the rows are %v", got)
	}
}

func TestAReorderedLogUsesEachRowOnce(t *testing.T) {
	r, m := rand.New(rand.NewPCG(1, 1)), logged(arrivals.ModelPermutation)
	orders := map[[4]int32]bool{}
	for range 200 {
		got := m.Rows(r, []int32{1, 0, 0, 0}, nil)
		if got[0] != 1 || !slices.Equal(slices.Sorted(slices.Values(got)), []int32{0, 1, 2, 3}) {
			t.Fatalf("the rows are %v", got)
		}
		orders[[4]int32(got)] = true
	}
	if len(orders) != 6 {
		t.Errorf("three rows came in %d orders", len(orders))
	}
}

func TestADrawnRequestTakesAnyRowOfItsType(t *testing.T) {
	types := append(make([]int32, 200), 1, 2)
	got := logged(arrivals.ModelIID).Rows(rand.New(rand.NewPCG(1, 1)), types, nil)
	if first := slices.Compact(slices.Sorted(slices.Values(got[:200]))); !slices.Equal(first, []int32{0, 2, 3}) {
		t.Errorf("the first type has the rows %v", first)
	}
	if rest := got[200:]; !slices.Equal(rest, []int32{1, NoRow}) {
		t.Errorf("the second type and an unlogged one have the rows %v", rest)
	}
}
