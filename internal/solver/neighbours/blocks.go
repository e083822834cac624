package neighbours

import "github.com/hindsight/hindsight/sim/bipartite"

// Blocks holds a dense graph's rows again, cut into blocks of eight nodes for the AVX2 kernels.
type Blocks struct {
	nodes int
	start []int32 // of each type's blocks
	all   []block
}

type block struct {
	node  int32    // the first of the eight
	lanes [2]uint8 // for each four, a bit for each that is a neighbour
}

// NewBlocks gives nil where blocks would not pay, or the processor has no kernels for them.
func NewBlocks(g *bipartite.Graph) *Blocks {
	if !vectors || g.Edges() < 16*g.Types() {
		return nil
	}
	return cut(g, g.Edges()*2/5) // a block costs as much as two and a half nodes
}

// cut gives nil if it takes more than so many blocks.
func cut(g *bipartite.Graph, most int) *Blocks {
	b := &Blocks{nodes: g.Nodes(), start: make([]int32, g.Types()+1)}
	for typ := range g.Types() {
		row := g.Row(typ)
		for i, v := range row {
			if i == 0 || v/8 != row[i-1]/8 {
				b.all = append(b.all, block{node: v &^ 7})
			}
			b.all[len(b.all)-1].lanes[v&7/4] |= 1 << (v & 3)
		}
		b.start[typ+1] = int32(len(b.all))
		if len(b.all) > most {
			return nil
		}
	}
	return b
}

// blocks gives those of the row, if it has any, and they lie within so many keys.
func (r Row) blocks(keys int) []block {
	if r.from == nil || r.from.blocks == nil || uint32(r.sizes) == 0 || keys < r.from.blocks.nodes {
		return nil
	}
	b, typ := r.from.blocks, r.sizes>>32
	return b.all[b.start[typ]:b.start[typ+1]]
}
