package neighbours

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestFreeScoresAgreeWithPlainLoops(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	someFloats := []float64{math.Inf(-1), -2, -1.5, math.Copysign(0, -1), 0, 1e-300, 1, math.Inf(1)}
	someRanks := []uint32{0, 1, 1<<31 - 1, 1 << 31, math.MaxUint32}
	for trial := range 3000 {
		n := 1 + r.IntN(70)
		g := randomRows(r, 6, n)
		rows := NewSource(g, nil)
		if trial%3 == 0 {
			rows.padded = NewPadded(g)
		} else if trial%3 == 1 && vectors {
			rows.blocks = cut(g, math.MaxInt)
		}
		capacity := make([]int32, n)
		for v := range capacity {
			capacity[v] = r.Int32N(3)
		}
		floats, ranks, counts := NewFloatScores(capacity), NewWholeScores(capacity), NewWholeScores(capacity)
		for range 2 { // runs
			floats.Reset()
			ranks.Reset()
			counts.Reset()
			spare := slices.Clone(capacity)
			float, rank, count := make([]float64, n), make([]float64, n), make([]float64, n)
			for typ := range g.Types() + 1 { // the last is a type that only a log names
				for range n / 3 {
					v := r.IntN(n)
					float[v], rank[v] = someFloats[r.IntN(len(someFloats))], float64(someRanks[r.IntN(len(someRanks))])
					floats.SetFloat(v, float[v])
					ranks.SetWhole(v, uint32(rank[v]))
					v = r.IntN(n)
					spare[v] = max(0, spare[v]-1)
					for _, s := range []*FreeScores{&floats, &ranks, &counts} {
						s.RemoveIfFull(v, spare[v])
					}
				}
				for _, v := range g.Row(typ) {
					count[v]++
				}
				nodes, row := g.Row(typ), rows.Row(typ)
				row.Type = -7 // as a user may
				got := []int{floats.Least(row), ranks.Least(row), counts.RaiseAndLeast(row)}
				want := []int{plainLeast(nodes, spare, float), plainLeast(nodes, spare, rank), plainLeast(nodes, spare, count)}
				if !slices.Equal(got, want) {
					t.Fatalf("trial %d, row %v: the nodes %v, want %v", trial, nodes, got, want)
				}
			}
		}
	}
}

func plainLeast(nodes, spare []int32, score []float64) int {
	best := -1
	for _, v := range nodes {
		if spare[v] > 0 && (best < 0 || score[v] < score[best]) {
			best = int(v)
		}
	}
	return best
}
