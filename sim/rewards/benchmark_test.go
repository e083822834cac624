package rewards

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/hindsight/hindsight/internal/input/graphs"
	"github.com/hindsight/hindsight/metrics"
	"github.com/hindsight/hindsight/sim/online"
)

func build(nodes int, rows [][]int32, probability func() float64) *Instance {
	g := graphs.Rows(nodes, map[string][]float64{}, rows...)
	g.Fill("probability", g.Graph.Edges(), probability)
	in := &Instance{edges: graphs.NewProbabilities(&graphs.Data{Graph: g.Graph, Columns: g.Columns}), names: make([]string, nodes), stochastic: true}
	for _, p := range in.edges.Probability {
		in.hazard = append(in.hazard, -math.Log1p(-p))
	}
	in.lp = sync.OnceValue(in.edges.Budgeted)
	return in
}

func solve(in *Instance, types []int32) online.Benchmark {
	b, _ := newSolver(in, online.SolverOptions{})(&online.Hindsight{Requests: online.Requests{Sequence: online.SequenceOf(types...)}})
	return b
}

func quarter() float64 { return 0.25 }

// recurse is S-OPT by its definition.
func recurse(in *Instance, types []int32, done int) float64 {
	if len(types) == 0 {
		return 0
	}
	skip := recurse(in, types[1:], done)
	best := skip
	for i, v := range in.edges.Graph.Row(int(types[0])) {
		if p := in.edges.Of(int(types[0]))[i]; done>>v&1 == 0 {
			best = max(best, p*(1+recurse(in, types[1:], done|1<<v))+(1-p)*skip)
		}
	}
	return best
}

func TestSOptAgainstItsDefinition(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for trial := range 2000 {
		var rows [][]int32
		for range 4 {
			rows = append(rows, graphs.Sample(r, nil, 8, 1+r.IntN(5)))
		}
		scale, levels := []float64{1, 1, 1e-30}[trial%3], 1+r.IntN(4)
		in := build(8, rows, func() float64 { return scale * float64(1+r.IntN(levels)) / 4 })
		types := make([]int32, r.IntN(8))
		for k := range types {
			types[k] = r.Int32N(5) // the instance does not know the last
		}
		want := recurse(in, types, 0)
		if got := solve(in, types); got.Kind != metrics.Optimum || math.Abs(got.Value-want) > 1e-12*want {
			t.Fatalf("trial %d: %+v, want %v", trial, got, want)
		}
		in.stochastic = false
		if got := solve(in, types); got.Value < want*(1-1e-9) || scale < 1 && got.Value > want*(1+1e-6) {
			t.Fatalf("trial %d: the LP gives %v, and S-OPT is %v", trial, got.Value, want)
		}
	}
}

// Four tries on one node give 1 − 0.75⁴, which is less than the LP's 1.
func TestTheLPIsABound(t *testing.T) {
	in := build(1, [][]int32{{0}}, quarter)
	if _, err := newWorld(in, nil, &online.Setting{Solver: online.SolverOptions{KeepLP: true}}); err == nil || !strings.Contains(err.Error(), "contradicts") {
		t.Errorf("S-OPT with the LP kept: %v", err)
	}
	in.stochastic = false
	if b := solve(in, make([]int32, 4)); b != (online.Benchmark{Value: 1, Kind: metrics.Bound}) {
		t.Errorf("%+v", b)
	}
}

func TestATwentyFirstNodeIsNoCliff(t *testing.T) {
	var rows [][]int32
	var types []int32
	for typ := range 20 {
		rows = append(rows, graphs.Span(nil, 0, 20-typ))
		types = append(types, slices.Repeat([]int32{int32(typ)}, 4)...)
	}
	const twenty = 17.440906914786165 // from a table over all 2²⁰ sets of nodes
	want := twenty + 1 - math.Pow(0.75, 4)
	apart := solve(build(21, append(slices.Clone(rows), []int32{20}), quarter), slices.Concat(types, []int32{20, 20, 20, 20}))
	if apart.Kind != metrics.Optimum || math.Abs(apart.Value-want) > 1e-9 {
		t.Errorf("with a pair apart: %+v, want the optimum %v", apart, want)
	}
	// The node is in the midst of the others, so all 21 are open at once. It adds less than 1, where the LP is above 20.
	rows[0] = graphs.Span(nil, 0, 21)
	joined := solve(build(21, append(rows, []int32{19, 20}), quarter), slices.Concat(types, []int32{20}))
	if joined.Kind != metrics.Bound || joined.Value < twenty || joined.Value > twenty+1 {
		t.Errorf("with a node joined: %+v, want a bound within 1 of %v", joined, twenty)
	}
}

// Each request is sure to succeed with a node of its own.
func TestALongChainIsExact(t *testing.T) {
	var rows [][]int32
	for typ := range int32(500) {
		rows = append(rows, []int32{typ, typ + 1})
	}
	if b := solve(build(501, rows, func() float64 { return 1 }), graphs.Span(nil, 0, 500)); b.Kind != metrics.Optimum || b.Value != 500 {
		t.Errorf("%+v", b)
	}
}
