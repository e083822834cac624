// Package assign finds maximum-weight b-matchings:
//
//	maximise  Σ value_e·x_e
//	such that Σ_{e at typ}  x_e ≤ count_typ
//	          Σ_{e at node} x_e ≤ capacity_node
//	          x ≥ 0, and whole.
//
// The dual is to minimise Σ count·profit + Σ capacity·price, over profits and prices ≥ 0
// with profit + price ≥ value on every edge. An edge's slack is profit + price − value.
//
// A Solver rounds the values up to whole ticks, each at most 2^-61 of the greatest value,
// so its searches make no rounding errors and ties stay ties. That costs at most one tick
// for each matched request, which is within 1e-9 of the optimum for up to 2e9 of them.
// Certify checks the result against the true values.
package assign

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/hindsight/hindsight/sim/bipartite"
)

// A Problem is the graph, the values and the capacities. It is safe for concurrent use.
type Problem struct {
	graph      *bipartite.Graph
	values     []float64
	capacities []int32

	start    []int32 // of each type's arcs
	arcs     []arc
	greatest float64 // of the arcs' values
	order    []int32 // the types that have arcs, in the order in which a solver places them
}

// An arc is an edge that can add to the optimum: it has a value, and its node has a capacity.
// A type's arcs go by falling value, so that a search can leave the row early.
type arc struct {
	ticks      int64
	node, edge int32
}

// New returns the problem with a finite value ≥ 0 for each edge, and a capacity ≥ 0 for
// each node. It keeps its arguments, which must not change.
func New(g *bipartite.Graph, values []float64, capacities []int32) *Problem {
	if len(values) != g.Edges() || len(capacities) != g.Nodes() {
		panic("assign: there must be a value for each edge, and a capacity for each node")
	}
	p := &Problem{graph: g, values: values, capacities: capacities}
	p.start = make([]int32, g.Types()+1)
	p.arcs = make([]arc, 0, g.Edges())
	p.order = make([]int32, 0, g.Types())
	var sorter arcSorter
	for typ := range g.Types() {
		p.addRow(typ)
		if len(p.row(int32(typ))) > 0 {
			sorter.sort(p.row(int32(typ)))
			p.order = append(p.order, int32(typ))
		}
	}
	// A search that reaches a node scans all the types that it holds. Where those may be
	// many, the best types go first, so that few have to move later.
	if slices.ContainsFunc(capacities, func(capacity int32) bool { return capacity > 1 }) {
		slices.SortStableFunc(p.order, func(a, b int32) int { return cmp.Compare(p.row(b)[0].ticks, p.row(a)[0].ticks) })
	}
	tick := tickFor(p.greatest)
	for i := range p.arcs {
		p.arcs[i].ticks = inTicks(values[p.arcs[i].edge], tick)
	}
	return p
}

func (p *Problem) addRow(typ int) {
	first := p.graph.FirstEdge(typ)
	for i, node := range p.graph.Row(typ) {
		value := p.values[first+i]
		if !(value >= 0 && value <= math.MaxFloat64) {
			panic(fmt.Sprintf("assign: edge %d has the value %v, which is negative or not finite", first+i, value))
		}
		if value > 0 && p.capacities[node] > 0 {
			// Until the tick is known, the bits of a positive number serve: they sort as it does.
			p.arcs = append(p.arcs, arc{int64(math.Float64bits(value)), node, int32(first + i)})
			p.greatest = max(p.greatest, value)
		}
	}
	p.start[typ+1] = int32(len(p.arcs))
}

// A span is the place of a type's arcs.
type span struct{ first, end int32 }

func (p *Problem) span(typ int32) span { return span{p.start[typ], p.start[typ+1]} }

func (p *Problem) row(typ int32) []arc { return p.arcs[p.start[typ]:p.start[typ+1]] }

// tickFor gives the power of two in which the greatest value counts from 2^61 up to 2^62.
func tickFor(greatest float64) float64 {
	_, exponent := math.Frexp(greatest)
	return max(math.Ldexp(1, exponent-62), math.SmallestNonzeroFloat64)
}

// inTicks rounds a positive value up, so that a dual for the ticks is feasible for the values.
func inTicks(value, tick float64) int64 { return max(1, int64(math.Ceil(value/tick))) }
