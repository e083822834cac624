package neighbours

import (
	"math"
	"unsafe"
)

// The kernels give the least key of a row. They halve the instructions of the plain loops: they
// check bounds once, on the last and largest node, and go four nodes at a time. The last four
// may repeat a node, so that a short row has no loop. They must not be inlined: the compiler
// turns a minimum into a branch when it sees the result used as an index.

const none = math.MaxUint64

func at(keys *uint64, node int32) *uint64 {
	return (*uint64)(unsafe.Add(unsafe.Pointer(keys), int(node)*8))
}

// least adds each node's position to its key.
//
//go:noinline
func least(nodes []int32, keys []uint64) uint64 {
	best, i := uint64(none), uint64(0)
	if len(nodes) == 0 {
		return best
	}
	last, k := keys[nodes[len(nodes)-1]], unsafe.SliceData(keys)
	for ; len(nodes) > 4; nodes, i = nodes[4:], i+4 {
		best = min(best, i+min(min(*at(k, nodes[0]), *at(k, nodes[1])+1), min(*at(k, nodes[2]), *at(k, nodes[3])+1)+2))
	}
	n := uint64(len(nodes))
	b, c := (n-1)/2, n/2
	return min(best, i+min(min(*at(k, nodes[0]), *at(k, nodes[b])+b), min(*at(k, nodes[c])+c, last+n-1)))
}

//go:noinline
func leastWhole(nodes []int32, keys []uint64) uint64 {
	best := uint64(none)
	if len(nodes) == 0 {
		return best
	}
	last, k := keys[nodes[len(nodes)-1]], unsafe.SliceData(keys)
	for ; len(nodes) > 4; nodes = nodes[4:] {
		best = min(best, min(min(*at(k, nodes[0]), *at(k, nodes[1])), min(*at(k, nodes[2]), *at(k, nodes[3]))))
	}
	n := uint(len(nodes))
	return min(best, min(min(*at(k, nodes[0]), *at(k, nodes[(n-1)/2])), min(*at(k, nodes[n/2]), last)))
}

//go:noinline
func raiseAndLeast(nodes []int32, keys []uint64) uint64 {
	best := uint64(none)
	if len(nodes) == 0 {
		return best
	}
	last, k := &keys[nodes[len(nodes)-1]], unsafe.SliceData(keys)
	for ; len(nodes) > 4; nodes = nodes[4:] {
		best = min(best, min(min(raise(at(k, nodes[0])), raise(at(k, nodes[1]))), min(raise(at(k, nodes[2])), raise(at(k, nodes[3])))))
	}
	n := uint(len(nodes))
	pw, px, py := at(k, nodes[0]), at(k, nodes[(n-1)/2]), at(k, nodes[n/2])
	w, x, y, z := *pw+wholeOne, *px+wholeOne, *py+wholeOne, *last+wholeOne // all are read first, so a repeat rises once
	*pw, *px, *py, *last = w, x, y, z
	return min(best, min(min(w, x), min(y, z)))
}

func raise(key *uint64) uint64 {
	*key += wholeOne
	return *key
}
