package flow

import (
	"math"

	"github.com/hindsight/hindsight/sim/bipartite"
)

// A pushGraph is a graph laid out for a pusher. Both sides are renumbered by rising degree, so that
// rows of one length come together, and ties go to the node with the fewest other options.
type pushGraph struct {
	rows, columns *bipartite.Graph
	types, nodes  []int32 // the caller's number for each of ours
}

func newPushGraph(g *bipartite.Graph) *pushGraph {
	columns, types := renumbered(g)
	rows, nodes := renumbered(columns)
	return &pushGraph{rows: rows, columns: rows.Transpose(), types: types, nodes: nodes}
}

// renumbered sorts the rows by length, and gives the transpose of that, and the order.
func renumbered(g *bipartite.Graph) (transpose *bipartite.Graph, order []int32) {
	order = Ascending(g.Types(), func(u int) int { return len(g.Row(u)) })
	sorted := bipartite.New(g.Nodes(), g.Edges())
	for _, u := range order {
		sorted.Add(g.Row(int(u)))
	}
	return sorted.Transpose(), order
}

// A pusher finds maximum matchings into nodes of capacity 1 or 0, by the push-relabel method in the
// form of Kaya, Langguth, Manne and Uçar (2013). A request takes the neighbour that seems nearest to a
// free node, and the request that it displaces waits for another turn. On short rows that
// beats a search for paths, since it has hardly a branch to mispredict. It is for one goroutine.
type pusher struct {
	*pushGraph
	holder []int32 // the type that has each node, or free, or absent
	// label is at most the number of moves that it takes a type to give up a node.
	label        []uint32
	free, absent int32 // holders that stand for no type, with the labels 0 and stuck

	waiting            []int32  // the type of each request that has no node, and may yet get one
	unreached          []uint32 // the labels that relabelAll starts from: stuck, or 0 for a type that has not come
	frontier, newTypes []int32
}

// stuck is the label of a type from which no path leads to a free node.
const stuck = math.MaxInt32

func newPusher(g *pushGraph) *pusher {
	types, nodes := len(g.types), len(g.nodes)
	return &pusher{
		pushGraph: g, holder: make([]int32, nodes), label: make([]uint32, types+2), free: int32(types), absent: int32(types + 1),
		unreached: make([]uint32, types), frontier: make([]int32, nodes+1), newTypes: make([]int32, types+1),
	}
}

// match gives the size of a maximum matching. Each request reads the whole of its row, so it declines
// where types come many times over. A [Matcher] takes all of a type's requests at once.
func (p *pusher) match(counts, capacity []int32) (size int, ok bool) {
	if reads := p.reset(counts, capacity); reads > 2*p.rows.Edges() {
		return 0, false
	}
	for pushes := 0; len(p.waiting) > 0; {
		if pushes > len(p.holder) { // labels that rise a step at a time take long to show that a type is stuck
			p.relabelAll()
			pushes = 0
		}
		size += p.pushAll()
		pushes += len(p.waiting)
	}
	return size, true
}

// reset empties the matching, and gives the sum of the lengths of the requests' rows.
func (p *pusher) reset(counts, capacity []int32) (reads int) {
	for v, theirs := range p.nodes {
		p.holder[v] = p.absent - capacity[theirs]
	}
	clear(p.label)
	p.label[p.absent] = stuck
	waiting := p.waiting[:0]
	for u, theirs := range p.types {
		typ, degree := int32(u), len(p.rows.Row(u))
		count := min(int(counts[theirs]), degree)
		reads += count * degree
		p.unreached[u] = uint32(min(count, 1)) * stuck
		// Writing a few and keeping some is quicker than a loop whose length cannot be foreseen.
		end := len(waiting) + count
		waiting = append(waiting, typ, typ, typ, typ)
		for len(waiting) < end {
			waiting = append(waiting, typ)
		}
		waiting = waiting[:end]
	}
	p.waiting = waiting
	return reads
}

// pushAll gives each waiting request a turn, and returns how many took a free node.
func (p *pusher) pushAll() (matched int) {
	waiting, holder, label, n := p.waiting, p.holder, p.label, 0
	for _, u := range waiting {
		label[u] = stuck // a type gains nothing by displacing itself
		best, second := nearestTwo(p.rows.Row(int(u)), holder, label)
		if best>>32 == stuck {
			continue
		}
		v := uint32(best)
		displaced := holder[v]
		holder[v], label[u] = u, min(uint32(second>>32)+1, stuck)
		waiting[n] = displaced
		n += oneIf(displaced != p.free)
		matched += oneIf(displaced == p.free)
	}
	p.waiting = waiting[:n]
	return matched
}

// nearestTwo gives the two nodes whose holders have the least labels, each with that label in its high half.
// Inlined, its minima would be compiled to branches.
//
//go:noinline
func nearestTwo(row, holder []int32, label []uint32) (best, second uint64) {
	best, second = stuck<<32, stuck<<32
	for _, v := range row {
		key := uint64(label[holder[v]])<<32 | uint64(uint32(v))
		best, second = min(best, key), min(second, max(best, key))
	}
	return best, second
}

// relabelAll makes the labels exact, by a breadth-first search back from the free nodes.
func (p *pusher) relabelAll() {
	holder, label, frontier, newTypes, nodes := p.holder, p.label, p.frontier, p.newTypes, 0
	copy(label, p.unreached)
	for v, u := range holder {
		frontier[nodes] = int32(v)
		nodes += oneIf(u == p.free)
	}
	for moves := uint32(1); nodes > 0; moves++ {
		types := 0
		for _, v := range frontier[:nodes] {
			for _, u := range p.columns.Row(int(v)) {
				newTypes[types] = u
				types += oneIf(label[u] == stuck)
				label[u] = min(label[u], moves)
			}
		}
		nodes = 0
		for _, u := range newTypes[:types] {
			for _, v := range p.rows.Row(int(u)) {
				frontier[nodes] = v
				nodes += oneIf(holder[v] == u)
			}
		}
	}
}

// each calls f for every pair in the matching.
func (p *pusher) each(f func(typ, node, count int32)) {
	for v, u := range p.holder {
		if u < p.free {
			f(p.types[u], p.nodes[v], 1)
		}
	}
}

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
