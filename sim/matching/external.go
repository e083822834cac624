package matching

import (
	"github.com/hindsight/hindsight/internal/solver/neighbours"
	"github.com/hindsight/hindsight/internal/system/child"
	"github.com/hindsight/hindsight/sim/internal/builtin"
	"github.com/hindsight/hindsight/sim/online"
)

// external is a policy that asks a child process. docs/external.md has the messages.
type external struct{ child *online.Remote }

// UsesPicker gives the problem an environment for learners.
func (external) UsesPicker() {}

func (p external) Prepare(m *Market) error {
	nodes := online.Message{"weights": builtin.List(m.Nodes(), m.Weight), "capacities": builtin.List(m.Nodes(), m.Capacity)}
	neighboursOf := func(typ int) any {
		r := m.Expected(typ)
		return builtin.List(r.Degree(), r.Neighbour)
	}
	return p.child.Prepare(nodes, m.Forecast(), m.Rand(), neighboursOf)
}

func (p external) Reset(m *Market) { p.child.Reset(m.Rand()) }

func (p external) Match(m *Market, r Request) int {
	if picker := builtin.Picker(p.child); picker != nil {
		return pick(picker, m, r)
	}
	free := []int{}
	for _, v := range r.Neighbours() {
		if m.Free(v) {
			free = append(free, v)
		}
	}
	var a struct {
		online.Answer
		Node *int `json:"node"`
	}
	p.child.Ask("request", online.Message{"time": m.Now(), "type": r.Type, "neighbours": builtin.List(r.Degree(), r.Neighbour), "free": free}, &a)
	return builtin.OrElse(a.Node, Reject)
}

// pick offers the free neighbours.
func pick(p *child.Picker, m *Market, r Request) int {
	if !p.Knows(r.Type) {
		p.Define(r.Type, builtin.List(r.Degree(), r.Neighbour))
	}
	p.OptionsWithSpare(neighbours.Row(r).Nodes(), m.spare)
	return p.Pick(m.Now(), r.Type)
}
