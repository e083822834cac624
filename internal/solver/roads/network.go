// Package roads gives shortest times and paths on one-way roads.
//
// A small map gets a table of all pairs, and a large one is searched on demand. All searches add whole ticks, so no
// digit of an answer depends on which search found it, or on what was asked before.
package roads

import (
	"iter"
	"math/bits"
	"sync"
)

// A Road leads one way. Its time is finite and at least 0. Loops and parallel roads are allowed.
type Road struct {
	From, To int32
	Time     float64
}

// mostTabled is the most junctions that get a table. At 8 bytes a pair, 6,000 take 288 MB and a few CPU seconds, which
// any laptop can spare. Both grow with the square, while a search for one pair grows with the map at most.
const mostTabled = 6000

// A Network is a map in which every junction can reach every other. Goroutines may share it.
type Network struct {
	junctions int
	tick      float64 // a power of 2, of which every time is a multiple
	out, in   graph   // the roads from each junction, and those into it, turned round
	table     *table  // nil on a large map
	landmarks func() *landmarks
}

// New prepares a map, which must be strongly connected (see LargestPart), with shortest times below 1e300.
//
// It rounds each time down to whole ticks. With up to a million junctions, a tick is under 2⁻⁴⁰ of the longest of the
// shortest times. So if that is below 5e11, whole numbers and halves stay as they are.
func New(junctions int, roads []Road) *Network {
	return newNetwork(junctions, roads, junctions <= mostTabled)
}

// Ends gives the two junctions of each road.
func (n *Network) Ends() iter.Seq2[int32, int32] {
	return func(yield func(from, to int32) bool) {
		for from := range int32(n.junctions) {
			for _, a := range n.out.arcs[n.out.first[from]:n.out.first[from+1]] {
				if !yield(from, a.to) {
					return
				}
			}
		}
	}
}

func newNetwork(junctions int, roads []Road, tabled bool) *Network {
	n := &Network{junctions: junctions}
	roads, n.tick = inTicks(junctions, roads)
	n.out = newGraph(junctions, roads)
	n.in = newGraph(junctions, reversed(roads))
	n.landmarks = sync.OnceValue(func() *landmarks { return newLandmarks(n) })
	if tabled {
		n.table = newTable(n)
	}
	return n
}

// Tabled reports whether the network keeps a table of all pairs, so that any query soon costs one lookup.
func (n *Network) Tabled() bool { return n.table != nil }

// Bytes gives the most memory that the network can come to hold, and the most that each router adds.
func (n *Network) Bytes() (shared, perRouter float64) {
	junctions := float64(n.junctions)
	shared = n.out.bytes() + n.in.bytes()
	perRouter = routerBytes + junctions*detourBytes
	if n.Tabled() {
		return shared + n.table.bytes(), perRouter + junctions*searchBytes
	}
	shared *= 2 // the landmarks are placed on a copy of the roads, with a search of their own
	shared += junctions * (landmarkBytes + searchBytes + 8)
	searches := (focusedSearches+recentSearches)*searchBytes + aimedBytes
	return shared, perRouter + junctions*float64(searches)
}

// junctionBits is the room that a junction's number takes in a queue's entry.
func junctionBits(junctions int) uint {
	return uint(bits.Len(uint(junctions)))
}
