package flow

import (
	"cmp"
	"slices"
)

// A Network finds maximum flows by Dinic's algorithm. Whole capacities give a whole flow.
type Network struct {
	arcs   []arc     // each is followed by its reverse
	out    [][]int32 // the arcs that leave each vertex
	level  []int32   // 0 if not reached, -1 if the sink cannot be reached
	cursor []int32
	queue  []int32
}

type arc struct {
	to   int32
	room float64
}

// tiny is the least room that counts.
const tiny = 1e-12

// NewNetwork returns a network with so many vertices and no arcs.
func NewNetwork(vertices int) *Network {
	return &Network{out: make([][]int32, vertices), level: make([]int32, vertices), cursor: make([]int32, vertices)}
}

// Grow makes room for so many more arcs.
func (n *Network) Grow(arcs int) { n.arcs = slices.Grow(n.arcs, 2*arcs) }

// Add adds an arc, and gives its number. Add all arcs before the first Send.
func (n *Network) Add(from, to int, capacity float64) int {
	id := int32(len(n.arcs))
	n.arcs = append(n.arcs, arc{int32(to), capacity}, arc{int32(from), 0})
	n.out[from], n.out[to] = append(n.out[from], id), append(n.out[to], id+1)
	return int(id)
}

// Flow is what an arc carries.
func (n *Network) Flow(arc int) float64 { return n.arcs[arc+1].room }

// Widen adds to the capacities of arcs.
func (n *Network) Widen(arcs []int, by func(i int) float64) {
	for i, arc := range arcs {
		n.arcs[arc].room += by(i)
	}
	clear(n.level)
}

// Send moves as much as it can of the sources' supply to the sink, and takes that off supply,
// which is indexed by vertex. What earlier calls sent from other sources stays sent.
func (n *Network) Send(sources []int32, supply []float64, sink int) {
	for {
		n.queue = n.queue[:0]
		reach := func(v, level int32) {
			if n.level[v] == 0 {
				n.level[v], n.cursor[v], n.queue = level, 0, append(n.queue, v)
			}
		}
		for _, s := range sources {
			if supply[s] > tiny {
				reach(s, 1)
			}
		}
		for i := 0; i < len(n.queue) && n.level[sink] == 0; i++ {
			for _, id := range n.out[n.queue[i]] {
				if a := n.arcs[id]; a.room > tiny {
					reach(a.to, n.level[n.queue[i]]+1)
				}
			}
		}
		if n.level[sink] == 0 { // no later flow can open a way for these, so skip them from now on
			for _, v := range n.queue {
				n.level[v] = -1
			}
			return
		}
		for _, s := range sources {
			if n.level[s] == 1 {
				supply[s] -= n.push(s, int32(sink), supply[s])
			}
		}
		for _, v := range n.queue {
			n.level[v] = 0
		}
	}
}

func (n *Network) push(v, sink int32, limit float64) (sent float64) {
	if v == sink {
		return limit
	}
	for ; n.level[v] < n.level[sink] && int(n.cursor[v]) < len(n.out[v]); n.cursor[v]++ {
		id := n.out[v][n.cursor[v]]
		if a := &n.arcs[id]; a.room > tiny && n.level[a.to] == n.level[v]+1 {
			moved := n.push(a.to, sink, min(limit-sent, a.room))
			a.room, n.arcs[id^1].room, sent = a.room-moved, n.arcs[id^1].room+moved, sent+moved
			if limit-sent <= tiny {
				break
			}
		}
	}
	return sent
}

// Classes cuts a list of vertices into runs of equal weight, the heaviest first. It keeps
// their order within each.
func Classes(vertices []int32, weight func(v int32) float64) (classes [][]int32) {
	vertices = slices.Clone(vertices)
	slices.SortStableFunc(vertices, func(a, b int32) int { return cmp.Compare(weight(b), weight(a)) })
	for start, i := 0, 1; i <= len(vertices); i++ {
		if i == len(vertices) || weight(vertices[i]) != weight(vertices[start]) {
			classes, start = append(classes, vertices[start:i]), i
		}
	}
	return classes
}
