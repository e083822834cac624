package weighted

import (
	"fmt"

	"github.com/hindsight/hindsight/events"
	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/solver/assign"
	"github.com/hindsight/hindsight/sim/internal/builtin"
	"github.com/hindsight/hindsight/sim/online"
)

// newSolver finds a matching of greatest value, and checks each against its dual. Disposal cannot add to it.
func newSolver(in *Instance, o online.SolverOptions) online.Solver {
	counts := make([]int32, in.graph.Types())
	var typical []int32
	if o.Typical != nil {
		typical = make([]int32, len(counts))
		input.Tally(*builtin.Arrivals(o.Typical), typical)
	}
	solver := in.optimum.NewSolver(typical)
	return func(h *online.Hindsight) (online.Benchmark, error) {
		input.Tally(*builtin.Arrivals(&h.Sequence), counts)
		value := solver.Solve(counts)
		if err := solver.Certify(); err != nil {
			return online.Benchmark{}, fmt.Errorf("the optimum fails the check against its dual: %w", err)
		}
		if h.Traced() {
			emitOptimum(in, solver, h)
		}
		return online.Optimum(value), nil
	}
}

// emitOptimum gives each request the next edge of its type that the solution still uses.
func emitOptimum(in *Instance, solver *assign.Solver, h *online.Hindsight) {
	type use struct {
		edge int
		left int32
	}
	uses := make([][]use, in.graph.Types())
	solver.Each(func(typ, edge int, amount int32) {
		if amount > 0 {
			uses[typ] = append(uses[typ], use{edge, amount})
		}
	})
	h.EmitsInOrder()
	for request, typ := range h.Types {
		if int(typ) >= len(uses) || len(uses[typ]) == 0 {
			h.Emit(h.Times[request], events.Reject, request, "", 0)
			continue
		}
		u := &uses[typ][0]
		node := in.graph.Row(int(typ))[u.edge-in.graph.FirstEdge(int(typ))]
		h.Emit(h.Times[request], events.Assign, request, in.names[node], in.values[u.edge])
		u.left--
		if u.left == 0 {
			uses[typ] = uses[typ][1:]
		}
	}
}
