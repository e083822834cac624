package guided

import (
	"slices"

	"github.com/hindsight/hindsight/internal/solver/flow"
)

// A split is a whole flow on the graph in which a type of rate r is r unit types, and a node
// of capacity b is b slots. A type's unit types that carry no flow are stored as one, its last, so
// that a vast rate costs no memory.
type split struct {
	copies  []int     // each type's unit types, stored or not
	first   []int32   // each type's first unit type, and at the end their number
	node    []int32   // of each slot
	links   [][]link  // of each unit type
	unitsOf [][]int32 // of each slot
}

// A link is the flow from a unit type to a slot.
type link struct {
	slot   slot
	amount int
}

// unit gives the unit type that stands for a type's i-th copy.
func (s *split) unit(typ, i int) int32 {
	stored := int(s.first[typ+1] - s.first[typ])
	return s.first[typ] + int32(min(i, stored-1))
}

func (s *split) amount(unit int32, to slot) int {
	for _, l := range s.links[unit] {
		if l.slot == to {
			return l.amount
		}
	}
	return 0
}

// load is the flow into a slot.
func (s *split) load(to slot) (sum int) {
	for _, unit := range s.unitsOf[to] {
		sum += s.amount(unit, to)
	}
	return sum
}

// add changes the flow on a link, and removes the link once it is empty.
func (s *split) add(unit int32, to slot, amount int) {
	switch i := slices.IndexFunc(s.links[unit], func(l link) bool { return l.slot == to }); {
	case i < 0:
		s.links[unit], s.unitsOf[to] = append(s.links[unit], link{to, amount}), append(s.unitsOf[to], unit)
	case s.links[unit][i].amount+amount != 0:
		s.links[unit][i].amount += amount
	default:
		s.links[unit] = slices.Delete(s.links[unit], i, i+1)
		s.unitsOf[to] = slices.DeleteFunc(s.unitsOf[to], func(u int32) bool { return u == unit })
	}
}

// clear removes all links, and keeps their memory.
func (s *split) clear() {
	for unit := range s.links {
		s.links[unit] = s.links[unit][:0]
	}
	for to := range s.unitsOf {
		s.unitsOf[to] = s.unitsOf[to][:0]
	}
}

// A network carries flow from the nodes, which are its first vertices, through the types to the sink.
type network struct {
	*flow.Network
	*expected
	nodes  []int32
	supply []float64
	edges  []int // the arc of each edge
	drains []int // the arc of each type
	sink   int
}

// network leaves room for so many extra vertices, between the types and the sink.
func (e *expected) network(extra int, edge func(typ, node int) float64, drain func(typ int) float64) *network {
	nodes := e.graph.Nodes()
	n := &network{expected: e, sink: nodes + e.graph.Types() + extra, supply: make([]float64, nodes)}
	n.Network, n.nodes = flow.NewNetwork(n.sink+1), flow.Ascending(nodes, func(int) int { return 0 })
	for typ := range e.graph.Types() {
		n.drains = append(n.drains, n.Add(nodes+typ, n.sink, drain(typ)))
		for _, v := range e.graph.Row(typ) {
			n.edges = append(n.edges, n.Add(int(v), nodes+typ, edge(typ, int(v))))
		}
	}
	return n
}

// sendEvenly lets each slot of the nodes send steps·size, a step at a time. Of all maximum
// flows, one that spreads over many nodes is best, since a node's first request is sure to match.
func (n *network) sendEvenly(nodes []int32, steps int, size float64) {
	for range steps {
		for _, v := range nodes {
			n.supply[v] += size * float64(n.capacity[v])
		}
		n.Send(nodes, n.supply, n.sink)
	}
}

// wholeNetwork has the capacities of the split graph, summed over the copies. Since copies
// are alike, its maximum flow is that of the split graph, which may be far larger.
func (e *expected) wholeNetwork(perEdge, perType int) *network {
	return e.network(0,
		func(typ, v int) float64 { return float64(perEdge*e.copies(typ)) * float64(e.capacity[v]) },
		func(typ int) float64 { return float64(perType * e.copies(typ)) })
}

// split deals each edge's flow to the copies at both ends in turn, which keeps their loads
// within 1 of each other. With as many copies at both ends, each lap would join the same
// pairs, so the first lap is turned by one.
func (n *network) split() *split {
	s, carried := &split{first: []int32{0}}, make([]int, n.graph.Nodes())
	for typ := range n.graph.Types() {
		sent := 0
		for i, v := range n.graph.Row(typ) {
			amount := int(n.Flow(n.edges[n.graph.FirstEdge(typ)+i]))
			carried[v] += amount
			sent += amount
		}
		s.copies = append(s.copies, n.copies(typ))
		s.first = append(s.first, s.first[typ]+int32(min(n.copies(typ), sent+1)))
	}
	firstSlot, dealt := make([]int, len(carried)), make([]int, len(carried))
	for v, amount := range carried {
		firstSlot[v] = len(s.node)
		s.node = append(s.node, slices.Repeat([]int32{int32(v)}, min(amount, n.capacity[v]))...)
	}
	s.links, s.unitsOf = make([][]link, s.first[len(s.first)-1]), make([][]int32, len(s.node))
	for typ := range n.graph.Types() {
		r, sent := n.copies(typ), 0
		for i, v := range n.graph.Row(typ) {
			amount, b := int(n.Flow(n.edges[n.graph.FirstEdge(typ)+i])), n.capacity[v]
			for j := range amount {
				turn := 0
				if r == b && j < r && amount > r {
					turn = 1
				}
				s.add(s.first[typ]+int32((sent+j)%r), slot(firstSlot[v]+(dealt[v]+j+turn)%b), 1)
			}
			sent, dealt[v] = sent+amount, dealt[v]+amount
		}
	}
	return s
}
