package allocation

import (
	"fmt"
	"strconv"

	"github.com/hindsight/hindsight/events"
	packer "github.com/hindsight/hindsight/internal/solver/packing"
	"github.com/hindsight/hindsight/sim/internal/builtin"
	"github.com/hindsight/hindsight/sim/online"
)

func newSolver(in *Instance, o online.SolverOptions) online.Solver {
	solver := builtin.PackingSolver(in.hindsight(), o)
	return func(h *online.Hindsight) (online.Benchmark, error) {
		if !h.Traced() {
			return builtin.PackingBenchmark(solver.Solve(h.Types)), nil
		}
		result, choices := solver.SolveWithChoices(h.Types)
		return builtin.PackingBenchmark(result), in.show(h, choices)
	}
}

// show emits the events of a run that makes these choices.
func (in *Instance) show(h *online.Hindsight, choices []int) error {
	// The solver has twice a run's slack, and adds up in another order.
	accounts := newLedger(in, 4*slack)
	h.EmitsInOrder()
	for k, o := range choices {
		time := h.Times[k]
		if o == packer.TurnedAway {
			h.Emit(time, events.Reject, k, "", 0)
			continue
		}
		r := in.request(int(h.Types[k]))
		err := accounts.sell(r.option(o), func(resource int32, t Tier) {
			h.Emit(time, restock, k, in.resources[resource], -t.Capacity*t.Cost, t.Cost, t.Capacity)
		})
		if err != nil {
			return fmt.Errorf("in hindsight, option %d of request %d %w", o, k, err)
		}
		h.Emit(time, events.Assign, k, strconv.Itoa(o), r.Value(o))
	}
	return nil
}
