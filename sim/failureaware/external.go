package failureaware

import (
	"github.com/hindsight/hindsight/sim/internal/builtin"
	"github.com/hindsight/hindsight/sim/online"
)

// external is a policy that asks a child process. docs/external.md has the messages.
type external struct{ child *online.Remote }

func (p external) Prepare(m *Market) error {
	return p.child.Prepare(online.Message{"capacities": builtin.List(m.Nodes(), m.Capacity), "picks": m.Picks()}, m.Forecast(), m.Rand(), nil)
}

func (p external) Reset(m *Market) { p.child.Reset(m.Rand()) }

func (p external) Choose(m *Market, r Request, chosen []int) []int {
	edges := []online.Message{}
	for i, v := range r.Neighbours() {
		edges = append(edges, online.Message{"node": v, "probability": m.Probability(i), "room": m.Room(v)})
	}
	var a struct {
		online.Answer
		Nodes []*int `json:"nodes"`
	}
	p.child.Ask("request", online.Message{"time": m.Now(), "type": r.Type, "edges": edges}, &a)
	return append(chosen, builtin.Numbers(a.Nodes)...)
}
