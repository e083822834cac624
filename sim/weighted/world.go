package weighted

import (
	"slices"

	"github.com/hindsight/hindsight/events"
	"github.com/hindsight/hindsight/internal/solver/lp"
	"github.com/hindsight/hindsight/internal/solver/neighbours"
	"github.com/hindsight/hindsight/sim/internal/builtin"
	"github.com/hindsight/hindsight/sim/online"
)

// dispose is the kind of event at which a node drops a request.
const dispose events.Kind = "dispose"

// world owns the state of a run, and checks each decision.
type world struct {
	market Market
	policy Policy
	value  lp.Sum
	feed   func(request int) // arrive, bound once so that a run allocates nothing
}

func newWorld(in *Instance, policy Policy, s *online.Setting) (online.World, error) {
	w := &world{market: Market{in: in, setting: s, spare: slices.Clone(in.capacity)}, policy: policy}
	if in.disposal {
		w.market.held = make([]holding, len(in.capacity))
	}
	w.feed = w.arrive
	return w.play, policy.Prepare(&w.market)
}

func (w *world) play(run *online.Run) (online.Outcome, error) {
	m := &w.market
	m.run, w.value = run, lp.Sum{}
	copy(m.spare, m.in.capacity)
	for node := range m.held {
		m.held[node] = m.held[node][:0]
	}
	w.policy.Reset(m)
	run.Loop.Feed(run.Times, w.feed)
	err := run.Loop.Run()
	run.SetFigure("lp", builtin.PlannedValue(w.policy))
	for _, holding := range m.held {
		for _, e := range holding {
			w.value.Add(e.value)
		}
	}
	return online.Outcome{Value: w.value.Value()}, err
}

func (w *world) arrive(request int) {
	m, run := &w.market, w.market.run
	r := m.in.request(int(run.Types[request]))
	run.Arrive(request)
	node := w.policy.Match(m, r)
	if node == Reject {
		run.Reject(request)
		return
	}
	if node < 0 || node >= m.Nodes() {
		run.Illegal(request, "there is no node number %d", node)
		return
	}
	switch edge := neighbours.New(r.Type, r.nodes).Find(node); {
	case edge < 0:
		run.Illegal(request, "node %q is not a neighbour", m.in.names[node])
	case !m.Free(node) && (!m.in.disposal || m.Capacity(node) == 0):
		run.Illegal(request, "node %q is full", m.in.names[node])
	default:
		w.assign(node, held{r.values[edge], request})
	}
}

// assign carries out a legal decision. With disposal, the value is summed at the end, from what the nodes then hold.
func (w *world) assign(node int, e held) {
	m, run := &w.market, w.market.run
	if run.Traced() {
		run.Emit(events.Assign, e.request, m.in.names[node], m.Gain(node, e.value))
	}
	if !m.Free(node) {
		dropped := m.held[node].swap(e)
		run.Emit(dispose, dropped.request, m.in.names[node], 0)
		return
	}
	m.spare[node]--
	if m.in.disposal {
		m.held[node].add(e)
	} else {
		w.value.Add(e.value)
	}
}
