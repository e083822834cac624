// Package pick finds the neighbour of least score, which is the inner loop of most policies.
package pick

import (
	"math"
	"math/bits"

	"github.com/hindsight/hindsight/sim/bipartite"
)

// Scores holds a score for each node. A key is the score above the node's number, with
// the top bit set once the node is out. So one minimum, with no branch, finds the best
// node that is in, and gives ties to the earlier one.
type Scores struct {
	keys  []uint64
	shift int // the bits of a node's number
}

const out = 1 << 63

// New returns scores for so many nodes. Set each before use.
func New(nodes int) Scores { return Scores{make([]uint64, nodes), bits.Len(uint(nodes))} }

// Set puts a node in, with a score below 2³².
func (s *Scores) Set(node int, score uint32) { s.keys[node] = uint64(score)<<s.shift | uint64(node) }

// SetFloat puts a node in, with a score of 0 or more. Its last bits make way for the
// node's number, so scores that agree to about 8 digits may tie.
func (s *Scores) SetFloat(node int, score float64) {
	s.keys[node] = math.Float64bits(score)>>s.shift<<s.shift | uint64(node)
}

// Remove takes a node out.
func (s *Scores) Remove(node int) { s.keys[node] |= out }

// Least gives the request's neighbour of least score, or Reject if all are out.
func (s *Scores) Least(r bipartite.Request) int {
	keys, least := s.keys, uint64(out)
	for v := range r.Neighbours() {
		least = min(least, keys[v])
	}
	return s.node(least)
}

// RaiseAndLeast first adds 1 to the score of each neighbour.
func (s *Scores) RaiseAndLeast(r bipartite.Request) int {
	keys, least, one := s.keys, uint64(out), uint64(1)<<s.shift
	for v := range r.Neighbours() {
		key := keys[v] + one
		keys[v], least = key, min(least, key)
	}
	return s.node(least)
}

func (s *Scores) node(key uint64) int { return int(key&(1<<s.shift-1)) | int(key)>>63 }
