package events

import (
	"math"
	"math/bits"
	"slices"
)

// Priority orders events that fall on the same instant: the lower goes first.
type Priority uint8

// A Handle names a queued event, so that it can be cancelled. The zero Handle
// names none.
type Handle struct {
	order uint64
	slot  int32
}

// A Queue yields values by time, then priority, then order of insertion.
// Once it has grown to its working size it does not allocate. The zero Queue
// is empty and ready for use.
//
// Invariant: no entry of heap goes before its parent, and the root is live.
// Cancelled entries stay where they are until they surface or outnumber the rest.
type Queue[T any] struct {
	heap   []entry
	slots  []slot[T]
	free   []int32
	pushed uint64
	live   int
}

type entry struct {
	time  uint64 // the float's bits, arranged to sort as the float does
	order uint64 // priority in the top byte, insertion below
	slot  int32
}

type slot[T any] struct {
	value T
	order uint64 // that of the live entry which owns the slot, or 0
}

// before is 1 if a goes before b, and 0 otherwise. It compares time and order as
// one 128-bit number, because a branch here is mispredicted half of the time.
func before(a, b *entry) int {
	_, borrow := bits.Sub64(a.order, b.order, 0)
	_, borrow = bits.Sub64(a.time, b.time, borrow)
	return int(borrow)
}

func sortable(t float64) uint64 {
	b := math.Float64bits(t + 0) // adding 0 turns -0 into 0
	return b ^ (uint64(int64(b)>>63) | 1<<63)
}

func unsortable(b uint64) float64 {
	return math.Float64frombits(b ^ (uint64(int64(^b)>>63) | 1<<63))
}

// Len is the number of events that are neither popped nor cancelled.
func (q *Queue[T]) Len() int { return q.live }

// Push adds an event. Its time must not be NaN.
func (q *Queue[T]) Push(time float64, p Priority, value T) Handle {
	q.pushed++
	e := entry{time: sortable(time), order: uint64(p)<<56 | q.pushed}
	if n := len(q.free); n > 0 {
		e.slot, q.free = q.free[n-1], q.free[:n-1]
		q.slots[e.slot] = slot[T]{value, e.order}
	} else {
		e.slot = int32(len(q.slots))
		q.slots = append(q.slots, slot[T]{value, e.order})
	}
	q.live++
	q.heap = append(q.heap, e)
	siftUp(q.heap, len(q.heap)-1, e)
	return Handle{e.order, e.slot}
}

// Peek gives the time and priority of the next event. The queue must not be empty.
func (q *Queue[T]) Peek() (float64, Priority) {
	return unsortable(q.heap[0].time), Priority(q.heap[0].order >> 56)
}

// Pop removes the next event. The queue must not be empty.
func (q *Queue[T]) Pop() (time float64, value T) {
	root := q.heap[0]
	value = q.slots[root.slot].value
	q.release(root.slot)
	q.heap = dropRoot(q.heap)
	if len(q.heap) > q.live {
		q.tidy()
	}
	return unsortable(root.time), value
}

// Cancel removes an event, and reports whether it was still queued.
func (q *Queue[T]) Cancel(h Handle) bool {
	if h.order == 0 || int(h.slot) >= len(q.slots) || q.slots[h.slot].order != h.order {
		return false
	}
	q.release(h.slot)
	q.tidy()
	return true
}

// Clear removes every event and keeps the memory. Old handles stay harmless.
func (q *Queue[T]) Clear() {
	clear(q.slots)
	q.heap, q.slots, q.free, q.live = q.heap[:0], q.slots[:0], q.free[:0], 0
}

func (q *Queue[T]) release(i int32) {
	q.slots[i] = slot[T]{}
	q.free = append(q.free, i)
	q.live--
}

func (q *Queue[T]) cancelled(e entry) bool { return q.slots[e.slot].order != e.order }

// tidy restores the invariant after a removal.
func (q *Queue[T]) tidy() {
	if len(q.heap) > 2*q.live+32 {
		q.heap = slices.DeleteFunc(q.heap, q.cancelled)
		for i, e := range q.heap {
			siftUp(q.heap, i, e)
		}
	}
	for len(q.heap) > 0 && q.cancelled(q.heap[0]) {
		q.heap = dropRoot(q.heap)
	}
}

func siftUp(heap []entry, i int, e entry) {
	for i > 0 && before(&e, &heap[(i-1)/2]) == 1 {
		heap[i] = heap[(i-1)/2]
		i = (i - 1) / 2
	}
	heap[i] = e
}

// Past so many entries, the heap is out of the cache. There a branch beats arithmetic, since
// the processor then fetches ahead on its guess.
const cached = 1 << 13

// dropRoot sinks the hole to a leaf and lets the last entry rise from there,
// which halves the comparisons, since that entry belongs near the bottom.
func dropRoot(heap []entry) []entry {
	n := len(heap) - 1
	if n == 0 {
		return heap[:0]
	}
	i := 0
	for child := 1; child < n; child = 2*i + 1 {
		if child < cached {
			child += before(&heap[child+1], &heap[child])
		} else if a, b := &heap[child+1], &heap[child]; a.time < b.time || a.time == b.time && a.order < b.order {
			child++
		}
		if child == n {
			break
		}
		heap[i], i = heap[child], child
	}
	siftUp(heap, i, heap[n])
	return heap[:n]
}
