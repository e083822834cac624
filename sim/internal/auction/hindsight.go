package auction

import (
	"slices"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/events"
	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/solver/flow"
	"github.com/hindsight/hindsight/internal/solver/packing"
	"github.com/hindsight/hindsight/sim/internal/builtin"
	"github.com/hindsight/hindsight/sim/online"
)

// A solver gives the benchmark of some requests, in units. If shown is not nil, it gets the solution's events.
type solver func(types []int32, shown *online.Hindsight) online.Benchmark

// NewSolver gives the benchmark, for one goroutine.
func (in *Instance) NewSolver(o online.SolverOptions) online.Solver {
	solve := in.newSolver(o)
	return func(h *online.Hindsight) (online.Benchmark, error) {
		if h.Traced() {
			h.EmitsInOrder()
			return in.inMoney(solve(h.Types, h)), nil
		}
		return in.inMoney(solve(h.Types, nil)), nil
	}
}

// inMoney converts a benchmark from units.
func (in *Instance) inMoney(b online.Benchmark) online.Benchmark {
	b.Value /= in.Bids.Scale
	b.Feasible /= in.Bids.Scale
	return b
}

func (in *Instance) newSolver(o online.SolverOptions) solver {
	switch {
	case in.single != nil:
		return in.matchingSolver()
	case in.Fractional:
		return in.fractionalSolver(o)
	}
	return in.wholeSolver(o)
}

// matchingSolver is for single-valued bidders, each of whom can pay for a fixed number of requests.
func (in *Instance) matchingSolver() solver {
	counts := make([]int32, in.Graph.Types())
	solve := in.single.Solver()
	return func(types []int32, shown *online.Hindsight) online.Benchmark {
		input.Tally(arrivals.Sequence{Types: types}, counts)
		if shown != nil {
			in.showAwards(shown, in.matchedBids(types))
		}
		return online.Optimum(solve(counts))
	}
}

// matchedBids gives the position of each request's winning bid in a heaviest matching, or packing.TurnedAway.
func (in *Instance) matchedBids(types []int32) []int {
	choices := make([]int, len(types))
	for request, bidder := range in.single.Assign(types) {
		choices[request] = packing.TurnedAway
		if bidder != flow.Unmatched {
			choices[request], _ = slices.BinarySearch(in.Graph.Row(int(types[request])), bidder)
		}
	}
	return choices
}

// fractionalSolver solves the LP, which is the problem itself where requests may be split.
func (in *Instance) fractionalSolver(o online.SolverOptions) solver {
	relaxation := packing.NewRelaxation(in.lp(), in.limits(), nil)
	if o.Typical != nil {
		relaxation.WarmUp(o.Typical.Types)
	}
	return func(types []int32, shown *online.Hindsight) online.Benchmark {
		solution := relaxation.Solve(types)
		if shown != nil {
			in.showShares(shown, relaxation)
		}
		if solution.Optimal() {
			return online.Optimum(solution.Bound)
		}
		return online.Bound(solution.Bound).WithFeasible(min(solution.Value, solution.Bound))
	}
}

func (in *Instance) wholeSolver(o online.SolverOptions) solver {
	packer := builtin.PackingSolver(in.whole(), o)
	return func(types []int32, shown *online.Hindsight) online.Benchmark {
		if shown == nil {
			return builtin.PackingBenchmark(packer.Solve(types))
		}
		result, choices := packer.SolveWithChoices(types)
		in.showAwards(shown, choices)
		return builtin.PackingBenchmark(result)
	}
}

// showAwards emits a solution that gives each request whole to the bid at the chosen position.
// A bidder who is short pays what is left.
func (in *Instance) showAwards(h *online.Hindsight, choices []int) {
	left := slices.Clone(in.Budgets.Units)
	for request, i := range choices {
		typ, time := int(h.Types[request]), h.Times[request]
		bidder, paid := int32(0), 0.0
		if i != packing.TurnedAway {
			bidder = in.Graph.Row(typ)[i]
			paid = min(in.Bids.Units[in.Graph.FirstEdge(typ)+i], left[bidder])
		}
		if paid == 0 {
			h.Emit(time, events.Reject, request, "", 0)
			continue
		}
		left[bidder] -= paid
		h.Emit(time, events.Assign, request, in.Nodes[bidder], paid/in.Bids.Scale)
	}
}

// showShares emits the LP's solution, in which all the requests of a type are split alike.
func (in *Instance) showShares(h *online.Hindsight, solved *packing.Relaxation) {
	for request, time := range h.Times {
		typ, awarded := int(h.Types[request]), false
		for i, bidder := range in.Graph.Row(typ) {
			paid := solved.Share(typ, i) * in.Bids.Shown[in.Graph.FirstEdge(typ)+i]
			if paid > 0 {
				h.Emit(time, events.Assign, request, in.Nodes[bidder], paid)
				awarded = true
			}
		}
		if !awarded {
			h.Emit(time, events.Reject, request, "", 0)
		}
	}
}
