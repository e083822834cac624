package flow

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hindsight/hindsight/internal/input/graphs"
	"github.com/hindsight/hindsight/sim/bipartite"
)

func TestAnAssignmentIsLegalAndEarnsTheOptimum(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for run := range 500 {
		n := 1 + r.IntN(80)
		g, weight, capacity := bipartite.New(n, 0), make([]float64, n), make([]int32, n)
		for v := range n {
			g.Add(graphs.Independent(r, nil, n, func(int) float64 { return min(1, 3/float64(n)) }))
			weight[v], capacity[v] = float64(1+run%2*(r.IntN(4)-1)), r.Int32N(int32(2+run%3))
		}
		types, counts := make([]int32, 2*n), make([]int32, n+1)
		for k := range types {
			types[k] = r.Int32N(int32(n + 1)) // the last type is past the graph's
			counts[types[k]]++
		}
		o, spare, earned := NewOptimum(g, weight, capacity), slices.Clone(capacity), 0.0
		for k, v := range o.Assign(types) {
			if v == Unmatched {
				continue
			}
			if spare[v] == 0 || !slices.Contains(g.Row(int(types[k])), v) {
				t.Fatalf("run %d: request %d cannot go to node %d", run, k, v)
			}
			spare[v]--
			earned += weight[v]
		}
		if want := o.Solver()(counts[:n]); earned != want {
			t.Fatalf("run %d: it earns %v, want %v", run, earned, want)
		}
	}
}

func TestNeitherAssignmentNorOptimumDependsOnEarlierCalls(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for _, c := range []struct{ n, degree, weights, runs int }{
		{100, 20, 1, 130}, {100, 15, 3, 130}, {100, 15, 1e9, 130}, {1000, 5, 50, 10}, {1000, 5, 1, 10},
	} {
		g, weight, capacity := bipartite.New(c.n, 0), make([]float64, c.n), slices.Repeat([]int32{1}, c.n)
		for v := range c.n {
			g.Add(graphs.Independent(r, nil, c.n, func(int) float64 { return float64(c.degree) / float64(c.n) }))
			weight[v] = 0.1 * float64(1+r.IntN(c.weights))
		}
		used := NewOptimum(g, weight, capacity)
		solve := used.Solver()
		for run := range c.runs {
			types, counts := make([]int32, c.n/(1+run%2)), make([]int32, c.n)
			for k := range types {
				types[k] = r.Int32N(int32(c.n))
				counts[types[k]]++
			}
			fresh := NewOptimum(g, weight, capacity)
			if !slices.Equal(used.Assign(types), fresh.Assign(types)) {
				t.Fatalf("%+v, run %d: the assignment differs from a fresh one", c, run)
			}
			if got, want := solve(counts), fresh.Solver()(counts); got != want {
				t.Fatalf("%+v, run %d: %v, but afresh %v", c, run, got, want)
			}
		}
	}
}
