package neighbours

// IntScores is like [Scores], for whole scores of 32 bits. It is quicker, and where a row comes
// in blocks it takes eight nodes at a time. But it does not tell Find the position.
//
// A key is the score above the node. Its top bits are such that it is also an ordinary
// float that sorts the same way, since AVX2 has no minimum of 64-bit integers.
type IntScores struct {
	keys []uint64 // filled up to whole blocks
}

const (
	wholeOne = 1 << 27 // a score of 1, above every node
	wholeOut = 1 << 60
	wholeTop = 1 << 61
)

// NewIntScores returns scores for so many nodes, which must be fewer than 2²⁷. Set each before use.
func NewIntScores(nodes int) IntScores {
	if nodes > wholeOne {
		panic("row: too many nodes")
	}
	s := IntScores{make([]uint64, (nodes+7)&^7)}
	for v := range s.keys {
		s.keys[v] = wholeTop | wholeOut
	}
	return s
}

// Set puts a node in.
func (s *IntScores) Set(node int, score uint32) {
	s.keys[node] = wholeTop + uint64(score)*wholeOne + uint64(node)
}

// Remove takes a node out.
func (s *IntScores) Remove(node int) { s.keys[node] |= wholeOut }

// Least gives the neighbour of least score, or -1 if all are out.
func (s *IntScores) Least(r Row) int {
	if blocks := r.blocks(len(s.keys)); len(blocks) > 0 {
		return r.found(leastOfBlocks(blocks, &s.keys[0]))
	}
	return r.found(leastWhole(r.Nodes(), s.keys))
}

// RaiseAndLeast is like Least, but first adds 1 to the score of each neighbour.
func (s *IntScores) RaiseAndLeast(r Row) int {
	if blocks := r.blocks(len(s.keys)); len(blocks) > 0 {
		return r.found(raiseAndLeastOfBlocks(blocks, &s.keys[0]))
	}
	return r.found(raiseAndLeast(r.Nodes(), s.keys))
}

func (r Row) found(key uint64) int {
	if key&wholeOut != 0 {
		return -1
	}
	if r.from != nil {
		r.from.edge = r.edge(uint32(key % wholeOne))
	}
	return int(key % wholeOne)
}
