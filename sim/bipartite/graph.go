// Package bipartite is the graph that several problems share: request types on one
// side, and on the other the nodes that can serve them. Both are numbered from 0.
package bipartite

import "slices"

// A Graph lists the neighbours of each type, by rising number. Its edges are numbered
// in that order, type after type. Policies never see it: they see one request at a time.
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

// Row gives a type's neighbours, which must not be changed. A type past the graph's,
// such as one that only a log names, has none.
func (g *Graph) Row(typ int) []int32 {
	if uint(typ+1) >= uint(len(g.start)) {
		return nil
	}
	return g.neighbours[g.start[typ]:g.start[typ+1]]
}

// FirstEdge is the number of a type's first edge.
func (g *Graph) FirstEdge(typ int) int { return int(g.start[min(typ, g.Types())]) }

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
	for typ := range g.Types() {
		for _, v := range g.Row(typ) {
			t.neighbours[next[v]] = int32(typ)
			next[v]++
		}
	}
	return t
}
