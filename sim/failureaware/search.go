package failureaware

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/combin"
)

// The search of a part starts only if there are at most maxAssignments, and gives up after maxSteps.
// Once the parts of a sequence have taken maxStepsInAll, each of the others gets minSteps.
const (
	maxAssignments = 1e10
	maxSteps       = 2_000_000
	maxStepsInAll  = 10_000_000
	minSteps       = 1000
)

// search tries every assignment that could beat the best so far. Gains only fall, so the present
// ones bound what the requests that are left can add. It stops at limit steps, and takes none if
// there are too many assignments.
func (in *Instance) search(counts []float64, limit int, solution assignment) (best float64, steps int) {
	var requests []int
	choices, size := map[int][][]int{}, 1.0
	for typ, n := range counts {
		degree := len(in.edges.Graph.Row(typ))
		if n == 0 || degree == 0 {
			continue
		}
		ways := combin.GeneralizedBinomial(float64(degree), float64(min(in.picks, degree)))
		size *= combin.GeneralizedBinomial(math.Round(ways)+n-1, n)
		if ways > float64(limit) || size > maxAssignments || len(requests)+int(n) > 1000 {
			return 0, 0
		}
		choices[typ] = combin.Combinations(degree, min(in.picks, degree))
		requests = append(requests, slices.Repeat([]int{typ}, int(n))...)
	}
	state := newNodes(in.capacity)
	current := in.newAssignment(solution != nil)
	var gains []float64
	var visit func(k, first int, value float64)
	// take assigns the nodes of a choice, goes on to the next request, and puts them back.
	var take func(k, choice int, positions []int, value float64)
	take = func(k, choice int, positions []int, value float64) {
		if len(positions) == 0 {
			visit(k+1, choice, value)
			return
		}
		v := in.edges.Graph.Row(requests[k])[positions[0]]
		room, exactly := state.room[v], state.exactly[v]
		state.exactly[v] = slices.Clone(exactly)
		edge := in.edges.Graph.FirstEdge(requests[k]) + positions[0]
		gain := state.assign(int(v), in.edges.Probability[edge])
		current.add(edge, 1)
		take(k, choice, positions[1:], value+gain)
		current.add(edge, -1)
		state.room[v], state.exactly[v] = room, exactly
		state.assigned[v]--
	}
	visit = func(k, first int, value float64) {
		if value > best {
			best = value
			copy(solution, current)
		}
		hope := value
		for _, typ := range requests[k:] {
			steps++
			gains = gains[:0]
			for i, v := range in.edges.Graph.Row(typ) {
				gains = append(gains, in.edges.Of(typ)[i]*state.room[v])
			}
			hope += sumOfLargest(gains, in.picks)
		}
		if hope <= best {
			return
		}
		if k > 0 && requests[k] != requests[k-1] { // requests of one type take their choices in order
			first = 0
		}
		for choice := first; choice < len(choices[requests[k]]) && steps < limit; choice++ {
			take(k, choice, choices[requests[k]][choice], value)
		}
	}
	visit(0, 0, 0)
	return best, steps
}

// sumOfLargest may reorder the values.
func sumOfLargest(values []float64, k int) float64 {
	if k == 1 && len(values) > 0 {
		return slices.Max(values)
	}
	slices.Sort(values)
	return floats.Sum(values[max(0, len(values)-k):])
}
