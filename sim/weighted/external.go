package weighted

import (
	"github.com/hindsight/hindsight/internal/system/child"
	"github.com/hindsight/hindsight/sim/internal/builtin"
	"github.com/hindsight/hindsight/sim/online"
)

// external is a policy that asks a child process. docs/external.md has the messages.
type external struct{ child *online.Remote }

// UsesPicker gives the problem an environment for learners.
func (external) UsesPicker() {}

func (p external) Prepare(m *Market) error {
	instance := online.Message{"capacities": builtin.List(m.Nodes(), m.Capacity), "disposal": m.Disposal()}
	return p.child.Prepare(instance, m.Forecast(), m.Rand(), func(typ int) any {
		r := m.Expected(typ)
		return builtin.List(r.Degree(), func(i int) online.Message {
			node, value := r.Edge(i)
			return online.Message{"node": node, "value": value}
		})
	})
}

func (p external) Reset(m *Market) { p.child.Reset(m.Rand()) }

func (p external) Match(m *Market, r Request) int {
	if picker := builtin.Picker(p.child); picker != nil {
		return pick(picker, m, r)
	}
	edges := builtin.List(r.Degree(), func(i int) online.Message {
		node, value := r.Edge(i)
		return online.Message{"node": node, "value": value, "free": m.Free(node), "spare": m.Spare(node), "gain": m.Gain(node, value)}
	})
	var a struct {
		online.Answer
		Node *int `json:"node"`
	}
	p.child.Ask("request", online.Message{"time": m.Now(), "type": r.Type, "edges": edges}, &a)
	return builtin.OrElse(a.Node, Reject)
}

// pick offers the neighbours that may take the request, each with its value and gain.
func pick(p *child.Picker, m *Market, r Request) int {
	for node, value := range r.Edges() {
		if m.Free(node) || m.Disposal() && m.Capacity(node) > 0 {
			p.Option(node, value, m.Gain(node, value))
		}
	}
	return p.Pick(m.Now(), r.Type)
}
