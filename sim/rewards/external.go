package rewards

import (
	"github.com/hindsight/hindsight/sim/internal/builtin"
	"github.com/hindsight/hindsight/sim/online"
)

// external is a policy that asks a child process. docs/external.md has the messages.
type external struct{ child *online.Remote }

func (p external) Prepare(m *Market) error {
	return p.child.Prepare(online.Message{"nodes": m.Nodes()}, m.Forecast(), m.Rand(), nil)
}

func (p external) Reset(m *Market) { p.child.Reset(m.Rand()) }

func (p external) Match(m *Market, r Request) int {
	edges := []online.Message{}
	for i, v := range r.Neighbours() {
		edges = append(edges, online.Message{"node": v, "probability": m.Probability(i), "free": m.Free(v), "load": m.Load(v)})
	}
	var a struct {
		online.Answer
		Node *int `json:"node"`
	}
	p.child.Ask("request", online.Message{"time": m.Now(), "type": r.Type, "edges": edges}, &a)
	return builtin.OrElse(a.Node, Reject)
}

func (p external) Learn(_ *Market, node int, succeeded bool) {
	p.child.Ask("learn", online.Message{"node": node, "succeeded": succeeded}, nil)
}
