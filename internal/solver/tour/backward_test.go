package tour

import (
	"math/rand/v2"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit"
)

// oneServer draws problems of every sort that the backward search takes.
func oneServer(r *rand.Rand, n int) *Problem {
	var p *Problem
	switch r.IntN(4) {
	case 0:
		p = random(r, n)
	case 1:
		p = crowded(r, n)
	default:
		p = settings[r.IntN(len(settings))].draw(r, n)
	}
	p.Servers = 1
	return p
}

func TestBackwardSearchAgainstTheTable(t *testing.T) {
	r := rand.New(rand.NewPCG(9, 9))
	var solver Solver
	cutShort := 0
	for trial := range 500 {
		p := oneServer(r, 1+r.IntN(14))
		want := drive(p, solver.subsets.solve(p).Routes)
		ceiling := []float64{inf, want*1.05 + 1e-6}[trial%2]
		got := solver.backward.solve(p, ceiling, backwardBudget)
		if !got.Exact() || !testkit.Close(got.Bound, want) || !testkit.Close(drive(p, got.Best.Routes), want) {
			t.Fatalf("trial %d: the search gives %+v, and the table %v", trial, got, want)
		}
		got = solver.backward.solve(p, ceiling, 1+r.IntN(30_000))
		if !(got.Bound <= want+1e-9) {
			t.Fatalf("trial %d: on a small budget the bound is %v, and the optimum %v", trial, got.Bound, want)
		}
		if !got.Exact() {
			cutShort++
		}
	}
	if cutShort < 40 {
		t.Errorf("only %d searches ran out of budget", cutShort)
	}
}

// Beams alone solve most small problems. With no beam, a wrong bound or a wrong dominance shows.
func TestFullSweepAgainstTheTable(t *testing.T) {
	r := rand.New(rand.NewPCG(10, 10))
	var solver Solver
	b := &solver.backward
	for trial := range 1500 {
		p := oneServer(r, 2+r.IntN(11))
		want := drive(p, solver.subsets.solve(p).Routes)
		b.layout, b.ceiling, b.steps = newLayout(p), want+1e-6, backwardBudget
		b.trees.reset(b.layout, b.ceiling)
		if unexplored := b.sweep(noBeam); unexplored < inf || b.ceiling > want+1e-9 || b.ceiling < want-1e-9 {
			t.Fatalf("trial %d: the sweep gives %v, and the table %v", trial, b.ceiling, want)
		}
	}
}

// The other bounds leave a gap on most problems with releases.
func TestBenchmarkIsMostlyExactPastTheTable(t *testing.T) {
	r := rand.New(rand.NewPCG(11, 11))
	var solver Solver
	for _, s := range settings[:3] {
		solved := 0
		for trial := range 5 {
			p := s.draw(r, MaxExact+2)
			result := solver.Benchmark(p, nil)
			if found := drive(p, result.Best.Routes); !testkit.Close(found, result.Best.Cost()) || result.Bound > found+1e-9 {
				t.Fatalf("%s, trial %d: %+v has routes that cost %v", s.name, trial, result, found)
			}
			if result.Exact() {
				solved++
			}
		}
		if solved < 4 {
			t.Errorf("%s: %d of 5 are solved", s.name, solved)
		}
	}
}
