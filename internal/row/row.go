// Package row holds a request's neighbours, and the tuned loops over them. Users get it as
// a problem's Request, which they cannot convert back, and so cannot use to change the graph.
package row

import (
	"iter"
	"unsafe"
)

// A Row is a request's type and neighbours. It has four words, and no slice, because the
// compiler keeps a larger struct in memory, which doubles the cost of a decision.
type Row struct {
	// Type is the number of the request's type.
	Type int

	first  *int32
	degree uint32
	hint   *int // where Find looks first, or nil
}

// New returns a row. The nodes must rise strictly, from 0 or more.
func New(kind int, nodes []int32) Row {
	return Row{Type: kind, first: unsafe.SliceData(nodes), degree: uint32(len(nodes))}
}

// Nodes gives the neighbours.
func (r Row) Nodes() []int32 { return unsafe.Slice(r.first, r.degree) }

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

// WithHint gives the row a cell in which Take leaves a position for Find. So checking a
// decision costs a tuned policy one comparison, and not a search.
func (r Row) WithHint(cell *int) Row { return Row{r.Type, r.first, r.degree, cell} }

// Hinted reports whether the hint is the node's position.
func (r Row) Hinted(node int) bool {
	return r.hint != nil && uint(*r.hint) < uint(r.degree) && int(r.node(*r.hint)) == node
}

func (r Row) node(i int) int32 { return *(*int32)(unsafe.Add(unsafe.Pointer(r.first), i*4)) }

// Take gives the i-th neighbour, as a decision.
func (r Row) Take(i int) int {
	if r.hint != nil {
		*r.hint = i
	}
	return int(r.Nodes()[i])
}

// Find gives the position of a node among the neighbours, or -1.
func (r Row) Find(node int) int {
	if r.Hinted(node) {
		return *r.hint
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
