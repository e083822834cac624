package report

import (
	"math"
	"slices"

	"github.com/hindsight/hindsight/sim/online"
)

// Pictures gives the instance of a replication at a point, with the names of its types.
// The policy matters only where an adversary made up the requests.
type Pictures func(point, replication int, policy string) (picture online.Picture, types []string, err error)

const (
	maxGraph      = 40 // requests, and nodes, of a graph that is stepped through
	maxGraphTypes = 10_000
	maxBidders    = 100
)

// A backdrop is the little that is kept of an instance, to draw runs on.
type backdrop struct {
	// nodes is nil, and edges with it, unless there is a small graph.
	nodes []node
	edges map[string][]edge // by the name of a type
	// allNodes counts those of the graph, however large.
	allNodes int

	// budgets has those of the bidders, who are at most maxBidders of allBidders.
	bidders    []string
	budgets    map[string]float64
	allBidders int

	streets [][4]float64
	// failure says why the instance could not be loaded, or is "".
	failure string
}

type node struct{ name, note string }

type edge struct {
	node   int
	number float64 // such as the bid, or NaN
}

// backdropOf loads a series' instance, unless another policy of its point has met the same.
func (r *Report) backdropOf(s *series, ownRequests bool) *backdrop {
	for _, other := range r.pointAt(s.Point).series {
		if other.backdrop != nil && !ownRequests {
			return other.backdrop
		}
	}
	b := &backdrop{}
	if r.summary.Pictures == nil {
		return b
	}
	picture, types, err := r.summary.Pictures(s.Point, r.replication, s.Policy)
	if err != nil {
		b.failure = err.Error()
		return b
	}
	b.keepGraph(picture, types)
	b.keepBudgets(picture)
	if picture.Streets != nil {
		b.streets = r.sharedStreets(slices.Collect(picture.Streets))
	}
	return b
}

func (b *backdrop) keepGraph(picture online.Picture, types []string) {
	if picture.Edges == nil {
		return
	}
	b.allNodes = len(picture.Nodes)
	if b.allNodes > maxGraph || len(types) > maxGraphTypes {
		return
	}
	for i, name := range picture.Nodes {
		b.nodes = append(b.nodes, node{name: name})
		if picture.NodeNote != nil {
			b.nodes[i].note = picture.NodeNote(i)
		}
	}
	b.edges = map[string][]edge{}
	for typ, name := range types {
		nodes, numbers := picture.Edges(typ)
		for i, v := range nodes {
			e := edge{int(v), math.NaN()}
			if i < len(numbers) {
				e.number = numbers[i]
			}
			if 0 <= e.node && e.node < len(b.nodes) {
				b.edges[name] = append(b.edges[name], e)
			}
		}
	}
}

// keepBudgets leaves out a budget of which there can be no share.
func (b *backdrop) keepBudgets(picture online.Picture) {
	var limited []int
	for i, budget := range picture.Budgets {
		if i < len(picture.Nodes) && budget > 0 && finite(budget) {
			limited = append(limited, i)
		}
	}
	b.allBidders, b.budgets = len(limited), map[string]float64{}
	for _, i := range spread(limited, maxBidders) {
		b.bidders = append(b.bidders, picture.Nodes[i])
		b.budgets[picture.Nodes[i]] = picture.Budgets[i]
	}
}

// sharedStreets keeps one copy of a map, since the points of a sweep mostly have the same.
func (r *Report) sharedStreets(streets [][4]float64) [][4]float64 {
	for _, p := range r.points {
		for _, s := range p.series {
			if s.backdrop != nil && slices.Equal(s.backdrop.streets, streets) {
				return s.backdrop.streets
			}
		}
	}
	return streets
}
