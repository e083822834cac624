package lp

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

type instance struct {
	*Problem
	capacity, count []float64
}

// kinds of random problem, by how they draw a coefficient.
var kinds = []string{"plain", "degenerate", "budgets", "wide", "tiers"}

func random(r *rand.Rand, kind string, rows, groups int) instance {
	draw := map[string]func() float64{
		"plain": r.Float64, "tiers": r.Float64,
		"degenerate": func() float64 { return float64(r.IntN(3)) },
		"budgets":    func() float64 { return float64(1+r.IntN(9)) / 10 },
		"wide":       func() float64 { return math.Pow(10, 12*r.Float64()-6) },
	}[kind]
	in, density := instance{Problem: New(rows)}, min(1, 0.5/float64(rows)+r.Float64()*r.Float64())
	for range groups {
		in.Group()
		in.count = append(in.count, float64(r.IntN(4)*(1+r.IntN(2)*r.IntN(50))))
		for range r.IntN(5) {
			value := draw()
			in.Option(value)
			if kind == "budgets" {
				in.Use(r.IntN(rows), value)
				continue
			}
			for i := range rows {
				if r.Float64() < density {
					in.Use(i, draw())
				}
			}
		}
	}
	for i := range rows {
		in.capacity = append(in.capacity, draw()*float64(groups*r.IntN(8))/float64(1+r.IntN(rows)))
		for tier := 0; kind == "tiers" && tier < r.IntN(3); tier++ {
			in.Group()
			in.Option(-draw())
			in.Use(i, -1)
			in.count = append(in.count, draw()*float64(groups))
		}
	}
	return in
}

// check verifies a solution from the problem alone: the primal is feasible, and its value meets the dual's.
func check(t *testing.T, name any, in instance, s *Solver, got Solution) {
	t.Helper()
	used, gross, value, dual := make([]float64, in.rows), make([]float64, in.rows), 0.0, 0.0
	for g, n := range in.count {
		sum, best := 0.0, 0.0
		for o := in.first[g] + 1; o < in.first[g+1]; o++ {
			x, cost := s.Taken(g, int(o-in.first[g]-1)), 0.0
			for k := in.start[o]; k < in.start[o+1]; k++ {
				used[in.row[k]] += x * in.amount[k]
				gross[in.row[k]] += x * math.Abs(in.amount[k])
				cost += in.amount[k] * got.Prices[in.row[k]]
			}
			sum, value, best = sum+x, value+x*in.value[o], max(best, in.value[o]-cost)
			if x < 0 || sum > n*(1+1e-12) {
				t.Fatalf("%v: group %d takes %v of %v", name, g, sum, n)
			}
		}
		dual += n * best
	}
	for i, b := range in.capacity {
		dual += b * got.Prices[i]
		if used[i] > b+1e-12*gross[i] || got.Prices[i] < 0 {
			t.Fatalf("%v: row %d uses %v of %v, at the price %v", name, i, used[i], b, got.Prices[i])
		}
	}
	if !(math.Abs(dual-value) <= 1e-9*dual && math.Abs(dual-got.Bound) <= 1e-11*dual && got.Optimal()) {
		t.Errorf("%v: primal %v, dual %v, reported %v to %v", name, value, dual, got.Value, got.Bound)
	}
}

// bothWays runs a test as it is, and again with the sparse vectors that large problems get.
func bothWays(t *testing.T, test func(*testing.T)) {
	t.Helper()
	t.Run("dense", test)
	defer func(usual int) { manyRows = usual }(manyRows)
	manyRows = 0
	t.Run("sparse", test)
}

func TestNoDualityGap(t *testing.T) { bothWays(t, noDualityGap) }

func TestManyRows(t *testing.T) {
	const n = 3000
	r := rand.New(rand.NewPCG(1, 2))
	in := instance{New(2 * n), slices.Repeat([]float64{1}, 2*n), make([]float64, n)}
	for g := range n {
		in.Group()
		in.count[r.IntN(n)]++
		for range 5 {
			bid := r.Float64()
			in.Option(bid)
			in.Use(r.IntN(n), bid)
			in.Use(n+g, bid*float64(g%2))
		}
	}
	var s Solver
	s.Load(in.Problem)
	check(t, "budgets and stocks", in, &s, s.Solve(in.capacity, in.count))
}

func noDualityGap(t *testing.T) {
	var s Solver
	for k, kind := range kinds {
		r := rand.New(rand.NewPCG(uint64(k), 1))
		for trial := range 1500 {
			rows, groups := 1+r.IntN(12), 1+r.IntN(40)
			if trial%100 == 0 {
				rows, groups = 60, 300
			} else if trial%500 == 1 {
				rows, groups = 5, 10000
			}
			in := random(r, kind, rows, groups)
			s.Load(in.Problem)
			check(t, []any{kind, trial}, in, &s, s.Solve(in.capacity, in.count))
		}
	}
}

func TestWarmStartsAreRightAndForgetWhatCameBetween(t *testing.T) { bothWays(t, warmStarts) }

func warmStarts(t *testing.T) {
	r := rand.New(rand.NewPCG(9, 9))
	for trial := range 300 {
		in := random(r, kinds[trial%4], 1+r.IntN(20), 1+r.IntN(40))
		var s Solver
		s.Load(in.Problem)
		s.Solve(in.capacity, in.count)
		s.Remember()
		first, want := in.count, s.Solve(in.capacity, in.count).Bound
		for range 4 {
			in.count = make([]float64, len(first))
			for g := range first {
				in.count[g] = float64(r.IntN(3 + int(first[g])))
			}
			check(t, trial, in, &s, s.Solve(in.capacity, in.count))
		}
		if got := s.Solve(in.capacity, first).Bound; got != want {
			t.Errorf("trial %d: %v, but at first %v", trial, got, want)
		}
	}
}
