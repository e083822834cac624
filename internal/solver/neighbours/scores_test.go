package neighbours

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hindsight/hindsight/sim/bipartite"
)

func randomRows(r *rand.Rand, types, nodes int) *bipartite.Graph {
	g := bipartite.New(nodes, 0)
	for range types {
		var row []int32
		for v, p := 0, r.Float64()*r.Float64()*1.5; v < nodes; v++ {
			if r.Float64() < p {
				row = append(row, int32(v))
			}
		}
		g.Add(row)
	}
	return g
}

func TestKernelsAgreeWithPlainLoops(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for trial := range 4000 {
		n := 1 + r.IntN(70)
		g := randomRows(r, 6, n)
		rows := NewSource(g, nil)
		if vectors && trial%2 == 0 {
			rows.blocks = cut(g, math.MaxInt)
		}
		ones := slices.Repeat([]int32{1}, n)
		wide, ranks, counts := NewScores(n), NewWholeScores(ones), NewWholeScores(ones)
		rank, count, in := make([]uint32, n), make([]uint32, n), make([]bool, n)
		for v := range n {
			rank[v], count[v] = []uint32{0, 1, 1<<31 - 1, 1 << 31, math.MaxUint32}[r.IntN(5)], r.Uint32N(4)
			wide.Set(v, uint64(rank[v]))
			ranks.SetWhole(v, rank[v])
			counts.SetWhole(v, count[v])
			in[v] = r.IntN(3) == 0
			if !in[v] {
				wide.Remove(v)
				ranks.RemoveIfFull(v, 0)
				counts.RemoveIfFull(v, 0)
			}
		}
		for typ := range g.Types() + 1 { // the last is a type that only a log names
			plain := func(score []uint32) int {
				best := -1
				for _, v := range g.Row(typ) {
					if in[v] && (best < 0 || score[v] < score[best]) {
						best = int(v)
					}
				}
				return best
			}
			for _, v := range g.Row(typ) {
				count[v]++
			}
			row := rows.Row(typ)
			row.Type = -7 // as a user may
			got, want := []int{wide.Least(row), ranks.Least(row), counts.RaiseAndLeast(row)}, []int{plain(rank), plain(rank), plain(count)}
			if !slices.Equal(got, want) {
				t.Fatalf("trial %d, row %v: the nodes %v, want %v", trial, g.Row(typ), got, want)
			}
		}
	}
}

func TestFindIgnoresAWrongHint(t *testing.T) {
	const n = 32
	r := rand.New(rand.NewPCG(1, 1))
	g := randomRows(r, 2000, n)
	rows := NewSource(g, nil)
	for typ := range g.Types() {
		rows.hint = r.IntN(2*n) - 5
		for v := -2; v < n+2; v++ {
			if got, want := rows.Row(typ).Find(v), slices.Index(g.Row(typ), int32(v)); got != want {
				t.Fatalf("Find(%d) in %v = %d", v, g.Row(typ), got)
			}
		}
	}
}
