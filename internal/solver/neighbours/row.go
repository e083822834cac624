// Package neighbours holds a request's neighbours, and the tuned loops over them. Users get it as
// a problem's Request, which they cannot convert back, and so cannot use to change the graph.
package neighbours

import (
	"iter"
	"unsafe"

	"github.com/hindsight/hindsight/sim/bipartite"
)

// A Row is a request's type and neighbours. It has four words, and no slice, because the
// compiler keeps a larger struct in memory, which doubles the cost of a decision.
type Row struct {
	// Type is the number of the request's type.
	Type int

	first *int32
	sizes uint64  // the degree, and above it the type again, where a user cannot change it
	from  *Source // or nil
}

// A Source makes the rows that one world shows its policy.
type Source struct {
	graph  *bipartite.Graph
	blocks *Blocks // or nil
	padded *Padded // or nil
	// A tuned policy leaves one of these, so that checking its decision takes no search.
	hint int    // the position of the last node taken from a row
	edge uint64 // the type and node of the last that a kernel found, or none

	fetched int // keeps the compiler from dropping the loads of Fetch
}

// NewSource returns a source of a graph's rows. The blocks may be nil.
func NewSource(g *bipartite.Graph, blocks *Blocks) *Source {
	return &Source{graph: g, blocks: blocks, edge: none}
}

// Row gives the row of a type.
func (s *Source) Row(typ int) Row {
	nodes := s.graph.Row(typ)
	return Row{typ, unsafe.SliceData(nodes), uint64(len(nodes)) | uint64(typ)<<32, s}
}

// New returns a row. The nodes must rise strictly, from 0 or more.
func New(typ int, nodes []int32) Row {
	return Row{Type: typ, first: unsafe.SliceData(nodes), sizes: uint64(len(nodes))}
}

// Nodes gives the neighbours.
func (r Row) Nodes() []int32 { return unsafe.Slice(r.first, uint32(r.sizes)) }

// All yields each neighbour's position and node.
func (r Row) All() iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for i, v := range r.Nodes() {
			if !yield(i, int(v)) {
				return
			}
		}
	}
}

// Found reports whether a kernel has just found the node among the neighbours.
func (r Row) Found(node int) bool { return r.from != nil && r.from.edge == r.edge(uint32(node)) }

func (r Row) edge(node uint32) uint64 { return r.sizes>>32<<32 | uint64(node) }

func (r Row) hinted(node int) bool {
	return r.from != nil && uint(r.from.hint) < uint(uint32(r.sizes)) && int(r.node(r.from.hint)) == node
}

func (r Row) node(i int) int32 { return *(*int32)(unsafe.Add(unsafe.Pointer(r.first), i*4)) }

// Take gives the i-th neighbour, as a decision.
func (r Row) Take(i int) int {
	if r.from != nil {
		r.from.hint = i
	}
	return int(r.Nodes()[i])
}

// Find gives the position of a node among the neighbours, or -1.
func (r Row) Find(node int) int {
	if r.hinted(node) {
		return r.from.hint
	}
	nodes := r.Nodes()
	if len(nodes) == 0 {
		return -1
	}
	i := 0
	for n := uint(len(nodes)); n > 1; n -= n / 2 { // a binary search with no branch to mispredict
		i += int(n/2) &^ ((node - int(nodes[i+int(n/2)])) >> 63)
	}
	if int(nodes[i]) != node {
		return -1
	}
	return i
}
