package roads

import "slices"

// An arc is a road as seen from the junction that a search leaves.
type arc struct {
	to    int32
	ticks int64
}

// A graph lists each junction's arcs, in the order in which the roads were given.
type graph struct {
	first []int32 // the arcs of junction u lie from first[u] up to first[u+1]
	arcs  []arc
}

// newGraph takes roads whose times are counted in ticks.
func newGraph(junctions int, roads []Road) graph {
	first, order := byStart(junctions, roads)
	arcs := make([]arc, len(roads))
	for i, road := range order {
		arcs[i] = arc{roads[road].To, int64(roads[road].Time)}
	}
	return graph{first, arcs}
}

func (g *graph) junctions() int { return len(g.first) - 1 }

func (g *graph) from(u int32) []arc { return g.arcs[g.first[u]:g.first[u+1]] }

func (g *graph) bytes() float64 { return 4*float64(len(g.first)) + 16*float64(len(g.arcs)) }

// byStart sorts the roads' indices by the junction that they leave. Those of u are order[first[u]:first[u+1]].
func byStart(junctions int, roads []Road) (first, order []int32) {
	first = make([]int32, junctions+1)
	for _, road := range roads {
		first[road.From+1]++
	}
	for u := range junctions {
		first[u+1] += first[u]
	}
	next := slices.Clone(first)
	order = make([]int32, len(roads))
	for i, road := range roads {
		order[next[road.From]] = int32(i)
		next[road.From]++
	}
	return first, order
}

func reversed(roads []Road) []Road {
	back := make([]Road, len(roads))
	for i, road := range roads {
		back[i] = Road{road.To, road.From, road.Time}
	}
	return back
}
