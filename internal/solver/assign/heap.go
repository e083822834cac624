package assign

// A heap is a binary heap with the least key first.
type heap[K int64 | float64] []entry[K]

type entry[K int64 | float64] struct {
	key  K
	item int32
}

func (h *heap[K]) push(key K, item int32) {
	*h = append(*h, entry[K]{})
	h.lift(len(*h)-1, entry[K]{key, item})
}

// lift puts an entry into the hole at i, or above it.
func (h heap[K]) lift(i int, e entry[K]) {
	for i > 0 && e.key < h[(i-1)/2].key {
		h[i] = h[(i-1)/2]
		i = (i - 1) / 2
	}
	h[i] = e
}

// pop sinks the hole to the bottom first, which needs no branch that is hard to predict.
func (h *heap[K]) pop() entry[K] {
	entries := *h
	least, last := entries[0], len(entries)-1
	hole := 0
	for child := 1; child < last; child = 2*hole + 1 {
		right := 0
		if entries[child+1].key < entries[child].key {
			right = 1
		}
		entries[hole] = entries[child+right]
		hole = child + right
	}
	entries.lift(hole, entries[last])
	*h = entries[:last]
	return least
}
