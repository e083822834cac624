package roads

import (
	"math"
	"slices"
)

// inTicks chooses the tick, and gives the roads with their times counted in whole ticks.
//
// The tick follows from the shortest times, and not from the longest road. Otherwise one road that is closed by a time
// of 1e30 would round all others to 0. Times are rounded down so that roads of 0.1 and 0.2 still meet a limit of 0.3.
func inTicks(junctions int, roads []Road) (counted []Road, tick float64) {
	// No shortest path is longer than the way through junction 0.
	longest := farthest(junctions, roads) + farthest(junctions, reversed(roads))
	longest = min(longest*(1+1e-6), math.MaxFloat64) // for the rounding in those sums

	// A search adds a shortest time, a road and an estimate, so its sums take 2 bits more than the longest time.
	// They must be exact in a float64, and fit beside a junction in a queue's entry.
	sumBits := min(53, 64-int(junctionBits(junctions)))
	_, exponent := math.Frexp(longest)
	tick = max(math.Ldexp(1, exponent+2-sumBits), math.SmallestNonzeroFloat64)

	counted = make([]Road, 0, len(roads))
	for _, road := range roads {
		if road.From != road.To && road.Time <= longest { // no shortest path needs the others
			counted = append(counted, Road{road.From, road.To, math.Floor(road.Time / tick)})
		}
	}
	return counted, tick
}

// farthest bounds from above the shortest times from junction 0, and is close to the longest of them.
// It is Dijkstra's algorithm, with the leading bits of a float64 for the key.
func farthest(junctions int, roads []Road) float64 {
	if junctions == 0 {
		return 0
	}
	first, order := byStart(junctions, roads)
	times := slices.Repeat([]float64{math.Inf(1)}, junctions)
	settled := make([]bool, junctions)
	waiting := newQueue(junctions)
	times[0] = 0
	waiting.push(0, 0)
	longest := 0.0
	for !waiting.empty() {
		_, u := waiting.pop()
		if settled[u] {
			continue
		}
		settled[u] = true
		longest = max(longest, times[u])
		for _, i := range order[first[u]:first[u+1]] {
			v, time := roads[i].To, times[u]+roads[i].Time
			if time < times[v] {
				times[v] = time
				waiting.push(int64(math.Float64bits(time)>>waiting.shift), v)
			}
		}
	}
	return longest
}
