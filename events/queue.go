package events

// Priority orders events that fall on the same instant: the lower goes first.
type Priority uint8

// A Handle names a queued event, so that it can be cancelled. The zero Handle
// names none.
type Handle struct {
	order uint64
	slot  int
}

// A Queue yields values by time, then priority, then order of insertion.
// Once it has grown to its working size it does not allocate. The zero Queue
// is empty and ready for use.
//
// Invariant: unless the queue is empty, the agenda's front ends with a live entry.
// Cancelled entries stay where they are until they surface or outnumber the rest.
type Queue[T any] struct {
	agenda          agenda
	slots           []slot[T]
	free            int // the first unused slot, or len(slots)
	pushed          uint64
	live, cancelled int
}

type slot[T any] struct {
	value T
	order uint64 // that of the live entry which owns the slot, or 0
	next  int    // the next unused slot
}

// Len is the number of events that are neither popped nor cancelled.
func (q *Queue[T]) Len() int { return q.live }

// Push adds an event. Its time must not be NaN.
func (q *Queue[T]) Push(time float64, p Priority, value T) Handle {
	q.pushed++
	q.live++
	e := entry{time, uint64(p)<<56 | q.pushed, q.free}
	if q.free == len(q.slots) {
		q.slots = append(q.slots, slot[T]{next: q.free + 1})
	}
	s := &q.slots[e.slot]
	s.value, s.order, q.free = value, e.order, s.next
	if q.agenda.small() { // add would do the same, but this saves a call
		q.agenda.insert(e)
	} else {
		q.agenda.add(e)
	}
	return Handle{e.order, e.slot}
}

// Peek gives the time and priority of the next event. The queue must not be empty.
func (q *Queue[T]) Peek() (float64, Priority) {
	next := &q.agenda.front[q.agenda.n-1]
	return next.time, Priority(next.order >> 56)
}

// Pop removes the next event. The queue must not be empty.
func (q *Queue[T]) Pop() (time float64, value T) {
	n := q.agenda.n - 1
	next := q.agenda.front[n]
	q.agenda.n = n
	value = q.slots[next.slot].value
	q.release(next.slot)
	if n == 0 && len(q.agenda.buckets) > 0 || q.cancelled > 0 {
		q.surface()
	}
	return next.time, value
}

// Cancel removes an event, and reports whether it was still queued.
func (q *Queue[T]) Cancel(h Handle) bool {
	if h.order == 0 || h.slot >= len(q.slots) || q.slots[h.slot].order != h.order {
		return false
	}
	q.release(h.slot)
	q.cancelled++
	if q.cancelled > q.live+32 {
		q.agenda.deleteFunc(q.stale)
		q.cancelled = 0
	}
	q.surface()
	return true
}

// Clear removes every event and keeps the memory. Old handles stay harmless.
func (q *Queue[T]) Clear() {
	clear(q.slots)
	q.agenda.clear()
	q.slots, q.free, q.live, q.cancelled = q.slots[:0], 0, 0, 0
}

func (q *Queue[T]) release(i int) {
	q.slots[i], q.free = slot[T]{next: q.free}, i
	q.live--
}

func (q *Queue[T]) stale(e entry) bool { return q.slots[e.slot].order != e.order }

// surface restores the invariant after a removal.
func (q *Queue[T]) surface() {
	for a := &q.agenda; ; {
		switch n := a.n - 1; {
		case n >= 0 && q.stale(a.front[n]):
			a.n = n
			q.cancelled--
		case n < 0 && len(a.buckets) > 0:
			q.refill()
		default:
			return
		}
	}
}

// refill drops the cancelled entries first, since that fetches all their slots from memory at once.
func (q *Queue[T]) refill() {
	near, n := q.agenda.nearest(), 0
	for _, e := range near {
		near[n] = e
		if !q.stale(e) {
			n++
		}
	}
	q.cancelled -= len(near) - n
	for _, e := range near[:n] {
		q.agenda.insert(e)
	}
}
