package failureaware

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hindsight/hindsight/internal/input/graphs"
	"github.com/hindsight/hindsight/metrics"
	"github.com/hindsight/hindsight/sim/online"
)

func build(nodes, picks int, rows [][]int32, probability, capacity func() float64) *Instance {
	g := graphs.Rows(nodes, map[string][]float64{}, rows...)
	g.Fill("probability", g.Graph.Edges(), probability)
	g.Fill("capacity", nodes, capacity)
	return newInstance(&graphs.Data{Graph: g.Graph, Columns: g.Columns}, picks)
}

func one() float64 { return 1 }

func valueOf(in *Instance, solution assignment) (value float64) {
	state := newNodes(in.capacity)
	for typ := range in.edges.Graph.Types() {
		for i, v := range in.edges.Graph.Row(typ) {
			for range int(solution[in.edges.Graph.FirstEdge(typ)+i]) {
				value += state.assign(int(v), in.edges.Of(typ)[i])
			}
		}
	}
	return value
}

func TestSplittingKeepsTheOptimum(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for trial := range 1000 {
		var rows [][]int32
		var counts []float64
		for range 5 {
			rows = append(rows, graphs.Sample(r, nil, 7, 1+r.IntN(3)))
			counts = append(counts, float64(r.IntN(3)))
		}
		scale := []float64{1, 1, 1e-30}[trial%3]
		in := build(7, 1+r.IntN(2), rows, func() float64 { return scale * float64(1+r.IntN(4)) / 4 }, func() float64 { return float64(r.IntN(4)) })
		want, _ := in.search(counts, maxSteps, nil)
		if got := in.benchmark(counts, nil); got.Kind != metrics.Optimum || math.Abs(got.Value-want) > 1e-12*want {
			t.Fatalf("trial %d: %+v, but the whole has the optimum %v", trial, got, want)
		}
		solution := in.newAssignment(true)
		in.benchmark(counts, solution)
		if got := valueOf(in, solution); math.Abs(got-want) > 1e-12*want {
			t.Fatalf("trial %d: the parts' assignments earn %v, but the optimum is %v", trial, got, want)
		}
		clear(solution)
		if early, _ := in.search(counts, 20, solution); math.Abs(valueOf(in, solution)-early) > 1e-12*early {
			t.Fatalf("trial %d: a search that gives up reports %v, but its assignment earns %v", trial, early, valueOf(in, solution))
		}
		if bound := in.lpBound(counts); bound < want*(1-1e-9) {
			t.Fatalf("trial %d: the LP gives %v, below the optimum %v", trial, bound, want)
		}
	}
}

// Two requests share two nodes, of the probabilities 1/2 and 3/8. The optimum is 7/8, and the LP 1.
func TestManySmallPartsAreExactUnlessTheLPIsKept(t *testing.T) {
	const copies = 100
	var rows [][]int32
	seq := new(online.Hindsight)
	for k := range int32(copies) {
		rows = append(rows, []int32{2 * k, 2*k + 1})
		seq.Types = append(seq.Types, k, k)
	}
	p := 0.375
	in := build(2*copies, 1, rows, func() float64 { p = 0.875 - p; return p }, one)
	if b, _ := newSolver(in, online.SolverOptions{})(seq); b.Kind != metrics.Optimum || b.Value != 87.5 {
		t.Errorf("%+v, want the optimum 87.5", b)
	}
	if b, _ := newSolver(in, online.SolverOptions{KeepLP: true})(seq); b.Kind != metrics.Bound || math.Abs(b.Value-100) > 1e-6 || !b.HasFeasible || b.Feasible != 87.5 {
		t.Errorf("%+v, want the bound 100 and the solution 87.5", b)
	}
}

// With equal probabilities the flow gives the optimum at any size.
func TestRoundingIsNearTheOptimumOfLargeInstances(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	var rows [][]int32
	for range 300 {
		rows = append(rows, graphs.Sample(r, nil, 300, 3))
	}
	for _, p := range []float64{0.1, 0.5, 0.9} {
		for _, capacity := range []float64{1, 3} {
			in := build(300, 1, rows, func() float64 { return p }, func() float64 { return capacity })
			counts := slices.Repeat([]float64{capacity}, 300)
			_, shares := in.tangentBound(counts)
			share := in.round(counts, shares, nil) / in.equalOptimum(counts, nil)
			t.Logf("probability %v, capacity %v: %.4f of the optimum", p, capacity, share)
			if share < 0.95 || share > 1+1e-9 {
				t.Error("that is out of range")
			}
		}
	}
	b := build(300, 1, rows, r.Float64, one).benchmark(slices.Repeat([]float64{2}, 300), nil)
	if b.Kind != metrics.Bound || !b.HasFeasible || b.Feasible > b.Value || b.Feasible < 0.85*b.Value {
		t.Errorf("unequal probabilities: %+v", b)
	}
}
