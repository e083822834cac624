package matching

import (
	"math"
	"slices"

	"github.com/hindsight/hindsight/events"
	"github.com/hindsight/hindsight/internal/solver/neighbours"
	"github.com/hindsight/hindsight/sim/internal/builtin"
	"github.com/hindsight/hindsight/sim/online"
)

// world owns the state of a run, and checks each decision.
type world struct {
	market Market
	policy Policy
	// spare is the market's, and then that of one more node, which takes the rejected requests.
	// So carrying out a decision needs no branch, which would often be mispredicted.
	spare []int32
	rows  *neighbours.Source
	types []int32 // of the run's requests
	// These are arrive and arriveUntraced, bound once so that a run allocates nothing.
	feed, feedUntraced func(k int)
}

// unlimited is the capacity of the node that takes the rejected requests.
const unlimited = math.MaxInt32

// fetchAhead is the number of requests whose rows are fetched together.
const fetchAhead = 64

func newWorld(in *Instance, policy Policy, s *online.Setting) (online.World, error) {
	w, err := prepare(in, policy, s)
	return w.play, err
}

func prepare(in *Instance, policy Policy, s *online.Setting) (*world, error) {
	spare := slices.Concat(in.capacity, []int32{unlimited})
	w := &world{
		market: Market{in: in, setting: s, spare: spare[:len(in.capacity)]},
		policy: policy,
		spare:  spare,
		rows:   in.layout().Source(),
	}
	w.feed, w.feedUntraced = w.arrive, w.arriveUntraced
	return w, policy.Prepare(&w.market)
}

func (w *world) play(run *online.Run) (online.Outcome, error) {
	w.reset(run)
	w.types = run.Types
	feed := w.feedUntraced
	if run.Traced() {
		feed = w.feed
	}
	run.Loop.Feed(run.Times, feed)
	err := run.Loop.Run()
	return w.finish(), err
}

func (w *world) reset(run *online.Run) {
	m := &w.market
	m.run = run
	copy(w.spare, m.in.capacity)
	w.spare[m.Nodes()] = unlimited
	for _, s := range m.scores {
		s.Reset()
	}
	w.policy.Reset(m)
}

// finish gives the run's value, and sets the figure lp for a policy that follows a linear programme.
func (w *world) finish() online.Outcome {
	m := &w.market
	m.run.SetFigure("lp", builtin.PlannedValue(w.policy))
	rejected := int(unlimited - w.spare[m.Nodes()])
	spare := func(node int) int32 { return m.spare[node] }
	return online.Outcome{Value: m.in.optimum.Value(len(w.types)-rejected, spare)}
}

// arrive puts the k-th request to the policy, carries out its decision, and traces both.
func (w *world) arrive(k int) {
	m, run := &w.market, w.market.run
	r := w.rows.Row(int(w.types[k]))
	run.Arrive(k)
	v := w.policy.Match(m, Request(r))
	if !w.check(k, r, v) {
		return
	}
	w.take(w.taker(v))
	if v == Reject {
		run.Reject(k)
	} else if run.Traced() {
		run.Emit(events.Assign, k, m.in.names[v], m.in.weight[v])
	}
}

// arriveUntraced is arrive with fewer branches, for a run that is not traced.
func (w *world) arriveUntraced(k int) {
	if k%fetchAhead == 0 {
		w.rows.Fetch(w.types[k:min(k+fetchAhead, len(w.types))])
	}
	r := w.rows.Row(int(w.types[k]))
	v := w.policy.Match(&w.market, Request(r))
	taker := w.taker(v)
	plainlyLegal := uint(v+1) < uint(len(w.spare)) && r.Found(v) && w.spare[taker] > 0
	if plainlyLegal || w.check(k, r, v) {
		w.take(taker)
	}
}

// check reports whether a decision is legal, and stops the run if it is not.
func (w *world) check(k int, r neighbours.Row, v int) bool {
	m := &w.market
	switch {
	case v == Reject:
		return true
	case uint(v) >= uint(len(m.spare)):
		m.run.Illegal(k, "there is no node number %d", v)
	case !r.Found(v) && r.Find(v) < 0:
		m.run.Illegal(k, "node %q is not a neighbour", m.in.names[v])
	case m.spare[v] == 0:
		m.run.Illegal(k, "node %q is full", m.in.names[v])
	default:
		return true
	}
	return false
}

// taker gives the node of a decision: v itself, or for Reject the one after the last.
func (w *world) taker(v int) int { return v + v>>63&len(w.spare) }

// take gives a node one request.
func (w *world) take(node int) {
	spare := w.spare[node] - 1
	w.spare[node] = spare
	for _, s := range w.market.scores {
		s.RemoveIfFull(node, spare)
	}
}
