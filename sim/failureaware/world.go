package failureaware

import (
	"github.com/hindsight/hindsight/events"
	"github.com/hindsight/hindsight/internal/solver/neighbours"
	"github.com/hindsight/hindsight/sim/online"
)

// world owns the state of a run, and checks each decision.
type world struct {
	market Market
	policy Policy
	value  float64
	chosen []int
	lastAt []int // the offer at which each node was last chosen
	offers int
	rows   *neighbours.Source
	feed   func(k int)
}

func newWorld(in *Instance, p Policy, s *online.Setting) (*world, error) {
	w := &world{market: Market{in: in, setting: s, nodes: newNodes(in.capacity)}, policy: p, lastAt: make([]int, len(in.names))}
	w.rows = neighbours.NewSource(in.edges.Graph, nil)
	w.feed = w.arrive
	return w, p.Prepare(&w.market)
}

func (w *world) play(run *online.Run) (online.Outcome, error) {
	w.reset(run)
	err := run.Play(w.feed)
	return online.Outcome{Value: w.value}, err
}

func (w *world) reset(run *online.Run) {
	w.market.nodes.reset()
	w.market.run, w.market.probabilities, w.value = run, nil, 0
	w.policy.Reset(&w.market)
}

func (w *world) arrive(k int) { w.offer(k, int(w.market.run.Types[k])) }

func (w *world) offer(k, typ int) {
	m, run := &w.market, w.market.run
	r := w.rows.Row(typ)
	first := m.in.edges.Graph.FirstEdge(typ)
	m.probabilities = m.in.edges.Probability[first : first+len(r.Nodes())]
	w.chosen = w.policy.Choose(m, Request(r), w.chosen[:0])
	w.offers++
	if len(w.chosen) > m.in.picks {
		run.Illegal(k, "%d nodes are chosen, but picks is %d", len(w.chosen), m.in.picks)
		return
	}
	for _, v := range w.chosen {
		i := r.Find(v)
		if i < 0 || w.lastAt[v] == w.offers {
			run.Illegal(k, "node number %d is not a neighbour, or is chosen twice", v)
			return
		}
		gain := m.nodes.assign(v, m.probabilities[i])
		w.lastAt[v] = w.offers
		w.value += gain
		if run.Traced() {
			run.Emit(events.Assign, k, m.in.names[v], gain)
		}
	}
	if len(w.chosen) == 0 {
		run.Reject(k)
	}
}
