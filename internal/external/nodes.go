package external

import (
	"github.com/hindsight/hindsight/sim/failureaware"
	"github.com/hindsight/hindsight/sim/matching"
	"github.com/hindsight/hindsight/sim/rewards"
)

type nodeAnswer struct {
	echo
	Node *int `json:"node"`
}

type matcher struct{ *session }

func (p matcher) Prepare(m *matching.Market) error {
	return p.prepare(object{"weights": list(m.Nodes(), m.Weight), "capacities": list(m.Nodes(), m.Capacity)}, m.Forecast(), m.Rand(),
		func(kind int) any { return list(m.Expected(kind).Degree(), m.Expected(kind).Neighbour) })
}

func (p matcher) Reset(m *matching.Market) { p.reset(m.Rand()) }

func (p matcher) Match(m *matching.Market, r matching.Request) int {
	free := []int{}
	for _, v := range r.Neighbours() {
		if m.Free(v) {
			free = append(free, v)
		}
	}
	var a nodeAnswer
	p.ask("request", object{"time": m.Now(), "type": r.Type, "neighbours": list(r.Degree(), r.Neighbour), "free": free}, &a)
	return orElse(a.Node, matching.Reject)
}

type learner struct{ *session }

func (p learner) Prepare(m *rewards.Market) error {
	return p.prepare(object{"nodes": m.Nodes()}, m.Forecast(), m.Rand(), nil)
}

func (p learner) Reset(m *rewards.Market) { p.reset(m.Rand()) }

func (p learner) Match(m *rewards.Market, r rewards.Request) int {
	edges := []object{}
	for i, v := range r.Neighbours() {
		edges = append(edges, object{"node": v, "probability": m.Probability(i), "free": m.Free(v), "load": m.Load(v)})
	}
	var a nodeAnswer
	p.ask("request", object{"time": m.Now(), "type": r.Type, "edges": edges}, &a)
	return orElse(a.Node, rewards.Reject)
}

func (p learner) Learn(_ *rewards.Market, node int, succeeded bool) {
	p.ask("learn", object{"node": node, "succeeded": succeeded}, new(echo))
}

type picker struct{ *session }

func (p picker) Prepare(m *failureaware.Market) error {
	return p.prepare(object{"capacities": list(m.Nodes(), m.Capacity), "picks": m.Picks()}, m.Forecast(), m.Rand(), nil)
}

func (p picker) Reset(m *failureaware.Market) { p.reset(m.Rand()) }

func (p picker) Choose(m *failureaware.Market, r failureaware.Request, chosen []int) []int {
	edges := []object{}
	for i, v := range r.Neighbours() {
		edges = append(edges, object{"node": v, "probability": m.Probability(i), "room": m.Room(v)})
	}
	var a struct {
		echo
		Nodes []*int `json:"nodes"`
	}
	p.ask("request", object{"time": m.Now(), "type": r.Type, "edges": edges}, &a)
	return append(chosen, numbers(a.Nodes)...)
}
