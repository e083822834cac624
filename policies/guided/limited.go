package guided

import (
	"fmt"
	"slices"

	"github.com/hindsight/hindsight/internal/solver/flow"
)

// A knot is a corner of a concave limit: neighbours of this size in all may carry so much flow.
// A limit runs straight from 0 through its knots, and is flat after the last.
type knot struct{ size, flow float64 }

// A helper is one term, slope·min(size, reach), of a limit. In a network it is a vertex that
// passes slope·reach in all, and to each neighbour at most slope times that neighbour's size.
type helper struct{ slope, reach float64 }

// helpersOf writes a limit as a sum of helpers: one for each fall in its slope.
func helpersOf(knots []knot) (helpers []helper) {
	slopeAfter := 0.0
	for k, at := range slices.Backward(knots) {
		var before knot
		if k > 0 {
			before = knots[k-1]
		}
		slope := (at.flow - before.flow) / (at.size - before.size)
		if slope > slopeAfter {
			helpers = append(helpers, helper{slope - slopeAfter, at.size})
			slopeAfter = slope
		}
	}
	return helpers
}

// limits bound the flow on every set of edges at a vertex, on one side of the graph. A type's size
// is its rate, and a node's its capacity. A vertex of size m has m times the limit of its helpers.
type limits struct {
	atTypes bool
	helpers func(vertex int) []helper
}

// sameLimit gives every vertex of one side the same knots.
func sameLimit(atTypes bool, knots []knot) limits {
	helpers := helpersOf(knots)
	return limits{atTypes, func(int) []helper { return helpers }}
}

// maxArcs bounds the network of a limited flow. An arc takes about 50 bytes.
const maxArcs = 30_000_000

// limitedFlow finds a flow of greatest weight within the limits, the rates and the capacities.
func (e *expected) limitedFlow(l limits) (*fractional, error) {
	arcs := e.countArcs(l)
	if arcs > maxArcs {
		return nil, fmt.Errorf("the network of its LP would have %d arcs, past the limit of %d; use a graph with fewer edges, or a policy that follows sampled optima", arcs, maxArcs)
	}
	n, firstHelper := e.helperNetwork(l)
	n.Grow(arcs)
	arcsOf := n.addEdges(l, firstHelper)
	n.sendHeaviestFirst()
	dust := func(rate float64) float64 { return 1e-12 * min(1, rate) }
	return e.fractionalAbove(dust, func(edge int) (sum float64) {
		for _, arc := range arcsOf[edge] {
			sum += n.Flow(int(arc))
		}
		return sum
	}), nil
}

// helperNetwork joins the types to the sink, and each helper to its owner. The vertices are the
// nodes, the types, the sink, and then each owner's helpers.
func (e *expected) helperNetwork(l limits) (n *network, firstHelper []int) {
	nodes, types := e.graph.Nodes(), e.graph.Types()
	owners, sink := nodes, nodes+types
	if l.atTypes {
		owners = types
	}
	firstHelper = []int{sink + 1}
	for owner := range owners {
		firstHelper = append(firstHelper, firstHelper[owner]+len(l.helpers(owner)))
	}
	n = &network{Network: flow.NewNetwork(firstHelper[owners]), expected: e, sink: sink, supply: make([]float64, nodes)}
	for typ, rate := range e.rate {
		n.Add(nodes+typ, sink, rate)
	}
	for owner := range owners {
		for k, h := range l.helpers(owner) {
			if l.atTypes {
				n.Add(firstHelper[owner]+k, nodes+owner, e.rate[owner]*h.slope*h.reach)
			} else {
				n.Add(owner, firstHelper[owner]+k, float64(e.capacity[owner])*h.slope*h.reach)
			}
		}
	}
	return n, firstHelper
}

// addEdges gives each edge an arc through each of its owner's helpers. A node tries the types with
// the fewest options first, which leaves far less flow to be moved later.
func (n *network) addEdges(l limits, firstHelper []int) (arcsOf [][]int32) {
	g := n.graph
	arcsOf = make([][]int32, g.Edges())
	for _, next := range flow.Ascending(g.Types(), func(typ int) int { return len(g.Row(typ)) }) {
		typ := int(next)
		for i, v := range g.Row(typ) {
			owner, size := l.owner(typ, int(v)), n.rate[typ]*float64(n.capacity[v])
			arcs := make([]int32, len(l.helpers(owner)))
			for k, h := range l.helpers(owner) {
				from, to := firstHelper[owner]+k, g.Nodes()+typ
				if l.atTypes {
					from, to = int(v), firstHelper[owner]+k
				}
				arcs[k] = int32(n.Add(from, to, size*h.slope))
			}
			arcsOf[g.FirstEdge(typ)+i] = arcs
		}
	}
	return arcsOf
}

// owner is the end of an edge whose limit binds it.
func (l limits) owner(typ, node int) int {
	if l.atTypes {
		return typ
	}
	return node
}

// countArcs counts the arcs that stand for edges.
func (e *expected) countArcs(l limits) (arcs int) {
	for typ := range e.rate {
		for _, v := range e.graph.Row(typ) {
			arcs += len(l.helpers(l.owner(typ, int(v))))
		}
	}
	return arcs
}

// sendHeaviestFirst finds a flow of greatest weight, since what a node has sent stays sent.
func (n *network) sendHeaviestFirst() {
	byNode := n.graph.Transpose()
	nodes := flow.Ascending(n.graph.Nodes(), func(v int) int { return len(byNode.Row(v)) })
	for _, class := range flow.Classes(nodes, func(v int32) float64 { return n.weight[v] }) {
		steps := min(len(class), 4) // a lone node has no other to take turns with
		n.sendEvenly(class, steps, 1/float64(steps))
	}
}
