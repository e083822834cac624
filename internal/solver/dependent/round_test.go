package dependent

import (
	"math"
	"math/rand/v2"
	"testing"
)

// randomEdges draws multiples of 1/parts, so that many sums are whole. Edges may be parallel.
func randomEdges(r *rand.Rand, left, right, count, parts int) (edges []Edge) {
	for range count {
		edges = append(edges, Edge{r.Int32N(int32(left)), r.Int32N(int32(right)), float64(r.IntN(2*parts)) / float64(parts)})
	}
	return edges
}

// checkBounds asks that each edge and each sum be the floor or the ceiling of the exact one.
func checkBounds(t *testing.T, left, right int, exact []Edge, rounded []int32) {
	t.Helper()
	moved := make([]float64, left+right)
	for i, e := range exact {
		by := float64(rounded[i]) - e.X
		if math.Abs(by) > 1-1e-6 {
			t.Fatalf("edge %v became %d", e, rounded[i])
		}
		moved[e.Left] += by
		moved[left+int(e.Right)] += by
	}
	for v, by := range moved {
		if math.Abs(by) > 1-1e-6 {
			t.Fatalf("the sum at vertex %d moved by %g", v, by)
		}
	}
}

// eachOutcome runs through every way in which the coins can fall.
func eachOutcome(left, right int, edges []Edge, visit func(rounded []int32, chance float64)) {
	var d Rounder
	for scripts := [][]bool{nil}; len(scripts) > 0; scripts = scripts[1:] {
		script, tossed, chance := scripts[0], 0, 1.0
		rounded := d.Round(left, right, edges, func(p float64) bool {
			if tossed == len(script) {
				scripts = append(scripts, append(script[:tossed:tossed], false))
				script = append(script, true)
			}
			heads := script[tossed]
			tossed++
			if !heads {
				p = 1 - p
			}
			chance *= p
			return heads
		})
		visit(rounded, chance)
	}
}

func TestEdgesKeepTheirMeansAndNeighboursAreNegativelyCorrelated(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		edges := randomEdges(r, 3, 4, 9, 2+r.IntN(9))
		var means [9]float64
		var products [9][9]float64
		eachOutcome(3, 4, edges, func(rounded []int32, chance float64) {
			checkBounds(t, 3, 4, edges, rounded)
			for i, a := range rounded {
				means[i] += chance * float64(a)
				for j, b := range rounded {
					products[i][j] += chance * float64(a*b)
				}
			}
		})
		for i, a := range edges {
			if math.Abs(means[i]-a.X) > 1e-9 {
				t.Fatalf("edge %d of %v has mean %g", i, edges, means[i])
			}
			for j, b := range edges[:i] {
				if (a.Left == b.Left || a.Right == b.Right) && products[i][j] > a.X*b.X+1e-9 {
					t.Fatalf("edges %d and %d of %v rise together", i, j, edges)
				}
			}
		}
	}
}

func TestErrorsNeverMoveAWholeSum(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	var d Rounder
	for trial := range 300 {
		left, right := 1+r.IntN(40), 1+r.IntN(40)
		exact := randomEdges(r, left, right, r.IntN(400), 2+r.IntN(5))
		var spoiled []Edge
		for _, e := range exact {
			errors := [...]float64{1e-9, -1e-9, 1e-12, 1e-9 * (2*r.Float64() - 1)}
			e.X = max(0, e.X+errors[trial%len(errors)])
			spoiled = append(spoiled, e)
		}
		// This coin ignores p, so that the rarest outcomes come up too.
		checkBounds(t, left, right, exact, d.Round(left, right, spoiled, func(float64) bool { return r.IntN(2) == 0 }))
	}
}

func TestAWarmRounderDoesNotAllocate(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	edges := randomEdges(r, 50, 50, 300, 7)
	coin := func(p float64) bool { return r.Float64() < p }
	var d Rounder
	if n := testing.AllocsPerRun(10, func() { d.Round(50, 50, edges, coin) }); n > 0 {
		t.Errorf("%g allocations a call", n)
	}
}
