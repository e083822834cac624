// Package worst searches a problem's small instances for the one on which a policy does worst.
//
// Many short chains of simulated annealing look for bad instances, with a quick score. The best that
// they find race on finer scores, and descend from there. The winner is shrunk until a person can read it.
// Each chain has its own random stream and a fixed number of steps, so the result depends on the seed alone.
package worst

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"

	"github.com/hindsight/hindsight/sim/online"
)

// A layout says what varies in a search.
type layout struct {
	online.SearchSpace     // with only the ranges that vary
	size               int // the most requests, and the most nodes
	// ranges has that of each of a candidate's numbers: the keys', then each request's, each node's and each edge's.
	ranges []*online.Range
	// listsTypes adds a table with only the names of the types.
	listsTypes bool
}

// layouts gives the ways to write a space's instances. Where edges name the types, only a trial
// can tell whether the problem wants a table of them too, or takes them from the edges.
func layouts(space online.SearchSpace, size int) []*layout {
	plain := newLayout(space, size)
	if space.Edges.Key == "" || space.Requests.Key == typesKey {
		return []*layout{plain}
	}
	listing := newLayout(space, size)
	listing.listsTypes = true
	return []*layout{listing, plain}
}

func newLayout(space online.SearchSpace, size int) *layout {
	l := &layout{SearchSpace: space, size: size}
	add := func(ranges []online.Range, times int) {
		for range times {
			for i := range ranges {
				l.ranges = append(l.ranges, &ranges[i])
			}
		}
	}
	add(l.Keys, 1)
	add(l.Requests.Columns, size)
	add(l.Nodes.Columns, size)
	add(l.Edges.Columns, size*size)
	return l
}

func (l *layout) hasEdges() bool { return l.Edges.Key != "" || len(l.Edges.Columns) > 0 }

// A candidate is an instance. It has room for size requests and nodes, and keeps the numbers of those that are absent.
type candidate struct {
	*layout
	present []bool // each request
	edges   []bool // each pair of a request and a node
	numbers []float64
}

func (l *layout) blank() *candidate {
	return &candidate{l, make([]bool, l.size), make([]bool, l.size*l.size), make([]float64, len(l.ranges))}
}

func (c *candidate) clone() *candidate {
	return &candidate{c.layout, slices.Clone(c.present), slices.Clone(c.edges), slices.Clone(c.numbers)}
}

// A span is some of a candidate's numbers.
type span struct{ first, n int }

func (c *candidate) at(s span) []float64 { return c.numbers[s.first : s.first+s.n] }

func (l *layout) ofKeys() span { return span{0, len(l.Keys)} }

func (l *layout) ofRequest(request int) span {
	n := len(l.Requests.Columns)
	return span{len(l.Keys) + request*n, n}
}

func (l *layout) ofNode(node int) span {
	n := len(l.Nodes.Columns)
	return span{l.ofRequest(l.size).first + node*n, n}
}

func (l *layout) ofEdge(request, node int) span {
	n := len(l.Edges.Columns)
	return span{l.ofNode(l.size).first + (request*l.size+node)*n, n}
}

func (c *candidate) row(request int) []bool { return c.edges[request*c.size:][:c.size] }

// requests lists those that arrive, in order. Where there are edges, a request without any does not.
func (c *candidate) requests() (requests []int) {
	for request, present := range c.present {
		if present && (!c.hasEdges() || slices.Contains(c.row(request), true)) {
			requests = append(requests, request)
		}
	}
	if time := slices.IndexFunc(c.Requests.Columns, func(r online.Range) bool { return r.Time }); time >= 0 {
		slices.SortStableFunc(requests, func(a, b int) int { return cmp.Compare(c.at(c.ofRequest(a))[time], c.at(c.ofRequest(b))[time]) })
	}
	return requests
}

// nodes lists those that some request reaches, or without edges all that have a table.
func (c *candidate) nodes(requests []int) (nodes []int) {
	for node := range c.size {
		reached := slices.ContainsFunc(requests, func(request int) bool { return c.row(request)[node] })
		if reached || !c.hasEdges() && c.Nodes.Key != "" {
			nodes = append(nodes, node)
		}
	}
	return nodes
}

// used lists the positions of the numbers that are part of the instance.
func (c *candidate) used() (positions []int) {
	add := func(s span) {
		for i := range s.n {
			positions = append(positions, s.first+i)
		}
	}
	requests := c.requests()
	add(c.ofKeys())
	for _, request := range requests {
		add(c.ofRequest(request))
		for node, isEdge := range c.row(request) {
			if isEdge {
				add(c.ofEdge(request, node))
			}
		}
	}
	for _, node := range c.nodes(requests) {
		add(c.ofNode(node))
	}
	return positions
}

// key is the same for two candidates that give the same tables.
func (c *candidate) key() string {
	requests := c.requests()
	nodes := c.nodes(requests)
	key := []byte{byte(len(requests)), byte(len(nodes))}
	for _, request := range requests {
		for _, node := range nodes {
			key = append(key, '0')
			if c.row(request)[node] {
				key[len(key)-1] = '1'
			}
		}
	}
	for _, i := range c.used() {
		key = binary.LittleEndian.AppendUint64(key, math.Float64bits(c.numbers[i]))
	}
	return string(key)
}
