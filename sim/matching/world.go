package matching

import (
	"slices"

	"github.com/hindsight/hindsight/events"
	"github.com/hindsight/hindsight/internal/problem"
	"github.com/hindsight/hindsight/internal/solver/neighbours"
	"github.com/hindsight/hindsight/sim/internal/builtin"
)

// world owns the state of a run, and checks each decision.
type world struct {
	market  Market
	policy  Policy
	matched int
	rows    *neighbours.Source
	types   []int32 // of the run's requests
	feed    func(k int)
}

func (in *instance) World(policy any, s *problem.Setting) (problem.World, error) {
	return in.newWorld(policy, s)
}

func (in *instance) newWorld(policy any, s *problem.Setting) (*world, error) {
	p, err := problem.As[Policy](policy)
	if err != nil {
		return nil, err
	}
	w := &world{market: Market{in: in, setting: s, spare: slices.Clone(in.capacity)}, policy: p}
	w.rows, w.feed = neighbours.NewSource(in.graph, in.blocks()), w.arrive
	return w, p.Prepare(&w.market)
}

func (w *world) Run(run *problem.Run) (problem.Outcome, error) {
	w.reset(run)
	w.types = run.Types
	run.Loop.Feed(run.Times, w.feed)
	err := run.Loop.Run()
	return w.outcome(), err
}

func (w *world) reset(run *problem.Run) {
	copy(w.market.spare, w.market.in.capacity)
	w.market.run, w.matched = run, 0
	w.policy.Reset(&w.market)
}

// outcome has the figure lp, for a policy that follows the solution of a linear programme.
func (w *world) outcome() problem.Outcome {
	o := problem.Outcome{Value: w.market.in.optimum.Value(w.matched, func(v int) int32 { return w.market.spare[v] })}
	o.Figures[0] = builtin.PlannedValue(w.policy)
	return o
}

// arrive puts the k-th request to the policy, and carries out its decision.
func (w *world) arrive(k int) {
	m, run, kind := &w.market, w.market.run, int(w.types[k])
	r := w.rows.Row(kind)
	run.Arrive(k)
	switch v := w.policy.Match(m, Request(r)); {
	case v == Reject:
		run.Reject(k)
	case uint(v) >= uint(len(m.spare)):
		run.Illegal(k, "there is no node number %d", v)
	case !r.Found(v) && r.Find(v) < 0:
		run.Illegal(k, "node %q is not a neighbour", m.in.names[v])
	case m.spare[v] == 0:
		run.Illegal(k, "node %q is full", m.in.names[v])
	default:
		m.spare[v]--
		w.matched++
		if run.Traced() {
			run.Emit(events.Assign, k, m.in.names[v], m.in.weight[v])
		}
	}
}
