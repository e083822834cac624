package assign

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hindsight/hindsight/sim/bipartite"
)

func solveAndCertify(t *testing.T, s *Solver, counts []int32) float64 {
	t.Helper()
	value := s.Solve(counts)
	err := s.Certify()
	if err != nil {
		t.Fatal(err)
	}
	return value
}

func TestAgainstBruteForce(t *testing.T) {
	for name, law := range valueLaws {
		r := rand.New(rand.NewPCG(1, 1))
		for trial := range 500 {
			types := r.IntN(5)
			p := drawProblem(r, types, r.IntN(5), 0.7, 2, law)
			for _, typical := range [][]int32{nil, drawCounts(r, types, 3)} {
				counts := drawCounts(r, types, 2)
				got, want := solveAndCertify(t, p.NewSolver(typical), counts), bruteForce(p, counts)
				if !near(got, want, 1e-12) {
					t.Fatalf("%s, trial %d: got %v, want %v", name, trial, got, want)
				}
			}
		}
	}
}

func TestAgainstSimplex(t *testing.T) {
	for _, name := range []string{"uniform", "equal", "ties"} {
		r := rand.New(rand.NewPCG(2, 1))
		for trial := range 90 {
			types, most := 1+r.IntN(80), []int32{2, 20, 1e9}[trial%3]
			p := drawProblem(r, types, 1+r.IntN(80), 0.15, most, valueLaws[name])
			for _, typical := range [][]int32{nil, drawCounts(r, types, most)} {
				counts := drawCounts(r, types, most)
				got, want := solveAndCertify(t, p.NewSolver(typical), counts), simplex(p, counts)
				if !want.Optimal() || !near(got, want.Bound, 1e-9) {
					t.Fatalf("%s, trial %d: got %v, want %v to %v", name, trial, got, want.Value, want.Bound)
				}
			}
		}
	}
}

// around draws counts near the typical ones, so that most solutions go on from the base.
func around(r *rand.Rand, typical []int32) []int32 {
	counts := slices.Clone(typical)
	for typ, count := range counts {
		counts[typ] = max(0, count+r.Int32N(2)+int32(2*r.NormFloat64()*math.Sqrt(float64(count))))
	}
	return counts
}

func TestTypicalCountsKeepTheOptimum(t *testing.T) {
	for name, law := range valueLaws {
		r := rand.New(rand.NewPCG(4, 1))
		for trial := range 150 {
			types, most := 1+r.IntN(30), []int32{60, 1e6, 1e8}[trial%3]
			p := drawProblem(r, types, 1+r.IntN(30), 0.2, most, law)
			typical := drawCounts(r, types, most)
			typical[0] = 0
			warm, cold := p.NewSolver(typical), p.NewSolver(nil)
			for range 4 {
				counts := around(r, typical)
				got, want := solveAndCertify(t, warm, counts), solveAndCertify(t, cold, counts)
				if !near(got, want, 1e-9) {
					t.Fatalf("%s, trial %d: got %v, want %v", name, trial, got, want)
				}
			}
		}
	}
}

func TestEarlierCallsChangeNoDigit(t *testing.T) {
	for name, law := range valueLaws {
		r := rand.New(rand.NewPCG(5, 1))
		p, typical := drawProblem(r, 30, 30, 0.2, 200, law), drawCounts(r, 30, 200)
		used := p.NewSolver(typical)
		for trial := range 40 {
			counts := around(r, typical)
			if r.IntN(2) == 0 {
				counts = drawCounts(r, 30, 1)
			}
			fresh := p.NewSolver(typical)
			if used.Solve(counts) != fresh.Solve(counts) || !slices.Equal(used.matches, fresh.matches) {
				t.Fatalf("%s, trial %d: a used solver and a new one differ", name, trial)
			}
		}
	}
}

func TestSmallValuesCountWhenTheGreatestAreAbsent(t *testing.T) {
	g := bipartite.New(3, 0)
	g.Add([]int32{0})
	g.Add([]int32{0, 1, 2})
	g.Add([]int32{0})
	s := New(g, []float64{1e100, 3e-100, 2e-100, 1e100, 2e-100}, []int32{1e9, 1e9, 0}).NewSolver(nil)
	got := solveAndCertify(t, s, []int32{0, 1e9, 1e9})
	if !near(got, 4e-91, 1e-15) {
		t.Errorf("got %v, want 4e-91", got)
	}
}

func TestRowsOfAnyLengthAreSorted(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 1))
	var sorter arcSorter
	var arcs []arc
	for edge := range int32(200) {
		arcs = append(arcs, arc{ticks: r.Int64N(50), edge: edge})
		got, want := slices.Clone(arcs), slices.Clone(arcs)
		sorter.sort(got)
		slices.SortStableFunc(want, func(a, b arc) int { return int(b.ticks - a.ticks) })
		if !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}

func TestDoesNotAllocateOnceWarm(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 1))
	p, typical := drawProblem(r, 40, 40, 0.2, 100, valueLaws["uniform"]), drawCounts(r, 40, 100)
	s, samples := p.NewSolver(typical), [][]int32{around(r, typical), drawCounts(r, 40, 3)}
	var g Growing
	allocations := testing.AllocsPerRun(3, func() {
		g.Reset(p.capacities)
		for typ := range typical {
			g.Add(p.graph.Row(typ), p.rowValues(typ))
		}
		for _, counts := range samples {
			solveAndCertify(t, s, counts)
		}
	})
	if allocations > 0 {
		t.Errorf("%v allocations", allocations)
	}
}
