// Package bipartite is the graph that several problems share: request types on one
// side, and on the other the nodes that can serve them. Both are numbered from 0.
package bipartite

import (
	"iter"
	"slices"

	"github.com/hindsight/hindsight/internal/row"
)

// Reject is what a policy answers to give a request to no node.
const Reject = -1

// A Graph lists the neighbours of each type, by rising number. Its edges are numbered
// in that order, type after type. Policies never see it: they see a [Request].
type Graph struct {
	nodes      int
	start      []int32
	neighbours []int32
}

// New returns a graph with so many nodes, no types yet, and room for so many edges.
func New(nodes, edges int) *Graph {
	return &Graph{nodes: nodes, start: []int32{0}, neighbours: make([]int32, 0, edges)}
}

// Add appends a type, and returns its number. The neighbours must rise strictly.
func (g *Graph) Add(neighbours []int32) int {
	for i, v := range neighbours {
		if v < 0 || int(v) >= g.nodes || i > 0 && v <= neighbours[i-1] {
			panic("bipartite: neighbours must be nodes, in rising order")
		}
	}
	g.neighbours = append(g.neighbours, neighbours...)
	g.start = append(g.start, int32(len(g.neighbours)))
	return len(g.start) - 2
}

// Types is the number of types.
func (g *Graph) Types() int { return len(g.start) - 1 }

// Nodes is the number of nodes.
func (g *Graph) Nodes() int { return g.nodes }

// Edges is the number of edges.
func (g *Graph) Edges() int { return len(g.neighbours) }

// Row gives a type's neighbours, which must not be changed.
func (g *Graph) Row(kind int) []int32 { return g.neighbours[g.start[kind]:g.start[kind+1]] }

// FirstEdge is the number of a type's first edge.
func (g *Graph) FirstEdge(kind int) int { return int(g.start[kind]) }

// Transpose gives the graph with types and nodes swapped.
func (g *Graph) Transpose() *Graph {
	t := &Graph{nodes: g.Types(), start: make([]int32, g.nodes+1), neighbours: make([]int32, g.Edges())}
	for _, v := range g.neighbours {
		t.start[v+1]++
	}
	for v := range g.nodes {
		t.start[v+1] += t.start[v]
	}
	next := slices.Clone(t.start)
	for kind := range g.Types() {
		for _, v := range g.Row(kind) {
			t.neighbours[next[v]] = int32(kind)
			next[v]++
		}
	}
	return t
}

// Request gives the view of a type that a policy gets. A type past the graph's, such as
// one that only a log names, has no neighbours.
func (g *Graph) Request(kind int) Request {
	if uint(kind+1) >= uint(len(g.start)) {
		return Request{Type: kind}
	}
	return Request(row.New(kind, g.neighbours[g.start[kind]:g.start[kind+1]]))
}

// A Request is an arrival, as a policy sees it. Its field Type is the number of its type.
type Request row.Row

// Degree is the number of the request's neighbours, whether or not they can still take it.
func (r Request) Degree() int { return len(row.Row(r).Nodes()) }

// Neighbour gives the i-th neighbour.
func (r Request) Neighbour(i int) int { return int(row.Row(r).Nodes()[i]) }

// Neighbours yields the neighbours, by rising number.
func (r Request) Neighbours() iter.Seq[int] {
	return func(yield func(int) bool) {
		for _, v := range row.Row(r).Nodes() {
			if !yield(int(v)) {
				return
			}
		}
	}
}

// Find gives the i for which Neighbour(i) is node, or -1.
func (r Request) Find(node int) int { return row.Row(r).Find(node) }
