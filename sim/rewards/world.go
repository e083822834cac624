package rewards

import (
	"errors"

	"github.com/hindsight/hindsight/events"
	"github.com/hindsight/hindsight/internal/solver/neighbours"
	"github.com/hindsight/hindsight/sim/bipartite"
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
	left   []float64       // of each node's threshold
	coins  *online.Choices // in place of the thresholds where every case is tried, and otherwise nil
	value  float64
	rows   *neighbours.Source
	// These are the instance's, kept here to save each decision a chain of loads.
	graph               *bipartite.Graph
	probability, hazard []float64
	feed                func(k int) // arrive, bound once so that a run allocates nothing
}

func newWorld(in *Instance, p Policy, s *online.Setting) (online.World, error) {
	if s.Solver.KeepLP && in.stochastic {
		return nil, errors.New(`benchmark = "lp" contradicts instance.benchmark = "s-opt"; leave out one of them`)
	}
	n := len(in.names)
	w := &world{market: Market{in: in, setting: s, free: make([]bool, n), load: make([]float64, n)}, policy: p, left: make([]float64, n)}
	w.rows = neighbours.NewSource(in.edges.Graph, nil)
	w.graph, w.probability, w.hazard = in.edges.Graph, in.edges.Probability, in.hazard
	w.feed = w.arrive
	return w.play, p.Prepare(&w.market)
}

func (w *world) play(run *online.Run) (online.Outcome, error) {
	m := &w.market
	clear(m.load)
	if run.OutcomeChoices().Enumerated() && !m.in.budgets { // a budget's gain is continuous
		w.coins = run.OutcomeChoices()
	}
	for v := range w.left {
		m.free[v] = true
		if w.coins == nil {
			w.left[v] = run.Outcomes().ExpFloat64()
		}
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
	first := w.graph.FirstEdge(typ)
	m.firstEdge = first
	m.probabilities = w.probability[first : first+len(r.Nodes())]
	v := w.policy.Match(m, Request(r))
	if v == Reject {
		run.Reject(k)
		return
	}
	switch i := r.Find(v); {
	case i < 0:
		run.Illegal(k, "node number %d is not a neighbour", v)
	case !m.Free(v):
		run.Illegal(k, "node %q has succeeded already", m.in.names[v])
	default:
		w.try(k, v, first+i)
	}
}

// try matches request k to node v, and tells the policy the outcome.
func (w *world) try(k, v, edge int) {
	m := &w.market
	if m.in.edges.Equal > 0 {
		edge = 0 // any edge will do, and this one stays in the cache
	}
	hazard, left := w.hazard[edge], w.left[v]
	// Success is a number, since a branch on it would be mispredicted half the time.
	succeeded := hazard >= left
	if w.coins != nil {
		succeeded = w.coins.Coin(w.probability[edge])
	}
	gain := zeroOrOne(succeeded)
	m.free[v] = !succeeded
	if m.in.budgets {
		gain = min(hazard, left)
	}
	w.left[v] = left - hazard
	m.load[v] += w.probability[edge]
	w.value += gain
	if m.run.Traced() {
		w.trace(k, v, gain)
	}
	w.policy.Learn(m, v, succeeded)
}

func (w *world) trace(k, v int, gain float64) {
	m, outcome := &w.market, succeed
	if m.Free(v) {
		outcome = fail
	}
	m.run.Emit(events.Assign, k, m.in.names[v], 0)
	m.run.Emit(outcome, k, m.in.names[v], gain)
}

func zeroOrOne(yes bool) float64 {
	n := 0
	if yes {
		n = 1
	}
	return float64(n)
}
