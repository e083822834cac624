package failureaware

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// maxPasses is the most times that round goes through the requests.
const maxPasses = 6

// round gives the value of a good complete assignment. It starts from fractional shares of the
// edges. Each type in turn takes its requests back, and gives each the nodes that add most beside
// all the others. The first pass thus rounds the shares, and the later ones are a local search.
func (in *Instance) round(counts, shares []float64, solution assignment) (best float64) {
	loads := make([]nodeLoad, len(in.capacity))
	for typ := range counts {
		for i, v := range in.edges.Graph.Row(typ) {
			loads[v].add(in.edges.Of(typ)[i], shares[in.edges.Graph.FirstEdge(typ)+i])
		}
	}
	state := newNodes(in.capacity)
	var gains []float64
	var chosen []int
	for range maxPasses {
		state.reset()
		value := 0.0
		for typ, count := range counts {
			nodes, p, share := in.edges.Graph.Row(typ), in.edges.Of(typ), shares[in.edges.Graph.FirstEdge(typ):]
			gain := func(i int) float64 { return p[i] * loads[nodes[i]].room(in.capacity[nodes[i]]) }
			gains = gains[:0]
			for i, v := range nodes {
				loads[v].add(p[i], -share[i])
				share[i] = 0
				gains = append(gains, gain(i))
			}
			for range int(count) {
				chosen = chosen[:0]
				for range min(in.picks, len(nodes)) {
					i := floats.MaxIdx(gains)
					chosen = append(chosen, i)
					gains[i] = -1 // a request takes a node once
				}
				for _, i := range chosen {
					value += state.assign(int(nodes[i]), p[i])
					share[i]++
					loads[nodes[i]].add(p[i], 1)
					gains[i] = gain(i)
				}
			}
		}
		if value <= best {
			break
		}
		best = value
		copy(solution, shares)
	}
	return best
}

// A nodeLoad sums up a node's requests in a way that lets one be taken back. It only guides the
// choices: the value comes from the exact distribution.
type nodeLoad struct{ hazard, mean, variance float64 }

// add gives the node so many requests of probability p. A negative number takes them back.
func (l *nodeLoad) add(p, requests float64) {
	const sure = 20 // stands for the infinite hazard of p = 1
	l.hazard += requests * min(-math.Log1p(-p), sure)
	l.mean += requests * p
	l.variance += requests * p * (1 - p)
}

// room is the chance of fewer acceptances than the capacity. Above 1 it is a normal approximation.
func (l *nodeLoad) room(capacity int) float64 {
	if capacity <= 1 {
		return float64(capacity) * math.Exp(-l.hazard)
	}
	spread := math.Sqrt(2 * max(l.variance, 1e-3))
	return math.Erfc((l.mean+0.5-float64(capacity))/spread) / 2
}
