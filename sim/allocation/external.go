package allocation

import (
	"math"

	"github.com/hindsight/hindsight/internal/system/child"
	"github.com/hindsight/hindsight/sim/internal/builtin"
	"github.com/hindsight/hindsight/sim/online"
)

// external is a policy that asks a child process. docs/external.md has the messages.
type external struct{ child *online.Remote }

// UsesPicker gives the problem an environment for learners.
func (external) UsesPicker() {}

func describeOption(r Request, o int) online.Message {
	uses := []online.Message{}
	for resource, amount := range r.Uses(o) {
		uses = append(uses, online.Message{"resource": resource, "amount": amount})
	}
	return online.Message{"value": r.Value(o), "uses": uses}
}

func (p external) Prepare(m *Market) error {
	resources := builtin.List(m.Resources(), func(resource int) []online.Message {
		tiers := m.Tiers(resource)
		return builtin.List(len(tiers), func(i int) online.Message {
			return online.Message{"capacity": online.OrNull(tiers[i].Capacity), "cost": tiers[i].Cost}
		})
	})
	return p.child.Prepare(online.Message{"resources": resources}, m.Forecast(), m.Rand(), func(typ int) any {
		r := m.Expected(typ)
		return builtin.List(r.Options(), func(o int) online.Message { return describeOption(r, o) })
	})
}

func (p external) Reset(m *Market) { p.child.Reset(m.Rand()) }

func (p external) Choose(m *Market, r Request) int {
	if picker := builtin.Picker(p.child); picker != nil {
		return pick(picker, m, r)
	}
	options := builtin.List(r.Options(), func(o int) online.Message {
		described := describeOption(r, o)
		described["cost"] = online.OrNull(m.Cost(r, o))
		return described
	})
	var a struct {
		online.Answer
		Option *int `json:"option"`
	}
	p.child.Ask("request", online.Message{"time": m.Now(), "type": r.Type, "options": options, "used": builtin.List(m.Resources(), m.Used)}, &a)
	return builtin.OrElse(a.Option, Reject)
}

// pick offers the options that fit, each with its value and cost, and tells what is used of each resource.
func pick(p *child.Picker, m *Market, r Request) int {
	if !p.Knows(r.Type) {
		p.Define(r.Type, builtin.List(r.Options(), func(o int) online.Message { return describeOption(r, o) }))
	}
	for o := range r.Options() {
		if cost := m.Cost(r, o); !math.IsInf(cost, 0) && !math.IsNaN(cost) {
			p.Option(o, r.Value(o), cost)
		}
	}
	for resource := range m.Resources() {
		p.State(m.Used(resource))
	}
	return p.Pick(m.Now(), r.Type)
}
