package guided

import (
	"math/rand/v2"

	"github.com/hindsight/hindsight/sim/matching"
	"github.com/hindsight/hindsight/sim/online"
)

// A slot is one unit of a node's capacity. The papers' nodes are slots.
type slot = int32

// dummy is the slot that is always taken.
const dummy slot = -1

// A list is the slots that a request tries, in order.
type list = [3]slot

// A listMaker draws the list of a request. It is shared by all workers.
type listMaker interface {
	list(typ int, r *rand.Rand) list
	// choose gives each list with the same probability as list does, by finite choices.
	choose(typ int, c *online.Choices) list
}

// randomLists is Jaillet and Lu's Random Lists scheme: a request draws a list, which depends
// on its type alone, and takes the first slot on it that is free.
type randomLists struct {
	maker listMaker
	node  []int32 // of each slot
	taken []bool
}

func (p *randomLists) use(maker listMaker, node []int32) {
	p.maker, p.node, p.taken = maker, node, make([]bool, len(node))
}

// Reset implements [matching.Policy].
func (p *randomLists) Reset(*matching.Market) { clear(p.taken) }

// Match implements [matching.Policy].
func (p *randomLists) Match(m *matching.Market, r matching.Request) int {
	if m.Forecast().Rate(r.Type) == 0 {
		return matching.Reject
	}
	if m.Choices().Enumerated() {
		return p.first(m, p.maker.choose(r.Type, m.Choices()))
	}
	return p.first(m, p.maker.list(r.Type, m.Rand()))
}

// first takes the first free slot of a list, and gives its node.
func (p *randomLists) first(m *matching.Market, l list) int {
	for _, s := range l {
		if s != dummy && !p.taken[s] && m.Free(int(p.node[s])) { // a fallback may have filled the node
			p.taken[s] = true
			return int(p.node[s])
		}
	}
	return matching.Reject
}
