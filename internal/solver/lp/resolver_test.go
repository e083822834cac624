package lp

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// shrunk gives the instance later in a run: with less of each capacity and count, and none of some.
func (in instance) shrunk(r *rand.Rand) instance {
	later := instance{in.Problem, slices.Clone(in.capacity), slices.Clone(in.count)}
	for _, limits := range [][]float64{later.capacity, later.count} {
		for i := range limits {
			limits[i] *= float64(r.IntN(9)) / 8
		}
	}
	return later
}

// Each solve of a chain must prove itself optimal from the problem alone, and the chain must repeat after Restart.
func TestResolverIsOptimalAndForgets(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	solves, byTableau := 0, 0
	for trial := range 200 {
		kind, groups := kinds[trial%len(kinds)], 1+r.IntN(30)
		if trial < 10 {
			groups = 150 // too many for a tableau
		}
		in := random(r, kind, 1+r.IntN(8), groups)
		s := NewResolver(in.Problem)
		s.Solve(in.capacity, in.count)
		s.Remember()
		s.Restart()
		var chain []instance
		var taken [][]float64
		for range 6 {
			later := in.shrunk(r)
			got := s.Solve(later.capacity, later.count)
			check(t, []any{trial, kind}, later, &Solver{Problem: in.Problem, taken: s.taken}, got)
			chain, taken = append(chain, later), append(taken, slices.Clone(s.taken))
		}
		s.Restart()
		for k, later := range chain {
			s.Solve(later.capacity, later.count)
			if !slices.Equal(s.taken, taken[k]) {
				t.Fatalf("trial %d: solve %d depends on those before Restart", trial, k)
			}
		}
		if s.small && kind != "wide" {
			solves++
			if _, proven := s.solveTableau(in.capacity, in.count); proven {
				byTableau++
			}
		}
	}
	if byTableau < solves*9/10 { // the general solver would hide a broken tableau
		t.Errorf("the tableau proved only %d of %d optima", byTableau, solves)
	}
}

func TestResolverTakesAnInfiniteCapacity(t *testing.T) {
	p := New(2)
	p.Group()
	p.Option(3)
	p.Use(0, 5)
	p.Use(1, 2)
	got := NewResolver(p).Solve([]float64{math.Inf(1), 8}, []float64{10})
	if got.Bound != 12 || !slices.Equal(got.Prices, []float64{0, 1.5}) {
		t.Errorf("got %+v, want 12 at the prices 0 and 1.5", got)
	}
}
