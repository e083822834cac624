package failureaware

import (
	"cmp"
	"slices"

	"github.com/hindsight/hindsight/internal/input/graphs"
	"github.com/hindsight/hindsight/internal/solver/flow"
	"github.com/hindsight/hindsight/sim/bipartite"
)

// A part is an instance of its own, whose best assignment does not depend on any other request.
type part struct {
	*Instance
	counts []float64
	// These give the whole instance's number for each of the part's types and nodes.
	wholeTypes []int
	wholeNodes []int32
}

// forced reports whether every request takes all its neighbours.
func (p *part) forced() bool {
	for typ := range p.counts {
		if len(p.edges.Graph.Row(typ)) > p.picks {
			return false
		}
	}
	return true
}

type edge struct {
	node        int32
	probability float64
}

// split gives the independent parts for counts of the types, the smallest first. A node that has room for
// all its requests joins no parts, since what one request adds there does not depend on the others.
func (in *Instance) split(counts []float64) []*part {
	demand := make([]float64, len(in.capacity))
	for typ, count := range counts {
		for _, v := range in.edges.Graph.Row(typ) {
			demand[v] += count
		}
	}
	roomy := func(v int32) bool { return demand[v] <= float64(in.capacity[v]) }

	// The types are the first vertices, and the nodes follow.
	joined, rows := flow.NewParts(len(counts)+len(demand)), make([][]edge, len(counts))
	for typ, count := range counts {
		if count > 0 {
			rows[typ] = in.usefulEdges(typ, roomy)
		}
		for _, e := range rows[typ] {
			if !roomy(e.node) {
				joined.Join(int32(typ), int32(len(counts))+e.node)
			}
		}
	}
	typesOf := make([][]int, len(joined))
	for typ, row := range rows {
		if len(row) > 0 {
			root := joined.Of(int32(typ))
			typesOf[root] = append(typesOf[root], typ)
		}
	}
	var parts []*part
	for _, types := range typesOf {
		if types != nil {
			parts = append(parts, in.newPart(types, rows, counts))
		}
	}
	slices.SortStableFunc(parts, func(a, b *part) int { return cmp.Compare(a.edges.Graph.Edges(), b.edges.Graph.Edges()) })
	return parts
}

// usefulEdges leaves out a type's edges to nodes of no capacity, and those that can never add more
// than each of its best picks among the roomy nodes.
func (in *Instance) usefulEdges(typ int, roomy func(int32) bool) []edge {
	var edges []edge
	anyRoomy := false
	for i, v := range in.edges.Graph.Row(typ) {
		if in.capacity[v] > 0 {
			edges = append(edges, edge{v, in.edges.Of(typ)[i]})
			anyRoomy = anyRoomy || roomy(v)
		}
	}
	if !anyRoomy {
		return edges
	}
	slices.SortStableFunc(edges, func(a, b edge) int { return cmp.Compare(b.probability, a.probability) })
	sure := 0
	for i, e := range edges {
		if roomy(e.node) {
			sure++
		}
		if sure == in.picks {
			edges = edges[:i+1]
			break
		}
	}
	slices.SortFunc(edges, func(a, b edge) int { return cmp.Compare(a.node, b.node) })
	return edges
}

// newPart numbers some types, and the nodes of their rows, from 0.
func (in *Instance) newPart(types []int, rows [][]edge, counts []float64) *part {
	var nodes []int32
	for _, typ := range types {
		for _, e := range rows[typ] {
			nodes = append(nodes, e.node)
		}
	}
	slices.Sort(nodes)
	nodes = slices.Compact(nodes)
	g := bipartite.New(len(nodes), 0)
	p := &part{wholeTypes: types, wholeNodes: nodes}
	var probability, capacity []float64
	for _, v := range nodes {
		capacity = append(capacity, float64(in.capacity[v]))
	}
	var row []int32
	for _, typ := range types {
		row = row[:0]
		for _, e := range rows[typ] {
			number, _ := slices.BinarySearch(nodes, e.node)
			row = append(row, int32(number))
			probability = append(probability, e.probability)
		}
		g.Add(row)
		p.counts = append(p.counts, counts[typ])
	}
	p.Instance = newInstance(&graphs.Data{Graph: g, Columns: map[string][]float64{"probability": probability, "capacity": capacity}}, in.picks)
	return p
}
