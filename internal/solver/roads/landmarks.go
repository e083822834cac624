package roads

import (
	"math/bits"
	"slices"
)

const (
	landmarkCount = 16
	landmarkBytes = 2 * landmarkCount * 4 // for each junction
)

// A position holds a junction's time from each landmark, and minus its time to each. By the triangle inequality, no
// entry rises along a path by more than the path's time.
type position [2 * landmarkCount]int32

// landmarks bound times from below (Goldberg and Harrelson 2005). To fit 32 bits, positions are worked out on roads
// that are rounded down to a coarser unit, which keeps the bounds valid and consistent.
type landmarks struct {
	positions []position
	shift     uint // the unit is 2^shift ticks
}

// newLandmarks takes for each landmark the junction with the longest round trip to the nearest one so far.
func newLandmarks(n *Network) *landmarks {
	var s search
	longest := slices.Max(s.all(&n.in, 0))
	outward := s.all(&n.out, 0)
	longest += slices.Max(outward)
	l := &landmarks{make([]position, n.junctions), uint(max(0, bits.Len64(uint64(longest))-30))}

	out, in := coarser(n.out, l.shift), coarser(n.in, l.shift)
	landmark := largestAt(outward)
	roundTrips := slices.Repeat([]int64{never}, n.junctions)
	for i := range landmarkCount {
		for u, time := range s.all(&out, landmark) {
			l.positions[u][2*i] = int32(time)
		}
		for u, time := range s.all(&in, landmark) {
			l.positions[u][2*i+1] = -int32(time)
			roundTrips[u] = min(roundTrips[u], int64(l.positions[u][2*i])+time)
		}
		landmark = largestAt(roundTrips)
	}
	return l
}

// atLeast gives a lower bound on the ticks between two junctions.
func (l *landmarks) atLeast(from, to int32) int64 {
	start, end := &l.positions[from], &l.positions[to]
	var a, b, c, d int32 // four maxima, which the processor can work on at once
	for i := 0; i <= len(start)-4; i += 4 {
		a = max(a, end[i]-start[i])
		b = max(b, end[i+1]-start[i+1])
		c = max(c, end[i+2]-start[i+2])
		d = max(d, end[i+3]-start[i+3])
	}
	return int64(max(a, b, c, d)) << l.shift
}

func coarser(g graph, shift uint) graph {
	g.arcs = slices.Clone(g.arcs)
	for i := range g.arcs {
		g.arcs[i].ticks >>= shift
	}
	return g
}

func largestAt(values []int64) int32 {
	return int32(slices.Index(values, slices.Max(values)))
}
