package rewards

import (
	"math"
	"slices"
)

// maxOpen is the most nodes that the dynamic programme tracks at once.
const maxOpen = 20

// A programme finds S-OPT: the expected value of the best policy that knows the sequence, but no
// outcome before it comes. It works backwards, over the sets of open nodes that are still free. A node
// is open from its first request to its last, and holds a bit of the table's index only for that time.
type programme struct {
	*Instance
	// These describe each node, for the sequence in hand.
	first, last []int32 // the positions, in its part, of its first and last requests
	dropped     []bool
	bit         []int

	after, now []float64
}

func newProgramme(in *Instance) *programme {
	n := len(in.names)
	return &programme{Instance: in, first: make([]int32, n), last: make([]int32, n), dropped: make([]bool, n), bit: make([]int, n)}
}

// tracked reports whether a node needs a bit. One that has a single request is sure to be free then.
func (d *programme) tracked(v int32) bool { return !d.dropped[v] && d.first[v] < d.last[v] }

// width is the most nodes of a part that are open at once.
func (d *programme) width(p *part) (most int) {
	opens, closes := make([]int, len(p.requests)), make([]int, len(p.requests))
	for _, v := range p.nodes {
		if d.tracked(v) {
			opens[d.first[v]]++
			closes[d.last[v]]++
		}
	}
	open := 0
	for k := range opens {
		open += opens[k]
		most = max(most, open)
		open -= closes[k]
	}
	return most
}

// solve gives S-OPT of a part's nodes that are not dropped. Its width must be at most maxOpen.
func (d *programme) solve(p *part) float64 {
	width := d.width(p)
	if size := 1 << width; len(d.after) < size {
		d.after, d.now = make([]float64, size), make([]float64, size)
	}
	after, now := d.after[:1<<width], d.now[:1<<width]
	clear(after)
	var spareBits []int
	for i := range width {
		spareBits = append(spareBits, 1<<i)
	}
	for k, typ := range slices.Backward(p.requests) {
		nodes, hazards := d.edges.Graph.Row(int(typ)), d.hazard[d.edges.Graph.FirstEdge(int(typ)):]
		sure := 0.0 // the best chance among the nodes that no other request reaches
		for i, v := range nodes {
			switch {
			case d.dropped[v]:
			case !d.tracked(v):
				sure = max(sure, -math.Expm1(-hazards[i]))
			case int(d.last[v]) == k:
				d.bit[v] = spareBits[len(spareBits)-1]
				spareBits = spareBits[:len(spareBits)-1]
			}
		}
		for free, value := range after {
			now[free] = value + sure
		}
		for i, v := range nodes {
			if d.tracked(v) {
				tryNode(now, after, d.bit[v], -math.Expm1(-hazards[i]))
			}
		}
		for _, v := range nodes {
			if d.tracked(v) && int(d.first[v]) == k {
				assumeFree(now, d.bit[v])
				spareBits = append(spareBits, d.bit[v])
			}
		}
		after, now = now, after
	}
	return after[len(after)-1]
}

// tryNode raises each value in now to that of trying a node, if the node is free and that is better.
func tryNode(now, after []float64, bit int, chance float64) {
	for free := bit; free < len(now); free = (free + 1) | bit {
		if value := after[free] + chance*(1+after[free^bit]-after[free]); value > now[free] {
			now[free] = value
		}
	}
}

// assumeFree makes the table independent of a bit, whose node is free before its first request.
func assumeFree(table []float64, bit int) {
	for free := bit; free < len(table); free = (free + 1) | bit {
		table[free^bit] = table[free]
	}
}
