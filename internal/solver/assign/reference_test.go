package assign

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hindsight/hindsight/internal/solver/lp"
	"github.com/hindsight/hindsight/sim/bipartite"
)

// valueLaws are the ways in which the tests draw an edge's value.
var valueLaws = map[string]func(r *rand.Rand) float64{
	"uniform": (*rand.Rand).Float64,
	"equal":   func(*rand.Rand) float64 { return 0.1 },
	"ties":    func(r *rand.Rand) float64 { return float64(r.IntN(4)) / 10 },
	"close":   func(r *rand.Rand) float64 { return 1 + 1e-7*r.Float64() },
	"decades": func(r *rand.Rand) float64 { return math.Pow(10, 18*r.Float64()) },
	"wide":    func(r *rand.Rand) float64 { return math.Pow(10, 200*r.Float64()-100) },
}

// drawCounts gives n numbers from 0 to most.
func drawCounts(r *rand.Rand, n int, most int32) []int32 {
	counts := make([]int32, n)
	for i := range counts {
		counts[i] = r.Int32N(most + 1)
	}
	return counts
}

func drawProblem(r *rand.Rand, types, nodes int, density float64, capacity int32, law func(*rand.Rand) float64) *Problem {
	g := bipartite.New(nodes, 0)
	var values []float64
	for range types {
		var row []int32
		for node := range int32(nodes) {
			if r.Float64() < density {
				row, values = append(row, node), append(values, law(r))
			}
		}
		g.Add(row)
	}
	return New(g, values, drawCounts(r, nodes, capacity))
}

func (p *Problem) rowValues(typ int) []float64 {
	return p.values[p.graph.FirstEdge(typ):p.graph.FirstEdge(typ+1)]
}

// bruteForce tries every node, and no node, for every request.
func bruteForce(p *Problem, counts []int32) float64 {
	left, room := slices.Clone(counts), slices.Clone(p.capacities)
	var best func() float64
	best = func() float64 {
		typ := slices.IndexFunc(left, func(count int32) bool { return count > 0 })
		if typ < 0 {
			return 0
		}
		left[typ]--
		value := best()
		for i, node := range p.graph.Row(typ) {
			if room[node] > 0 {
				room[node]--
				value = max(value, p.rowValues(typ)[i]+best())
				room[node]++
			}
		}
		left[typ]++
		return value
	}
	return best()
}

// simplex solves the linear programme, whose corners are whole.
func simplex(p *Problem, counts []int32) lp.Solution {
	programme := lp.New(p.graph.Nodes())
	for typ := range counts {
		programme.Group()
		for i, node := range p.graph.Row(typ) {
			programme.Option(p.rowValues(typ)[i])
			programme.Use(int(node), 1)
		}
	}
	var solver lp.Solver
	solver.Load(programme)
	return solver.Solve(floats(p.capacities), floats(counts))
}

func floats(counts []int32) (converted []float64) {
	for _, count := range counts {
		converted = append(converted, float64(count))
	}
	return converted
}

func near(got, want, tolerance float64) bool { return math.Abs(got-want) <= tolerance*want }
