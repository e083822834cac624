package rewards

import (
	"cmp"
	"math"
	"slices"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/solver/flow"
)

// A part is some requests, in their order, and the nodes that they reach. No other request reaches those.
type part struct {
	requests []int32 // their types
	nodes    []int32
	edges    float64 // summed over the requests
	width    int
	relaxed  []int32 // the nodes that were dropped to make it narrow enough
}

// steps is about the work of solving the part exactly.
func (p *part) steps() float64 { return math.Ldexp(p.edges, min(p.width, maxOpen)) }

// split gives the independent parts of a sequence, the quickest to solve first, and describes their nodes.
func (d *programme) split(seq arrivals.Sequence, counts []float64) []*part {
	joined := flow.NewParts(len(d.names))
	for typ, count := range counts {
		if count == 0 {
			continue
		}
		nodes := d.edges.Graph.Row(typ)
		for _, v := range nodes {
			joined.Join(nodes[0], v)
		}
	}
	var parts []*part
	partOf, seen := make([]*part, len(d.names)), make([]bool, len(d.names))
	for _, typ := range seq.Types {
		nodes := d.edges.Graph.Row(int(typ))
		if len(nodes) == 0 {
			continue
		}
		root := joined.Of(nodes[0])
		if partOf[root] == nil {
			partOf[root] = new(part)
			parts = append(parts, partOf[root])
		}
		p := partOf[root]
		for _, v := range nodes {
			d.last[v] = int32(len(p.requests))
			if !seen[v] {
				seen[v] = true
				d.first[v] = d.last[v]
				p.nodes = append(p.nodes, v)
			}
		}
		p.requests = append(p.requests, typ)
		p.edges += float64(len(nodes))
	}
	d.dropSpares(counts)
	for _, p := range parts {
		p.width = d.width(p)
	}
	slices.SortStableFunc(parts, func(a, b *part) int { return cmp.Compare(a.steps(), b.steps()) })
	return parts
}

// dropSpares drops the nodes that the best policy never needs. Twins are nodes with the same edges
// from the types that came, and n requests use at most n of them. Likewise, of the nodes that one type
// alone reaches, its n requests use only the n likeliest.
func (d *programme) dropSpares(counts []float64) {
	type step struct {
		class, typ int
		hazard     float64
	}
	n := len(d.names)
	class, requests, classes := make([]int, n), make([]float64, n), map[step]int{}
	for typ, count := range counts {
		if count == 0 {
			continue
		}
		for i, v := range d.edges.Graph.Row(typ) {
			requests[v] += count
			s := step{class[v], typ, d.hazard[d.edges.Graph.FirstEdge(typ)+i]}
			if classes[s] == 0 {
				classes[s] = len(classes) + 1
			}
			class[v] = classes[s]
		}
	}
	twins := make([]float64, len(classes)+1)
	for v := range n {
		twins[class[v]]++
		d.dropped[v] = twins[class[v]] > requests[v]
	}
	for typ, count := range counts {
		nodes, chances := d.edges.Graph.Row(typ), d.edges.Of(typ)
		var private []int // positions among the type's edges
		for i, v := range nodes {
			if requests[v] == count && !d.dropped[v] {
				private = append(private, i)
			}
		}
		slices.SortStableFunc(private, func(a, b int) int { return cmp.Compare(chances[b], chances[a]) })
		for _, i := range private[min(len(private), int(count)):] {
			d.dropped[nodes[i]] = true
		}
	}
}
