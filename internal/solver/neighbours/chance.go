package neighbours

import (
	"math"
	"unsafe"
)

// LargestChance gives the neighbour with the largest probabilities[position]·weights[node], the
// earlier among equals, or -1 if none is above 0.
func (r Row) LargestChance(probabilities, weights []float64) int {
	i := largestChance(r.Nodes(), probabilities, weights)
	if i < 0 {
		return -1
	}
	return r.Take(i)
}

// largestChance compares the products' bits, which sort as positive numbers do, because the
// compiler then uses no branch. It must not be inlined, for the same reason as least.
//
//go:noinline
func largestChance(nodes []int32, probabilities, weights []float64) int {
	if len(nodes) == 0 {
		return -1
	}
	_ = weights[nodes[len(nodes)-1]] // the last node is the largest, so this checks them all
	probabilities = probabilities[:len(nodes)]
	first := unsafe.Pointer(unsafe.SliceData(weights))
	best, top := -1, int64(0)
	for i, v := range nodes {
		product := int64(math.Float64bits(probabilities[i] * *(*float64)(unsafe.Add(first, int(v)*8))))
		if product > top {
			best = i
		}
		top = max(top, product)
	}
	return best
}
