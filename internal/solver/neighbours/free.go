package neighbours

import (
	"math"
	"math/bits"
	"slices"
	"unsafe"
)

// A whole key's top bits are such that it is also an ordinary float that sorts the same way,
// since AVX2 has no minimum of 64-bit integers.
const (
	wholeOne = 1 << 27 // a score of 1, above every node
	wholeOut = 1 << 60
	wholeTop = 1 << 61
)

// FreeScores is like [Scores], but the world takes out each node that fills, so the policy
// only sets scores. Its scores are all whole or all floats. Whether a request is rejected is
// hard to predict, so nothing here branches on it.
//
// A key is the score above the node, so one minimum finds the node and gives ties to the earlier.
type FreeScores struct {
	keys  []uint64 // of the nodes, and then of the padding
	fresh []uint64 // the keys at the start of a run
	nodes int
	node  uint64 // the bits of a key that hold the node
	out   uint64 // the bits that are all set once the node is out
	limit uint64 // above every key that is in, and above none that is out
	whole bool
}

// NewWholeScores returns scores of 32 bits, all 0. The nodes must be fewer than 2²⁷.
func NewWholeScores(capacity []int32) FreeScores {
	if len(capacity) > wholeOne {
		panic("neighbours: too many nodes")
	}
	s := FreeScores{node: wholeOne - 1, out: wholeOut, limit: wholeTop | wholeOut, whole: true}
	s.fill(capacity, wholeTop)
	return s
}

// NewFloatScores returns scores that are floats, all 0.
func NewFloatScores(capacity []int32) FreeScores {
	s := FreeScores{node: 1<<bits.Len(uint(len(capacity))) - 1, out: none, limit: none}
	s.fill(capacity, sortable(0))
	return s
}

func (s *FreeScores) fill(capacity []int32, zero uint64) {
	s.nodes = len(capacity)
	s.fresh = slices.Repeat([]uint64{s.limit}, s.nodes+lanes)
	for v, c := range capacity {
		if c > 0 {
			s.fresh[v] = zero | uint64(v)
		}
	}
	s.keys = slices.Clone(s.fresh)
}

// sortable gives a whole number that sorts as the float does.
func sortable(score float64) uint64 {
	b := math.Float64bits(score + 0) // −0 becomes 0
	return b ^ (uint64(int64(b)>>63) | 1<<63)
}

// Reset sets every score to 0, and puts in every node that has a capacity.
func (s *FreeScores) Reset() { copy(s.keys, s.fresh) }

// SetWhole sets a whole score. A node that is out stays out.
func (s *FreeScores) SetWhole(node int, score uint32) {
	key := &s.keys[:s.nodes][node]
	*key = *key&wholeOut | wholeTop | uint64(score)*wholeOne | uint64(node)
}

// SetFloat sets a score, which must not be NaN. Its last bits make way for the node. A node that is out stays out.
func (s *FreeScores) SetFloat(node int, score float64) {
	if key := &s.keys[:s.nodes][node]; *key != none {
		*key = sortable(score)&^s.node | uint64(node)
	}
}

// RemoveIfFull takes a node out if it has nothing to spare. The node after the last stands for none.
func (s *FreeScores) RemoveIfFull(node int, spare int32) {
	s.keys[node] |= s.out & uint64((int64(spare)-1)>>63)
}

// Least gives the neighbour of least score, or -1 if all are out.
func (s *FreeScores) Least(r Row) int {
	chunks := r.chunks(s.nodes)
	if len(chunks) == 0 {
		return s.leastUnpadded(r)
	}
	best, k := uint64(none), unsafe.SliceData(s.keys)
	for i := range chunks {
		c := &chunks[i]
		low := min(min(*lane(k, c[0]), *lane(k, c[1])), min(*lane(k, c[2]), *lane(k, c[3])))
		high := min(min(*lane(k, c[4]), *lane(k, c[5])), min(*lane(k, c[6]), *lane(k, c[7])))
		best = min(best, min(low, high))
	}
	return s.found(r, best)
}

func (s *FreeScores) leastUnpadded(r Row) int {
	if blocks := r.blocks(s.nodes); s.whole && len(blocks) > 0 {
		return s.found(r, leastOfBlocks(blocks, &s.keys[0]))
	}
	return s.found(r, leastWhole(r.Nodes(), s.keys))
}

// RaiseAndLeast is like Least, but first adds 1 to the score of each neighbour. The scores must be whole.
func (s *FreeScores) RaiseAndLeast(r Row) int {
	chunks := r.chunks(s.nodes)
	if len(chunks) == 0 {
		return s.raiseAndLeastUnpadded(r)
	}
	best, k := uint64(none), unsafe.SliceData(s.keys)
	for i := range chunks {
		c := &chunks[i]
		low := min(min(raise(lane(k, c[0])), raise(lane(k, c[1]))), min(raise(lane(k, c[2])), raise(lane(k, c[3]))))
		high := min(min(raise(lane(k, c[4])), raise(lane(k, c[5]))), min(raise(lane(k, c[6])), raise(lane(k, c[7]))))
		best = min(best, min(low, high))
	}
	return s.found(r, best)
}

func (s *FreeScores) raiseAndLeastUnpadded(r Row) int {
	if blocks := r.blocks(s.nodes); len(blocks) > 0 {
		return s.found(r, raiseAndLeastOfBlocks(blocks, &s.keys[0]))
	}
	return s.found(r, raiseAndLeast(r.Nodes(), s.keys))
}

// found gives the node of a key, or -1, and leaves word of it for [Row.Found].
func (s *FreeScores) found(r Row, key uint64) int {
	node := int(key & s.node)
	if key >= s.limit {
		node = -1
	}
	if r.from != nil {
		r.from.edge = r.edge(uint32(node))
	}
	return node
}
