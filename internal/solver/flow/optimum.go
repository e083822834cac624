package flow

import (
	"slices"
	"sync"

	"github.com/hindsight/hindsight/sim/bipartite"
)

// An Optimum finds the heaviest matchings of counts of types into nodes. It is safe for concurrent use.
//
// With equal weights it matches types into nodes. Otherwise it matches nodes into types, the
// heaviest first, which is exact because the sets of nodes that can be matched form a matroid.
type Optimum struct {
	Weight   []float64
	Capacity []int32
	// Weighted says that the weights differ.
	Weighted bool

	types, edges              int
	dense                     bool
	shortRows, unitCapacities bool // what a pusher wants
	forPushing                func() *pushGraph
	quick, balanced           func() *layout
	assigners                 sync.Pool
}

type layout struct {
	graph   *Bipartite
	ranking ranking // if the weights differ
	start   Start
}

// NewOptimum does no work until a solver is called.
func NewOptimum(g *bipartite.Graph, weight []float64, capacity []int32) *Optimum {
	o := &Optimum{
		Weight: weight, Capacity: capacity, Weighted: slices.Min(weight) != slices.Max(weight),
		types: g.Types(), edges: g.Edges(), dense: g.Edges() > 12*g.Types(),
		shortRows: g.Edges() <= 16*g.Types(), unitCapacities: slices.Max(capacity) <= 1,
	}
	o.forPushing = sync.OnceValue(func() *pushGraph { return newPushGraph(g) })
	o.quick = sync.OnceValue(func() *layout { return o.layOut(g, 0) })
	o.balanced = sync.OnceValue(func() *layout { return o.layOut(g, 30) })
	return o
}

func (o *Optimum) layOut(g *bipartite.Graph, rounds int) *layout {
	if o.Weighted {
		g = g.Transpose()
	}
	l := &layout{graph: NewBipartite(g.Types(), g.Nodes(), g.Row, rounds)}
	if o.Weighted {
		classes := Classes(l.graph.Order(), func(v int32) float64 { return o.Weight[v] })
		l.ranking = newRanking(classes, len(o.Weight))
	} else if rounds > 0 { // most types keep the node that they have when each comes once
		m := NewMatcher(l.graph)
		m.Reset(slices.Repeat([]int32{1}, g.Types()), o.Capacity)
		m.Add(l.graph.Order())
		l.start = m.Start()
	}
	return l
}

// Solver returns a function, for one goroutine, that gives the optimum for counts of types.
func (o *Optimum) Solver() func(counts []int32) float64 {
	s := &solver{Optimum: o}
	return s.solve
}

// Value sums in the order of the nodes, for policies and for the optimum alike, so
// that rounding never puts a policy above the optimum that it has matched.
func (o *Optimum) Value(matched int, spare func(node int) int32) float64 {
	if !o.Weighted {
		return float64(matched) * o.Weight[0]
	}
	sum := 0.0
	for v, w := range o.Weight {
		sum += w * float64(o.Capacity[v]-spare(v))
	}
	return sum
}
