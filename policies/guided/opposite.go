package guided

import (
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/hindsight/hindsight/sim/matching"
)

// opposite makes lists of two. It lays a type's shares end to end on [0, 1), with a dummy for
// the rest, and lists the owners of a uniform point and of the point opposite.
type opposite struct {
	shares [][]interval
	node   []int32
	// afresh draws the second among the others, if the first owns more than half.
	afresh bool
	value  float64
}

// An interval is cut evenly among a node's slots.
type interval struct {
	start, end   float64
	first, slots slot
}

// newOpposite uses slots[v] of each node's slots.
func newOpposite(x *fractional, slots []int, afresh bool) *opposite {
	o, first := &opposite{shares: make([][]interval, len(x.byType)), afresh: afresh, value: x.value}, make([]slot, len(slots))
	for v, n := range slots {
		first[v], o.node = slot(len(o.node)), append(o.node, slices.Repeat([]int32{int32(v)}, n)...)
	}
	for typ, edges := range x.byType {
		at := 0.0
		for _, e := range edges {
			o.shares[typ], at = append(o.shares[typ], interval{at, at + e.rho, first[e.end], slot(slots[e.end])}), at+e.rho
		}
	}
	return o
}

// owner gives the slot that owns a point, and the start and width of its share.
func (o *opposite) owner(typ int, point float64) (s slot, start, width float64) {
	shares := o.shares[typ]
	i := sort.Search(len(shares), func(i int) bool { return point < shares[i].end })
	if i == len(shares) {
		if i > 0 {
			start = shares[i-1].end
		}
		return dummy, start, 1 - start
	}
	in := shares[i]
	width = (in.end - in.start) / float64(in.slots)
	s = min(slot((point-in.start)/width), in.slots-1)
	return in.first + s, in.start + float64(s)*width, width
}

func (o *opposite) list(typ int, r *rand.Rand) list {
	point := r.Float64()
	first, start, width := o.owner(typ, point)
	point += 0.5
	if o.afresh && width > 0.5 {
		point = start + width + r.Float64()*(1-width)
	}
	second, _, _ := o.owner(typ, point-math.Floor(point))
	return list{first, second, dummy}
}

// usefulSlots caps each capacity, so that a vast one costs no memory. Past this cap, a slot is hardly ever drawn twice.
func (e *expected) usefulSlots() []int {
	demand, slots := make([]float64, len(e.capacity)), make([]int, len(e.capacity))
	for typ, rate := range e.rate {
		for _, v := range e.graph.Row(typ) {
			demand[v] += rate
		}
	}
	for v, b := range e.capacity {
		slots[v] = int(min(float64(b), 100+math.Floor(100*demand[v])))
	}
	return slots
}

// Manshadi follows Manshadi, Oveis Gharan and Saberi (2012): lists of two opposite points
// on a fractional matching.
type Manshadi struct {
	// Samples is the number of sampled optima, or 0 for 10,000.
	Samples int
	// Natural follows the natural LP (Huang and Shu 2021) in place of sampled optima.
	Natural bool
	// Correlated draws the second choice afresh when the first has more than half (Huang and Shu 2021).
	Correlated bool

	guide
	randomLists
}

// Prepare implements [matching.Policy].
func (p *Manshadi) Prepare(m *matching.Market) error {
	if err := checkOppositeSize(m); err != nil {
		return err
	}
	if err := p.follow(m, p.Samples, p.Natural); err != nil {
		return err
	}
	o := newOpposite(p.x, p.x.usefulSlots(), p.Correlated)
	p.use(o, o.node)
	return nil
}

// JailletLuGeneral is the Random Lists algorithm for any arrival rates (Jaillet and Lu 2014,
// §5): lists of two opposite points on the solution of LP (4). It ignores weights.
type JailletLuGeneral struct {
	randomLists
	value float64
}

type generalKey struct{}

// Prepare implements [matching.Policy].
func (p *JailletLuGeneral) Prepare(m *matching.Market) error {
	if err := checkOppositeSize(m); err != nil {
		return err
	}
	o := planOnce(m, generalKey{}, func(e *expected) *opposite {
		e.capacity = e.usefulSlots()
		return newOpposite(solveGeneral(e), e.capacity, false)
	})
	p.use(o, o.node)
	p.value = o.value
	return nil
}

// LP is the weight of the flow.
func (p *JailletLuGeneral) LP() float64 { return p.value }

// solveGeneral solves LP (4), whose third constraint is Σ (2f − r)⁺ ≤ 1 − ln 2 + 1/n at each
// slot. So an edge carries up to r/2 directly, and any excess passes its node's one helper.
// The copies of a node, and of a type whose rate is above 1, are alike, so their capacities add up.
func solveGeneral(e *expected) *fractional {
	nodes, types := e.graph.Nodes(), e.graph.Types()
	n := e.network(nodes, func(typ, v int) float64 { return e.rate[typ] * float64(e.capacity[v]) / 2 }, func(typ int) float64 { return e.rate[typ] })
	var excess []int
	for typ := range types {
		for _, v := range e.graph.Row(typ) {
			excess = append(excess, n.Add(nodes+types+int(v), nodes+typ, e.rate[typ]))
		}
	}
	for v, b := range e.capacity {
		n.Add(v, nodes+types+v, float64(b)*(1-math.Ln2+1/e.arrivals)/2)
	}
	n.sendEvenly(n.nodes, 4, 0.25)
	return e.fractional(func(edge int) float64 { return n.Flow(n.edges[edge]) + n.Flow(excess[edge]) })
}
