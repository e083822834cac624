package rewards

import (
	"errors"

	"github.com/hindsight/hindsight/events"
	"github.com/hindsight/hindsight/internal/solver/neighbours"
	"github.com/hindsight/hindsight/sim/online"
)

const (
	succeed events.Kind = "succeed"
	fail    events.Kind = "fail"
)

// world owns the state of a run, and checks each decision.
type world struct {
	market Market
	policy Policy
	left   []float64 // of each node's threshold
	value  float64
	rows   *neighbours.Source
	feed   func(k int) // arrive, bound once so that a run allocates nothing
}

func newWorld(in *Instance, p Policy, s *online.Setting) (online.World, error) {
	if s.Benchmark.KeepLP && in.stochastic {
		return nil, errors.New(`benchmark = "lp" contradicts instance.benchmark = "s-opt"; leave out one of them`)
	}
	n := len(in.names)
	w := &world{market: Market{in: in, setting: s, done: make([]bool, n), load: make([]float64, n)}, policy: p, left: make([]float64, n)}
	w.rows = neighbours.NewSource(in.edges.Graph, nil)
	w.feed = w.arrive
	return w.play, p.Prepare(&w.market)
}

func (w *world) play(run *online.Run) (online.Outcome, error) {
	m := &w.market
	clear(m.done)
	clear(m.load)
	for v := range w.left {
		w.left[v] = run.Outcomes().ExpFloat64()
	}
	m.run, m.probabilities, w.value = run, nil, 0
	w.policy.Reset(m)
	err := run.Play(w.feed)
	return online.Outcome{Value: w.value}, err
}

func (w *world) arrive(k int) {
	m, run := &w.market, w.market.run
	typ := int(run.Types[k])
	r := w.rows.Row(typ)
	m.probabilities = m.in.edges.Of(typ)
	v := w.policy.Match(m, Request(r))
	if v == Reject {
		run.Reject(k)
		return
	}
	switch i := r.Find(v); {
	case i < 0:
		run.Illegal(k, "node number %d is not a neighbour", v)
	case m.done[v]:
		run.Illegal(k, "node %q has succeeded already", m.in.names[v])
	default:
		w.try(k, v, m.in.edges.Graph.FirstEdge(typ)+i)
	}
}

// try matches request k to node v, and tells the policy the outcome.
func (w *world) try(k, v, edge int) {
	m := &w.market
	hazard, gain, outcome := m.in.hazard[edge], 0.0, fail
	if hazard >= w.left[v] {
		m.done[v], gain, outcome = true, 1, succeed
	}
	if m.in.budgets {
		gain = min(hazard, w.left[v])
	}
	w.left[v] -= hazard
	m.load[v] += m.in.edges.Probability[edge]
	w.value += gain
	if m.run.Traced() {
		m.run.Emit(events.Assign, k, m.in.names[v], 0)
		m.run.Emit(outcome, k, m.in.names[v], gain)
	}
	w.policy.Learn(m, v, m.done[v])
}
