package row

import (
	"math"
	"math/bits"
	"unsafe"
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
func (s *Scores) Least(r Row) int { return s.take(r, least(r.Nodes(), s.keys)) }

// RaiseAndLeast is like Least, but first adds 1 to the score of each neighbour.
func (s *Scores) RaiseAndLeast(r Row) int { return s.take(r, raiseAndLeast(r.Nodes(), s.keys, s.one)) }

func (s *Scores) take(r Row, key uint64) int {
	if key >= out {
		return -1
	}
	i := int(key & (s.one - 1))
	if r.hint != nil {
		*r.hint = i
	}
	return int(r.node(i))
}

// The two kernels halve the instructions of the plain loops. They check bounds once, on the
// last and largest node, and go four nodes at a time. The last four may repeat a node, so
// that a short row has no loop. They must not be inlined: the compiler turns a minimum into
// a branch when it sees the result used as an index.

func key(keys unsafe.Pointer, node int32) *uint64 { return (*uint64)(unsafe.Add(keys, int(node)*8)) }

//go:noinline
func least(nodes []int32, keys []uint64) uint64 {
	best, i := uint64(out), uint64(0)
	if len(nodes) == 0 {
		return best
	}
	last, k := keys[nodes[len(nodes)-1]], unsafe.Pointer(unsafe.SliceData(keys))
	for ; len(nodes) > 4; nodes, i = nodes[4:], i+4 {
		best = min(best, i+min(min(*key(k, nodes[0]), *key(k, nodes[1])+1), min(*key(k, nodes[2]), *key(k, nodes[3])+1)+2))
	}
	n := uint64(len(nodes))
	b, c := (n-1)/2, n/2
	return min(best, i+min(min(*key(k, nodes[0]), *key(k, nodes[b])+b), min(*key(k, nodes[c])+c, last+n-1)))
}

//go:noinline
func raiseAndLeast(nodes []int32, keys []uint64, one uint64) uint64 {
	best, i := uint64(out), uint64(0)
	if len(nodes) == 0 {
		return best
	}
	last, k := &keys[nodes[len(nodes)-1]], unsafe.Pointer(unsafe.SliceData(keys))
	for ; len(nodes) > 4; nodes, i = nodes[4:], i+4 {
		first := min(raise(key(k, nodes[0]), one), raise(key(k, nodes[1]), one)+1)
		best = min(best, i+min(first, min(raise(key(k, nodes[2]), one), raise(key(k, nodes[3]), one)+1)+2))
	}
	n := uint64(len(nodes))
	b, c := (n-1)/2, n/2
	pw, px, py := key(k, nodes[0]), key(k, nodes[b]), key(k, nodes[c])
	w, x, y, z := *pw+one, *px+one, *py+one, *last+one // all are read first, so a repeat rises once
	*pw, *px, *py, *last = w, x, y, z
	return min(best, i+min(min(w, x+b), min(y+c, z+n-1)))
}

func raise(key *uint64, one uint64) uint64 {
	*key += one
	return *key
}
