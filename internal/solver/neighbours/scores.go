package neighbours

import (
	"math"
	"math/bits"
)

// Scores holds a score for each node, and finds a request's neighbour of least score,
// which is the inner loop of most policies.
//
// A key is the score, with room below it for the node's position in a row, and the top bit
// set once the node is out. So one minimum finds the best node that is in, and gives ties
// to the earlier one.
type Scores struct {
	keys []uint64
	one  uint64 // a score of 1: the first power of two above every position
}

const out = 1 << 63

// NewScores returns scores for so many nodes. Set each before use.
func NewScores(nodes int) Scores { return Scores{make([]uint64, nodes), 1 << bits.Len(uint(nodes))} }

// Set puts a node in, with a whole score, which times twice the number of nodes must be below 2⁶³.
func (s *Scores) Set(node int, score uint64) { s.keys[node] = score * s.one }

// SetFloat puts a node in, with a score of 0 or more. Its last bits make way for the
// position, so with a million nodes, scores that agree to 9 digits may tie.
func (s *Scores) SetFloat(node int, score float64) {
	s.keys[node] = math.Float64bits(score) &^ (s.one - 1)
}

// Remove takes a node out.
func (s *Scores) Remove(node int) { s.keys[node] |= out }

// Least gives the neighbour of least score, or -1 if all are out.
func (s *Scores) Least(r Row) int {
	key := least(r.Nodes(), s.keys)
	if key >= out {
		return -1
	}
	return r.Take(int(key & (s.one - 1)))
}
