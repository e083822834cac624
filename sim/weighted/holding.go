package weighted

// A holding is the requests for which a node is paid, as a heap with the least valuable first.
// It does without container/heap, whose boxing would allocate at each decision.
type holding []held

type held struct {
	value   float64
	request int
}

func (h *holding) add(e held) {
	*h = append(*h, e)
	heap := *h
	for i := len(heap) - 1; i > 0 && heap[i].value < heap[(i-1)/2].value; i = (i - 1) / 2 {
		heap[i], heap[(i-1)/2] = heap[(i-1)/2], heap[i]
	}
}

// swap adds a request to a full node, and gives the one that it drops, which may be the new one.
func (h holding) swap(e held) (dropped held) {
	if e.value <= h[0].value {
		return e
	}
	dropped, h[0] = h[0], e
	for i, child := 0, 1; child < len(h); i, child = child, 2*child+1 {
		if child+1 < len(h) && h[child+1].value < h[child].value {
			child++
		}
		if h[i].value <= h[child].value {
			break
		}
		h[i], h[child] = h[child], h[i]
	}
	return dropped
}
