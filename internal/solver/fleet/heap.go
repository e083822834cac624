package fleet

// A minHeap is a binary heap with the least key first.
type minHeap []keyed

type keyed struct {
	key  float64
	item int32
}

func (h *minHeap) push(key float64, item int32) {
	*h = append(*h, keyed{key, item})
	heap := *h
	for i := len(heap) - 1; i > 0 && heap[i].key < heap[(i-1)/2].key; i = (i - 1) / 2 {
		heap[i], heap[(i-1)/2] = heap[(i-1)/2], heap[i]
	}
}

func (h *minHeap) pop() keyed {
	heap := *h
	least, last := heap[0], len(heap)-1
	heap[0] = heap[last]
	for i, child := 0, 1; child < last; i, child = child, 2*child+1 {
		if child+1 < last && heap[child+1].key < heap[child].key {
			child++
		}
		if heap[i].key <= heap[child].key {
			break
		}
		heap[i], heap[child] = heap[child], heap[i]
	}
	*h = heap[:last]
	return least
}

// keepLargest adds an item to a heap that holds only the size largest keys.
func (h *minHeap) keepLargest(size int, key float64, item int32) {
	if len(*h) == size {
		if key <= (*h)[0].key {
			return
		}
		h.pop()
	}
	h.push(key, item)
}
