package matching

import (
	"slices"

	"github.com/hindsight/hindsight/events"
	"github.com/hindsight/hindsight/internal/solver/neighbours"
	"github.com/hindsight/hindsight/sim/internal/builtin"
	"github.com/hindsight/hindsight/sim/online"
)

// world owns the state of a run, and checks each decision.
type world struct {
	market  Market
	policy  Policy
	matched int
	rows    *neighbours.Source
	types   []int32     // of the run's requests
	feed    func(k int) // arrive, bound once so that a run allocates nothing
}

func newWorld(in *Instance, policy Policy, s *online.Setting) (online.World, error) {
	w, err := prepare(in, policy, s)
	return w.play, err
}

func prepare(in *Instance, policy Policy, s *online.Setting) (*world, error) {
	w := &world{
		market: Market{in: in, setting: s, spare: slices.Clone(in.capacity)},
		policy: policy,
		rows:   neighbours.NewSource(in.graph, in.blocks()),
	}
	w.feed = w.arrive
	return w, policy.Prepare(&w.market)
}

func (w *world) play(run *online.Run) (online.Outcome, error) {
	w.reset(run)
	w.types = run.Types
	run.Loop.Feed(run.Times, w.feed)
	err := run.Loop.Run()
	return w.finish(), err
}

func (w *world) reset(run *online.Run) {
	copy(w.market.spare, w.market.in.capacity)
	w.market.run, w.matched = run, 0
	w.policy.Reset(&w.market)
}

// finish gives the run's value, and sets the figure lp for a policy that follows a linear programme.
func (w *world) finish() online.Outcome {
	m := &w.market
	m.run.SetFigure("lp", builtin.PlannedValue(w.policy))
	spare := func(node int) int32 { return m.spare[node] }
	return online.Outcome{Value: m.in.optimum.Value(w.matched, spare)}
}

// arrive puts the k-th request to the policy, and carries out its decision.
func (w *world) arrive(k int) {
	m, run, typ := &w.market, w.market.run, int(w.types[k])
	r := w.rows.Row(typ)
	run.Arrive(k)
	v := w.policy.Match(m, Request(r))
	switch {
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
