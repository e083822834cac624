package packing

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hindsight/hindsight/internal/solver/lp"
)

// draw makes AdWords, or allocation with or without costs. Half have whole numbers, and so ties.
func draw(r *rand.Rand, types int) Spec {
	resources, whole, style := 1+r.IntN(5), r.IntN(2) == 0, r.IntN(3)
	number := func(most float64) float64 {
		if whole {
			return math.Round(most * r.Float64())
		}
		return most * r.Float64()
	}
	spec := Spec{Options: lp.New(resources), Clip: style == 0}
	for range resources {
		tiers, cost := []Tier{{Capacity: number(20)}}, 0.0
		for k := r.IntN(3); style == 2 && k > 0; k-- {
			cost += 0.25 + number(1)
			tiers = append(tiers, Tier{1 + number(8), cost})
		}
		if cost > 0 && r.IntN(3) == 0 {
			tiers[len(tiers)-1].Capacity = math.Inf(1)
		}
		spec.Tiers = append(spec.Tiers, tiers)
	}
	for range types {
		spec.Options.Group()
		for range 1 + r.IntN(3) {
			value := number(10)
			spec.Options.Option(value)
			if spec.Clip {
				spec.Options.Use(r.IntN(resources), value)
				continue
			}
			for _, i := range r.Perm(resources)[:1+r.IntN(resources)] {
				spec.Options.Use(i, number(9))
			}
		}
	}
	return spec
}

func customers(r *rand.Rand, types, n int) (seq []int32) {
	for range n {
		seq = append(seq, r.Int32N(int32(types)))
	}
	return seq
}

// bruteForce tries every choice for every customer.
func bruteForce(spec Spec, types []int32, used [5]float64) float64 {
	if len(types) == 0 {
		cost := 0.0
		for i, tiers := range spec.Tiers {
			rest := used[i]
			for _, t := range tiers {
				part := min(rest, t.Capacity)
				cost += part * t.Cost
				rest -= part
			}
			if rest > 0 && !spec.Clip {
				return math.Inf(-1)
			}
			cost += rest
		}
		return -cost
	}
	best := bruteForce(spec, types[1:], used)
	first, end := spec.Options.Options(int(types[0]))
	for o := first; o < end; o++ {
		after := used
		rows, amounts := spec.Options.Entries(o)
		for k, i := range rows {
			after[i] += amounts[k]
		}
		best = max(best, spec.Options.Value(o)+bruteForce(spec, types[1:], after))
	}
	return best
}

func TestTenCustomersAreExact(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for trial := range 1500 {
		types := 1 + r.IntN(20)
		spec, seq := draw(r, types), customers(r, types, r.IntN(11))
		want := bruteForce(spec, seq, [5]float64{})
		got := New(spec).NewSolver(false).Solve(seq)
		if !got.Optimal || math.Abs(got.Bound-want) > 1e-9 || got.Feasible != got.Bound {
			t.Fatalf("trial %d: got %+v, want an optimum of %v", trial, got, want)
		}
		kept := New(spec).NewSolver(true).Solve(seq)
		if kept.Optimal || kept.Bound < want-1e-9 || math.Abs(kept.Feasible-want) > 1e-9 {
			t.Fatalf("trial %d: with the LP kept, got %+v around an optimum of %v", trial, kept, want)
		}
	}
}

// With one resource and whole numbers, dynamic programming gives the optimum at any size.
func TestLargeKnapsacksLieBetweenSolutionAndBound(t *testing.T) {
	r, proven := rand.New(rand.NewPCG(2, 2)), map[bool]int{}
	for trial := range 200 {
		types, capacity := 1+r.IntN(150), 200+r.IntN(1000)
		spec := Spec{Options: lp.New(1), Tiers: [][]Tier{{{Capacity: float64(capacity)}}}}
		for range types {
			amount := float64(10 + r.IntN(40))
			spec.Options.Group()
			spec.Options.Option(amount + r.Float64()*float64(trial%10) + 5)
			spec.Options.Use(0, amount)
		}
		seq, best := customers(r, types, 200), make([]float64, capacity+1)
		for _, typ := range seq {
			o, _ := spec.Options.Options(int(typ))
			_, amounts := spec.Options.Entries(o)
			for room := capacity; room >= int(amounts[0]); room-- {
				best[room] = max(best[room], best[room-int(amounts[0])]+spec.Options.Value(o))
			}
		}
		got := New(spec).NewSolver(false).Solve(seq)
		want := best[capacity]
		if got.Bound < want-1e-8 || got.Feasible > want+1e-8 || got.Feasible < 0.95*want {
			t.Fatalf("trial %d: got %+v around an optimum of %v", trial, got, want)
		}
		proven[got.Optimal]++
	}
	if proven[false] == 0 || proven[true] == 0 {
		t.Errorf("some should be proven and some not, but got %v", proven)
	}
}

func TestAResultDoesNotDependOnEarlierOnes(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for trial := range 60 {
		p := New(draw(r, 40))
		typical := customers(r, 40, 50)
		warmed := func() *Solver {
			s := p.NewSolver(false)
			s.WarmUp(typical)
			return s
		}
		reused := warmed()
		for range 5 {
			seq := customers(r, 40, r.IntN(100))
			got := reused.Solve(seq)
			want := warmed().Solve(seq)
			if got != want {
				t.Fatalf("trial %d: a used solver gives %+v, and a new one %+v", trial, got, want)
			}
		}
	}
}

// Each of 300 resources has room for one of three customers. All share one that cannot run out.
func TestIndependentPartsAreSolvedApart(t *testing.T) {
	const parts = 300
	spec := Spec{Options: lp.New(parts + 1)}
	var seq []int32
	for i := range parts {
		spec.Tiers = append(spec.Tiers, []Tier{{Capacity: 10}})
		for k := range 3 {
			spec.Options.Group()
			spec.Options.Option(float64(6 + k))
			spec.Options.Use(i, float64(6+k))
			spec.Options.Use(parts, 1)
			seq = append(seq, int32(3*i+k))
		}
	}
	spec.Tiers = append(spec.Tiers, []Tier{{Capacity: 3 * parts}})
	got := New(spec).NewSolver(false).Solve(seq)
	if !got.Optimal || got.Bound != 8*parts {
		t.Errorf("got %+v, want an optimum of %d", got, 8*parts)
	}
}

func TestTheChoicesAreWorthTheFeasibleValue(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for trial := range 1500 {
		types := 1 + r.IntN(30)
		spec := draw(r, types)
		seq := customers(r, types+1, r.IntN(40)) // the last type is unknown
		solver := New(spec).NewSolver(trial%2 == 0)
		got, choices := solver.SolveWithChoices(seq)
		var value float64
		var used [5]float64
		for k, choice := range choices {
			if choice == TurnedAway {
				continue
			}
			first, end := spec.Options.Options(int(seq[k]))
			option := first + int32(choice)
			if option >= end {
				t.Fatalf("trial %d: customer %d has no option %d", trial, k, choice)
			}
			value += spec.Options.Value(option)
			rows, amounts := spec.Options.Entries(option)
			for j, i := range rows {
				used[i] += amounts[j]
			}
		}
		value += bruteForce(spec, nil, used) // less the cost, which is infinite past a capacity
		if plain := solver.Solve(seq); got != plain || math.Abs(value-got.Feasible) > 1e-9 {
			t.Fatalf("trial %d: the choices are worth %v, with the result %+v; without them it is %+v", trial, value, got, plain)
		}
	}
}
