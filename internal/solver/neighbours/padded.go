package neighbours

import (
	"math"
	"unsafe"

	"github.com/hindsight/hindsight/sim/bipartite"
)

// Padded holds a graph's rows again, filled up to chunks of eight with nodes that are always out.
// A loop over a short row costs less than the mispredicted branch that ends it, and over rows
// of one width that branch is predicted. Chunks of sixteen cost more than they save.
type Padded struct {
	nodes int
	start []int32 // of each type's chunks
	all   []chunk
}

// A chunk is what a kernel takes in one round. Where lane i is padding, it holds the number of
// nodes plus i: no two lanes share a key, so they can be raised at once.
type chunk [lanes]uint16

const lanes = 8

// NewPadded gives nil if the nodes' numbers do not fit a chunk. Rows of so large a graph wait on
// memory, which padding would only add to.
func NewPadded(g *bipartite.Graph) *Padded {
	if g.Nodes()+lanes > math.MaxUint16 {
		return nil
	}
	p := &Padded{nodes: g.Nodes(), start: make([]int32, g.Types()+1)}
	for typ := range g.Types() {
		row := g.Row(typ)
		for first := 0; first < max(1, len(row)); first += lanes {
			p.all = append(p.all, p.chunkAt(row, first))
		}
		p.start[typ+1] = int32(len(p.all))
	}
	return p
}

func (p *Padded) chunkAt(row []int32, first int) (c chunk) {
	for lane := range c {
		c[lane] = uint16(p.nodes + lane)
		if first+lane < len(row) {
			c[lane] = uint16(row[first+lane])
		}
	}
	return c
}

// chunks gives those of the row, if it has any, and they were made for so many nodes.
func (r Row) chunks(nodes int) []chunk {
	if r.from == nil || r.from.padded == nil {
		return nil
	}
	p, typ := r.from.padded, int(r.sizes>>32)
	if p.nodes != nodes || typ+1 >= len(p.start) {
		return nil
	}
	return p.all[p.start[typ]:p.start[typ+1]]
}

// Fetch brings the rows of some types into the cache. Decisions would wait for them one after
// another, where this short loop waits for many at once.
func (s *Source) Fetch(types []int32) {
	p := s.padded
	if p == nil || len(p.all) < fewChunks {
		return
	}
	sum := 0
	for _, typ := range types {
		if int(typ)+1 < len(p.start) {
			sum += int(p.all[p.start[typ]][0]) + s.graph.FirstEdge(int(typ))
		}
	}
	s.fetched = sum
}

// fewChunks stay in the cache by themselves.
const fewChunks = 4096

func lane(keys *uint64, node uint16) *uint64 {
	return (*uint64)(unsafe.Add(unsafe.Pointer(keys), uintptr(node)*8))
}
