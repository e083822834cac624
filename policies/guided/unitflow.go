package guided

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hindsight/hindsight/internal/solver/dependent"
)

// A unitFlow is a fractional matching of unit types to slots, ready to be rounded to thirds.
type unitFlow struct {
	copies  []int            // each type's unit types
	first   []int32          // each type's first unit type, and at the end their number
	node    []int32          // of each slot
	tripled []dependent.Edge // three times the flow from a unit type to a slot
	value   float64
}

// maxUnitEdges bounds a unitFlow. Each worker rounds all of it in each run, at some 100 bytes an edge.
const maxUnitEdges = 5_000_000

// newUnitFlow spreads each edge's flow evenly over the copies at both its ends.
func newUnitFlow(x *fractional) (*unitFlow, error) {
	if size := unitFlowSize(x); size > maxUnitEdges {
		return nil, fmt.Errorf("each run would round up to %.3g edges between copies of types and nodes, past the limit of %d; lower the types' rate or the nodes' capacity", size, maxUnitEdges)
	}
	f := &unitFlow{first: []int32{0}, value: x.value}
	firstSlot := make([]slot, len(x.capacity))
	for v, b := range x.capacity {
		firstSlot[v] = slot(len(f.node))
		if len(x.byNode[v]) > 0 {
			f.node = append(f.node, slices.Repeat([]int32{int32(v)}, b)...)
		}
	}
	for typ, edges := range x.byType {
		units := x.copies(typ)
		for _, e := range edges {
			for _, piece := range spread(units, x.capacity[e.end]) {
				f.tripled = append(f.tripled, dependent.Edge{Left: f.first[typ] + piece.Left, Right: firstSlot[e.end] + piece.Right, X: 3 * e.rho * x.rate[typ] * piece.X})
			}
		}
		f.copies = append(f.copies, max(1, units)) // a type that is not expected gets an empty list
		if len(edges) == 0 {
			units = 1
		}
		f.first = append(f.first, f.first[typ]+int32(units))
	}
	return f, nil
}

// unitFlowSize bounds the number of edges in a unitFlow.
func unitFlowSize(x *fractional) (size float64) {
	for typ, edges := range x.byType {
		for _, e := range edges {
			rate, slots := x.rate[typ], float64(x.capacity[e.end])
			size += min(rate*slots, 3*(rate+slots))
		}
	}
	return size
}

// spread cuts a flow of 1 into pieces, so that all unit types send alike and all slots get alike.
// Joining every pair would take units·slots pieces. It is enough for the LP's limits that no piece is
// above a third of what its slot gets, or above an even part where there are fewer unit types.
// So it lays the unit types and the slots side by side up to three times, each time turned by one.
func spread(units, slots int) (pieces []dependent.Edge) {
	layers, length := min(units, 3), units*slots
	for layer := range layers {
		for at := 0; at < length; {
			unit, to := at/slots, at/units
			end := min((unit+1)*slots, (to+1)*units)
			pieces = append(pieces, dependent.Edge{Left: int32((unit + layer) % units), Right: int32(to), X: float64(end-at) / float64(layers*length)})
			at = end
		}
	}
	return joinParallel(pieces)
}

// joinParallel makes one edge of those that have the same ends.
func joinParallel(edges []dependent.Edge) (joined []dependent.Edge) {
	byEnds := func(a, b dependent.Edge) int {
		return cmp.Or(cmp.Compare(a.Left, b.Left), cmp.Compare(a.Right, b.Right))
	}
	slices.SortStableFunc(edges, byEnds)
	for i, e := range edges {
		if i > 0 && byEnds(edges[i-1], e) == 0 {
			joined[len(joined)-1].X += e.X
		} else {
			joined = append(joined, e)
		}
	}
	return joined
}

func (f *unitFlow) units() int { return int(f.first[len(f.first)-1]) }

// emptySplit has room for any flow in thirds, so that a run need not allocate.
func (f *unitFlow) emptySplit() *split {
	s := &split{copies: f.copies, first: f.first, node: f.node, links: make([][]link, f.units()), unitsOf: make([][]int32, len(f.node))}
	for unit := range s.links {
		s.links[unit] = make([]link, 0, 3)
	}
	for to := range s.unitsOf {
		s.unitsOf[to] = make([]int32, 0, 3)
	}
	return s
}
