package neighbours

import "github.com/hindsight/hindsight/sim/bipartite"

// A Layout is a graph's rows in the form that [FreeScores] searches soonest. All workers share it.
type Layout struct {
	graph  *bipartite.Graph
	blocks *Blocks // or nil
	padded *Padded // or nil
}

// NewLayout takes blocks where they pay, which is where neighbours lie close together, and else padded rows.
func NewLayout(g *bipartite.Graph) *Layout {
	l := &Layout{graph: g, blocks: NewBlocks(g)}
	if l.blocks == nil {
		l.padded = NewPadded(g)
	}
	return l
}

// Source returns a source of the rows, for one world.
func (l *Layout) Source() *Source {
	s := NewSource(l.graph, l.blocks)
	s.padded = l.padded
	return s
}
