package guided

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hindsight/hindsight/internal/solver/lp"
	"github.com/hindsight/hindsight/sim/bipartite"
)

// A constraint limits the total flow on some edges.
type constraint struct {
	edges []int
	limit float64
}

// ends lists the edges at each type and at each node, and the type and the node of each edge.
func ends(e *expected) (atType, atNode [][]int, typeOf, nodeOf []int) {
	atType, atNode = make([][]int, len(e.rate)), make([][]int, len(e.capacity))
	for typ := range e.rate {
		for _, v := range e.graph.Row(typ) {
			atType[typ], atNode[v] = append(atType[typ], len(typeOf)), append(atNode[v], len(typeOf))
			typeOf, nodeOf = append(typeOf, typ), append(nodeOf, int(v))
		}
	}
	return atType, atNode, typeOf, nodeOf
}

// everySubset gives a constraint for each set of these edges.
func everySubset(edges []int, limit func(set []int) float64) (all []constraint) {
	for mask := uint(1); mask < 1<<len(edges); mask++ {
		var set []int
		for rest := mask; rest > 0; rest &= rest - 1 {
			set = append(set, edges[bits.TrailingZeros(rest)])
		}
		all = append(all, constraint{set, limit(set)})
	}
	return all
}

// fullLP checks that x meets the constraints and the rates, and solves that LP by the simplex method.
func fullLP(t *testing.T, x *fractional, constraints []constraint) float64 {
	t.Helper()
	atType, _, typeOf, nodeOf := ends(x.expected)
	flows, capacity := x.dense(), []float64{}
	for _, c := range constraints {
		sum := 0.0
		for _, edge := range c.edges {
			sum += flows[typeOf[edge]][nodeOf[edge]]
		}
		if sum > c.limit+1e-9 {
			t.Fatalf("the edges %v carry %v, above %v", c.edges, sum, c.limit)
		}
		capacity = append(capacity, c.limit)
	}
	problem := lp.New(len(constraints))
	for _, edges := range atType {
		problem.Group()
		for _, edge := range edges {
			problem.Option(x.weight[nodeOf[edge]])
			for row, c := range constraints {
				if slices.Contains(c.edges, edge) {
					problem.Use(row, 1)
				}
			}
		}
	}
	var solver lp.Solver
	solver.Load(problem)
	solution := solver.Solve(capacity, x.rate)
	if !solution.Optimal() {
		t.Fatalf("the full LP was not solved: %+v", solution)
	}
	return solution.Value
}

func TestTheNaturalFlowSolvesTheLPWithAllSubsets(t *testing.T) {
	r, onGrid := rand.New(rand.NewPCG(6, 6)), 0
	for trial := range 150 {
		e, whole := randomGraph(r, 2+r.IntN(5), 1+trial%2), trial%3 == 0
		count := float64(1 + r.IntN(12))
		if whole {
			count = e.arrivals
		} else {
			total := 0.0
			for typ := range e.rate {
				e.rate[typ] = math.Exp(5 * r.Float64())
				total += e.rate[typ]
			}
			for typ := range e.rate {
				e.rate[typ] *= count / total
			}
		}
		c, chance := coverage{}, func(rate float64) float64 { return 1 - math.Exp(-rate) }
		if r.IntN(2) == 0 {
			c, chance = coverage{count}, func(rate float64) float64 { return 1 - math.Pow(1-rate/count, count) }
		}
		_, atNode, typeOf, _ := ends(e)
		var constraints []constraint
		loss := 1e-6
		for v, edges := range atNode {
			constraints = append(constraints, everySubset(edges, func(set []int) float64 {
				rate := 0.0
				for _, edge := range set {
					rate += e.rate[typeOf[edge]]
				}
				return float64(e.capacity[v]) * chance(rate)
			})...)
			if !whole && 1<<len(edges) > maxKnots {
				loss = 1e-3
				onGrid++
			}
		}
		x, err := solveNatural(e, c)
		if err != nil {
			t.Fatal(err)
		}
		if want := fullLP(t, x, constraints); x.value < want*(1-loss) || x.value > want+1e-7 {
			t.Errorf("trial %d: the flow has %v, and the full LP %v", trial, x.value, want)
		}
	}
	if onGrid == 0 {
		t.Error("no node needed a grid")
	}
}

// If the chords hold 0.999 of every limit, 0.999 times the LP's solution is a flow.
func TestTheGridLosesAtMostATenthOfAPercent(t *testing.T) {
	for _, count := range []float64{0, 1, 2, 3, 5, 14, 15, 100, 1e6} {
		c, total := coverage{count}, count
		if count == 0 {
			total = 100
		}
		var knots []knot
		for _, size := range c.grid([]float64{total}) {
			knots = append(knots, knot{size, c.chance(size)})
		}
		helpers := helpersOf(knots)
		for rate := 1e-6; rate < total; rate *= 1.01 {
			limit := 0.0
			for _, h := range helpers {
				limit += h.slope * min(rate, h.reach)
			}
			if share := limit / c.chance(rate); share < 0.999 || share > 1+1e-9 {
				t.Fatalf("with %v arrivals, the rate %v keeps %v of its limit", count, rate, share)
			}
		}
	}
}

// unitCopies writes out the graph of unit types and slots.
func unitCopies(e *expected) *expected {
	units, first := &expected{}, []int32{0}
	for v, b := range e.capacity {
		first = append(first, first[v]+int32(b))
		units.weight = append(units.weight, slices.Repeat([]float64{e.weight[v]}, b)...)
	}
	units.graph, units.capacity = bipartite.New(len(units.weight), 0), slices.Repeat([]int{1}, len(units.weight))
	for typ := range e.rate {
		var row []int32
		for _, v := range e.graph.Row(typ) {
			for s := first[v]; s < first[v+1]; s++ {
				row = append(row, s)
			}
		}
		for range e.copies(typ) {
			units.graph.Add(row)
			units.rate = append(units.rate, 1)
		}
	}
	return units
}

func TestLimitsOnPairsSolveTheirLPsOnTheSplitGraph(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 7))
	for trial := range 120 {
		e := randomGraph(r, 3, 1+trial%2)
		c := []struct {
			atTypes   bool
			knots     []knot
			one, pair float64
		}{{false, brubachKnots, 1 - math.Exp(-1), 1 - math.Exp(-2)}, {false, conjectureKnots, 0.7, 0.9}, {true, conjectureKnots, 0.7, 0.9}}[trial%3]
		units := unitCopies(e)
		atType, atNode, _, _ := ends(units)
		var constraints []constraint
		for _, edges := range atNode {
			constraints = append(constraints, constraint{edges, 1})
		}
		for _, edges := range map[bool][][]int{true: atType, false: atNode}[c.atTypes] {
			for i, a := range edges {
				constraints = append(constraints, constraint{[]int{a}, c.one})
				for _, b := range edges[:i] {
					constraints = append(constraints, constraint{[]int{a, b}, c.pair})
				}
			}
		}
		x, _ := e.limitedFlow(sameLimit(c.atTypes, c.knots))
		onUnits, _ := units.limitedFlow(sameLimit(c.atTypes, c.knots))
		if want := fullLP(t, onUnits, constraints); math.Abs(x.value-want) > 1e-7 || math.Abs(onUnits.value-want) > 1e-7 {
			t.Errorf("trial %d: the flows have %v and %v, and the LP %v", trial, x.value, onUnits.value, want)
		}
	}
}
