package flow

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hindsight/hindsight/internal/input/graphs"
	"github.com/hindsight/hindsight/sim/bipartite"
)

// dinic gives the size of a maximum matching, as a flow.
func dinic(g *bipartite.Graph, counts, capacity []int32) float64 {
	types, sink := g.Types(), g.Types()+g.Nodes()
	network, supply, sources, size := NewNetwork(sink+1), make([]float64, types), make([]int32, types), 0.0
	for typ, n := range counts {
		sources[typ] = int32(typ)
		supply[typ], size = float64(n), size+float64(n)
		for _, v := range g.Row(typ) {
			network.Add(typ, types+int(v), 1)
		}
	}
	for v := range g.Nodes() {
		network.Add(types+v, sink, float64(capacity[v]))
	}
	network.Send(sources, supply, sink)
	for _, left := range supply {
		size -= left
	}
	return size
}

func TestASolverKeepsItsAnswersAsItChangesMethod(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, c := range []struct {
		n, reached, degree, runs int
		firstCapacity            int32
		changed                  func(*solver) bool
	}{
		{40_000, 40_000, 5, 2, 2, func(s *solver) bool { return s.peeler != nil }},
		{10_000, 10_000, 5, 2, 1, func(s *solver) bool { return s.pushed }},
		{100, 90, 20, 150, 1, func(s *solver) bool { return s.start != nil }},
	} {
		g := bipartite.New(c.n, 0)
		for range c.n {
			g.Add(graphs.Independent(r, nil, c.reached, func(int) float64 { return float64(c.degree) / float64(c.reached) }))
		}
		capacity := slices.Repeat([]int32{1}, c.n)
		capacity[0] = c.firstCapacity
		s := &solver{Optimum: NewOptimum(g, slices.Repeat([]float64{1}, c.n), capacity)}
		for run := range c.runs {
			counts := make([]int32, c.n)
			for range c.n - run%30 {
				counts[r.IntN(c.n)]++
			}
			if got, want := s.solve(counts), dinic(g, counts, capacity); got != want {
				t.Fatalf("%d nodes, run %d: %v, want %v", c.n, run, got, want)
			}
		}
		if !c.changed(s) {
			t.Errorf("%d nodes: the method never changed, so this tests nothing", c.n)
		}
	}
}
