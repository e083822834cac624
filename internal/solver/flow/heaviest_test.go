package flow

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hindsight/hindsight/internal/input/graphs"
)

func TestHalvesMatchAsMuchOfEachClassAsOneClassAtATime(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for trial := range 3000 {
		lefts, rights, degree := 1+r.IntN(300), 1+r.IntN(300), 0.5+4*r.ExpFloat64()
		rows, weight := make([][]int32, lefts), make([]float64, lefts)
		supply, capacity, most := make([]int32, lefts), make([]int32, rights), 1+r.Int32N(4)
		for u := range rows {
			rows[u] = graphs.Independent(r, nil, rights, func(int) float64 { return min(1, degree/float64(rights)) })
			weight[u] = float64(r.IntN([]int{3, 30, 1e9}[trial%3]))
			supply[u] = min(r.Int32N(8), most)
		}
		for v := range capacity {
			capacity[v] = r.Int32N(most + 2)
		}
		g := NewBipartite(lefts, rights, func(u int) []int32 { return rows[u] }, 0)
		classes := Classes(g.Order(), func(u int32) float64 { return weight[u] })
		m := NewMatcher(g)
		m.Reset(supply, capacity)
		want := make([]int, len(classes))
		for i, class := range classes {
			want[i] = m.Add(class)
		}

		ranked, got := newRanking(classes, lefts), make([]int, len(classes))
		m.Reset(supply, capacity)
		m.addHeaviest(ranked, trial%2*r.IntN(lefts))
		m.Each(func(u, v, amount int32) {
			got[ranked.class[u]] += int(amount)
			supply[u] -= amount
			capacity[v] -= amount
			if capacity[v] < 0 || !slices.Contains(rows[u], v) {
				t.Fatalf("trial %d: %d cannot go to %d", trial, u, v)
			}
		})
		if !slices.Equal(got, want) {
			t.Fatalf("trial %d: it matches %v of the classes, want %v", trial, got, want)
		}
		for u, want := range supply {
			if m.Waiting(u) != want {
				t.Fatalf("trial %d: %d of vertex %d waits, want %d", trial, m.Waiting(u), u, want)
			}
		}
	}
}
