package assign

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// worth checks the present matching of requests of the given types, and adds up its value.
func worth(t *testing.T, g *Growing, p *Problem, types []int) (value float64) {
	t.Helper()
	room := slices.Clone(p.capacities)
	for request, typ := range types {
		node := g.Node(request)
		if node == -1 {
			continue
		}
		i := slices.Index(p.graph.Row(typ), int32(node))
		if i < 0 || room[node] == 0 {
			t.Fatalf("request %d cannot have node %d", request, node)
		}
		room[node]--
		value += p.rowValues(typ)[i]
	}
	return value
}

func TestGrowingIsOptimalAfterEachRequest(t *testing.T) {
	var g Growing
	for name, law := range valueLaws {
		r := rand.New(rand.NewPCG(3, 1))
		for trial := range 60 {
			size := 1 + r.IntN(25)
			p := drawProblem(r, size, size, 4/float64(size), 3, law)
			s, counts := p.NewSolver(nil), make([]int32, size)
			g.Reset(p.capacities)
			var types []int
			for range 3 * size {
				typ := r.IntN(size)
				types = append(types, typ)
				counts[typ]++
				g.Add(p.graph.Row(typ), p.rowValues(typ))
				got, want := worth(t, &g, p, types), solveAndCertify(t, s, counts)
				if !near(got, want, 1e-12) {
					t.Fatalf("%s, trial %d, request %d: got %v, want %v", name, trial, len(types), got, want)
				}
			}
		}
	}
}
