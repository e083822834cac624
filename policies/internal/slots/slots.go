// Package slots serves the plans that split each node into slots, one for each unit of its capacity.
package slots

import "github.com/hindsight/hindsight/sim/bipartite"

// Cap lowers each node's capacity to at most perRequest slots for each request that is expected to reach it.
// So a huge capacity does not make a huge plan.
func Cap[C int | int32](capacities []C, perRequest float64, g *bipartite.Graph, rates []float64) {
	reach := make([]float64, len(capacities))
	for typ, rate := range rates {
		for _, node := range g.Row(typ) {
			reach[node] += rate
		}
	}
	for node, capacity := range capacities {
		capacities[node] = C(min(float64(capacity), perRequest*reach[node]))
	}
}
