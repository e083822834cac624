package row

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestKernelsAgreeWithPlainLoops(t *testing.T) {
	const n = 32
	r := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		s, score, in := NewScores(n), make([]uint64, n), make([]bool, n)
		for v := range n {
			score[v], in[v] = r.Uint64N(4), r.IntN(3) == 0
			if s.Set(v, score[v]); !in[v] {
				s.Remove(v)
			}
		}
		for step := range 6 {
			var nodes []int32
			for v, p := int32(0), r.Float64()*r.Float64()*1.5; v < n; v++ {
				if r.Float64() < p {
					nodes = append(nodes, v)
				}
			}
			want, row := -1, New(0, nodes).WithHint(new(r.IntN(2*n)-5))
			for _, v := range nodes {
				if score[v] += uint64(step % 2); in[v] && (want < 0 || score[v] < score[want]) {
					want = int(v)
				}
			}
			if got := []func(Row) int{s.Least, s.RaiseAndLeast}[step%2](row); got != want {
				t.Fatalf("step %d on %v: node %d, want %d", step, nodes, got, want)
			}
			for v := -2; v < n+2; v++ {
				if got, want := row.Find(v), slices.Index(nodes, int32(v)); got != want {
					t.Fatalf("Find(%d) in %v = %d", v, nodes, got)
				}
			}
		}
	}
}
