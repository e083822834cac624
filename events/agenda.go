package events

import (
	"math/bits"
	"slices"
)

// An entry is an event's place in the order. It holds no pointer, so moving it is cheap.
type entry struct {
	time  float64
	order uint64 // priority in the top byte, insertion below
	slot  int
}

func (a entry) before(b entry) bool { return a.time < b.time || a.time == b.time && a.order < b.order }

// lead is before as 1 or 0, for loops in which a branch would be mispredicted half of the time.
func (a entry) lead(b entry) (n int) {
	if a.time < b.time {
		n = 1
	}
	if a.time == b.time && a.order < b.order {
		return 1
	}
	return n
}

// An agenda is a quicksort that goes only as far as the next entries need: the quickheap
// of Navarro and Paredes (2010), with a slice for each part. An entry costs O(log n) expected
// amortized time, as in a binary heap, but memory is read in order, so the cache hardly matters.
//
// Invariant: front is sorted, the next entry last. All of it goes before the floor of
// the last bucket, and all of each bucket goes before the floor of the one below it.
type agenda struct {
	front   [2 * few]entry
	n       int      // entries in front
	buckets []bucket // those past the length keep their memory
	random  uint64   // picks pivots, which have no effect on the order
}

// A bucket is not sorted. None of its entries goes before its floor.
type bucket struct {
	floor   entry
	entries []entry
}

// few is the number of entries that insertion sorts faster than splitting does.
const few = 24

// small reports whether all entries are in the front, with room for one more.
func (a *agenda) small() bool { return len(a.buckets) == 0 && a.n < len(a.front) }

func (a *agenda) add(e entry) {
	if a.n == len(a.front) {
		a.spill()
	}
	if n := len(a.buckets); n == 0 || e.before(a.buckets[n-1].floor) {
		a.insert(e)
		return
	}
	b := a.bucketOf(e)
	b.entries = append(b.entries, e)
}

// bucketOf finds the first bucket whose floor e does not go before. There must be one.
func (a *agenda) bucketOf(e entry) *bucket {
	i := 0
	for n := len(a.buckets); n > 1; n -= n >> 1 {
		i += n >> 1 & -e.lead(a.buckets[i+n>>1-1].floor)
	}
	return &a.buckets[i]
}

// insert puts e in the front, which must have room.
func (a *agenda) insert(e entry) {
	i := a.n
	for a.n++; i > 0 && a.front[i-1].before(e); i-- {
		a.front[i] = a.front[i-1]
	}
	a.front[i] = e
}

// open adds an empty bucket, as the nearest.
func (a *agenda) open(floor entry) *bucket {
	n := len(a.buckets)
	a.buckets = slices.Grow(a.buckets, 1)[:n+1]
	b := &a.buckets[n]
	b.floor, b.entries = floor, b.entries[:0]
	return b
}

// spill moves the later half of the front to a bucket.
func (a *agenda) spill() {
	b := a.open(a.front[few-1])
	b.entries = append(b.entries, a.front[:few]...)
	a.n = copy(a.front[:], a.front[few:])
}

// nearest removes the next few entries from the buckets, of which there must be one.
func (a *agenda) nearest() []entry {
	for len(a.buckets[len(a.buckets)-1].entries) > few {
		a.split()
	}
	b := &a.buckets[len(a.buckets)-1]
	a.buckets = a.buckets[:len(a.buckets)-1]
	return b.entries
}

// split moves the entries of the nearest bucket that go before a pivot to a new one.
func (a *agenda) split() {
	n := len(a.buckets)
	near := a.open(a.buckets[n-1].floor)
	far := &a.buckets[n-1]
	far.floor = a.pivot(far.entries)
	near.entries = slices.Grow(near.entries, len(far.entries))
	moved := partition(far.entries, near.entries[:len(far.entries)], far.floor)
	far.entries, near.entries = far.entries[:len(far.entries)-moved], near.entries[:moved]
}

// pivot is the median of three entries, drawn at random.
func (a *agenda) pivot(entries []entry) entry {
	draw := func() entry {
		a.random = a.random*6364136223846793005 + 1442695040888963407
		i, _ := bits.Mul64(a.random, uint64(len(entries)))
		return entries[i]
	}
	x, y, z := draw(), draw(), draw()
	switch xy, yz := x.lead(y), y.lead(z); {
	case xy == yz:
		return y
	case xy == x.lead(z):
		return z
	}
	return x
}

// partition moves the entries that go before the pivot to near, and closes up the others. It
// writes each to both places, and lets the count decide. Inlined, it would run out of registers.
//
//go:noinline
func partition(entries, near []entry, pivot entry) (moved int) {
	for i, e := range entries {
		entries[i-moved], near[moved] = e, e
		moved += e.lead(pivot)
	}
	return moved
}

// deleteFunc removes some entries, and leaves the others in one bucket at most.
func (a *agenda) deleteFunc(del func(entry) bool) {
	a.n = len(slices.DeleteFunc(a.front[:a.n], del))
	if len(a.buckets) == 0 {
		return
	}
	all := &a.buckets[0]
	for _, b := range a.buckets[1:] {
		all.floor, all.entries = b.floor, append(all.entries, b.entries...)
	}
	all.entries, a.buckets = slices.DeleteFunc(all.entries, del), a.buckets[:1]
}

func (a *agenda) clear() { a.n, a.buckets = 0, a.buckets[:0] }
