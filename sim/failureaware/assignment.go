package failureaware

import (
	"slices"

	"github.com/hindsight/hindsight/events"
	"github.com/hindsight/hindsight/sim/online"
)

// An assignment holds, for each edge, how many requests of its type are given its node.
// Each solver writes its best solution into one, which is nil if only the value is wanted.
type assignment []float64

func (in *Instance) newAssignment(wanted bool) assignment {
	if !wanted {
		return nil
	}
	return make(assignment, in.edges.Graph.Edges())
}

func (a assignment) add(edge int, requests float64) {
	if a != nil {
		a[edge] += requests
	}
}

// include copies a part's assignment into that of the whole instance.
func (in *Instance) include(whole assignment, p *part, own assignment) {
	for typ, wholeType := range p.wholeTypes {
		for i, v := range p.edges.Graph.Row(typ) {
			position, _ := slices.BinarySearch(in.edges.Graph.Row(wholeType), p.wholeNodes[v])
			whole[in.edges.Graph.FirstEdge(wholeType)+position] = own[p.edges.Graph.FirstEdge(typ)+i]
		}
	}
}

// emit traces an assignment as a run of a policy would be traced.
func (in *Instance) emit(h *online.Hindsight, counts []float64, solution assignment) {
	state := newNodes(in.capacity)
	waiting := in.deal(counts, solution)
	h.EmitsInOrder()
	for k, typ := range h.Types {
		var positions []int
		if int(typ) < len(waiting) { // a type that only a log names has no edges
			positions = waiting[typ][0]
			waiting[typ] = waiting[typ][1:]
		}
		for _, i := range positions {
			v := in.edges.Graph.Row(int(typ))[i]
			gain := state.assign(int(v), in.edges.Of(int(typ))[i])
			h.Emit(h.Times[k], events.Assign, k, in.names[v], gain)
		}
		if len(positions) == 0 {
			h.Emit(h.Times[k], events.Reject, k, "", 0)
		}
	}
}

// deal gives each request of each type the positions of its nodes among its neighbours. It deals the
// edges round the requests like cards. No edge is used more often than there are requests, so no
// request gets a node twice, and none gets more than its picks.
func (in *Instance) deal(counts []float64, solution assignment) [][][]int {
	hands := make([][][]int, len(counts))
	for typ, count := range counts {
		hands[typ] = make([][]int, int(count))
		next := 0
		for i := range in.edges.Graph.Row(typ) {
			for range int(solution[in.edges.Graph.FirstEdge(typ)+i]) {
				hands[typ][next] = append(hands[typ][next], i)
				next = (next + 1) % int(count)
			}
		}
	}
	return hands
}
