package edgeweighted

import (
	"math"
	"math/rand/v2"

	"github.com/hindsight/hindsight/internal/solver/assign"
	"github.com/hindsight/hindsight/internal/solver/lp"
	"github.com/hindsight/hindsight/sim/bipartite"
	"github.com/hindsight/hindsight/sim/weighted"
)

// expected is the graph of the types that the forecast expects.
type expected struct {
	graph      *bipartite.Graph
	values     []float64 // by edge
	rates      []float64
	capacities []int32
}

func expect(m *weighted.Market) *expected {
	e := &expected{graph: bipartite.New(m.Nodes(), 0), capacities: capacitiesOf(m)}
	var row []int32
	for typ := range m.Forecast().Types() {
		row = row[:0]
		for node, value := range m.Expected(typ).Edges() {
			if value > 0 && m.Capacity(node) > 0 {
				row = append(row, int32(node))
				e.values = append(e.values, value)
			}
		}
		e.graph.Add(row)
		e.rates = append(e.rates, m.Forecast().Rate(typ))
	}
	return e
}

func capacitiesOf(m *weighted.Market) []int32 {
	capacities := make([]int32, m.Nodes())
	for node := range capacities {
		capacities[node] = int32(m.Capacity(node))
	}
	return capacities
}

func (e *expected) matchings() *assign.Problem { return assign.New(e.graph, e.values, e.capacities) }

// node gives the node of a type's edge.
func (e *expected) node(typ, edge int) int {
	return int(e.graph.Row(typ)[edge-e.graph.FirstEdge(typ)])
}

// A plan is a solution of the LP on the expected arrivals.
type plan struct {
	flows [][]flow // for each type
	value float64
}

// A flow is how many of a type's requests the plan gives to a node.
type flow struct {
	node          int
	value, amount float64
}

// solve limits each type to its rate, each node to its capacity, and each edge to what limit gives.
// It adds the row of an edge only once a solution has broken its limit, since few ever do.
func (e *expected) solve(limit func(typ, node int) float64) *plan {
	limited := make([]bool, e.graph.Edges())
	for {
		var solver lp.Solver
		problem, capacities := e.programme(limited, limit)
		solver.Load(problem)
		p := &plan{value: solver.Solve(capacities, e.rates).Value, flows: make([][]flow, len(e.rates))}
		broken := false
		for typ := range e.rates {
			for i, node := range e.graph.Row(typ) {
				edge, amount := e.graph.FirstEdge(typ)+i, solver.Taken(typ, i)
				if amount > limit(typ, int(node)) && !limited[edge] {
					limited[edge], broken = true, true
				}
				if amount > 1e-12*e.rates[typ] {
					p.flows[typ] = append(p.flows[typ], flow{int(node), e.values[edge], amount})
				}
			}
		}
		if !broken {
			return p
		}
	}
}

func (e *expected) programme(limited []bool, limit func(typ, node int) float64) (p *lp.Problem, capacities []float64) {
	p = lp.New(len(e.capacities))
	for _, c := range e.capacities {
		capacities = append(capacities, float64(c))
	}
	for typ := range e.rates {
		p.Group()
		for i, node := range e.graph.Row(typ) {
			edge := e.graph.FirstEdge(typ) + i
			p.Option(e.values[edge])
			p.Use(int(node), 1)
			if limited[edge] {
				p.Use(p.AddRow(), 1)
				capacities = append(capacities, limit(typ, int(node)))
			}
		}
	}
	return p, capacities
}

type planKey struct{}

// sharedPlan solves the LP with no limits on edges, once for all policies and workers.
func sharedPlan(m *weighted.Market) *plan {
	return once(m, planKey{}, func() *plan {
		return expect(m).solve(func(int, int) float64 { return math.Inf(1) })
	})
}

// once computes what needs no randomness, once for all workers.
func once[T any](m *weighted.Market, key any, compute func() T) T {
	return m.Shared(key, func(int, func(int) *rand.Rand) any { return compute() }).(T)
}
