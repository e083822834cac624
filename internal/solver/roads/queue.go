package roads

import (
	"math"
	"slices"
)

// never is the time, in ticks, of a junction that has not been reached. Adding a time to it does not overflow.
const never = math.MaxInt64 / 2

// A queue is a binary heap of junctions: no entry is less than its parent. An entry is a key above a junction, so one
// comparison orders two entries. When a junction's key falls it is pushed again, and its old entry becomes stale.
type queue struct {
	entries []uint64
	shift   uint
	most    int // of entries, before the stale ones should go
}

func newQueue(junctions int) queue {
	return queue{shift: junctionBits(junctions), most: junctions + junctions/4}
}

func (q *queue) empty() bool { return len(q.entries) == 0 }

func (q *queue) crowded() bool { return len(q.entries) > q.most }

func (q *queue) reset() { q.entries = q.entries[:0] }

func (q *queue) unpack(entry uint64) (key int64, junction int32) {
	shift := q.shift & 63 // spares the test for a longer shift
	return int64(entry >> shift), int32(entry & (1<<shift - 1))
}

// least gives the least key, or never.
func (q *queue) least() int64 {
	if q.empty() {
		return never
	}
	return int64(q.entries[0] >> (q.shift & 63))
}

func (q *queue) push(key int64, junction int32) {
	q.entries = append(q.entries, 0)
	rise(q.entries, len(q.entries)-1, uint64(key)<<(q.shift&63)|uint64(junction))
}

// pop sinks the hole at the top to a leaf, and lets the last entry rise from there. The way down then has no branch
// that is hard to predict.
func (q *queue) pop() (key int64, junction int32) {
	entries := q.entries
	last := len(entries) - 1
	top, moved := entries[0], entries[last]
	hole := 0
	for child := 1; child < last; child = 2*hole + 1 {
		left, right := entries[child], entries[child+1]
		side := 0
		if right < left {
			side = 1
		}
		entries[hole] = min(left, right)
		hole = child + side
	}
	rise(entries, hole, moved)
	q.entries = entries[:last]
	return q.unpack(top)
}

// rise puts an entry in a hole, or as far above it as it belongs.
func rise(entries []uint64, hole int, entry uint64) {
	for hole > 0 {
		parent := (hole - 1) >> 1
		if entries[parent] <= entry {
			break
		}
		entries[hole] = entries[parent]
		hole = parent
	}
	entries[hole] = entry
}

// dropStale keeps only the entries with their junction's present key. That bounds the queue by the junctions, where
// it could otherwise have an entry for each road.
func (q *queue) dropStale(keyOf func(junction int32) int64) {
	q.entries = slices.DeleteFunc(q.entries, func(entry uint64) bool {
		key, junction := q.unpack(entry)
		return key != keyOf(junction)
	})
	slices.Sort(q.entries) // a sorted list is a heap
}
