package builtin

import (
	"fmt"
	"strings"

	"github.com/hindsight/hindsight/sim/bipartite"
	"github.com/hindsight/hindsight/sim/online"
)

// GraphPicture shows a graph. The numbers are nil, or have one for each edge.
func GraphPicture(g *bipartite.Graph, nodes []string, numbers []float64) online.Picture {
	return online.Picture{Nodes: nodes, Edges: func(typ int) ([]int32, []float64) {
		row := g.Row(typ)
		if numbers == nil {
			return row, nil
		}
		return row, numbers[g.FirstEdge(typ):][:len(row)]
	}}
}

// NodeNote tells a node's weight and capacity, unless they are 1.
func NodeNote(weight float64, capacity int) string {
	var parts []string
	if weight != 1 {
		parts = append(parts, fmt.Sprintf("weight %.6g", weight))
	}
	if capacity != 1 {
		parts = append(parts, fmt.Sprint("capacity ", capacity))
	}
	return strings.Join(parts, ", ")
}
