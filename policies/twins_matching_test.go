package policies_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/policies"
	"github.com/hindsight/hindsight/policies/internal/twin"
	"github.com/hindsight/hindsight/sim/matching"
)

type matchingTwin struct {
	matching.Policy
	twin.Audit
	name   string
	counts []float64 // the level or the degree of each node
	orders orders
}

func (p *matchingTwin) Reset(m *matching.Market) {
	p.Policy.Reset(m)
	p.counts, p.orders = make([]float64, m.Nodes()), everyOrder(m.Nodes())
}

func (p *matchingTwin) Match(m *matching.Market, r matching.Request) int {
	answer, free, odds := p.Policy.Match(m, r), those(r.Neighbours(), m.Free), twin.Odds{}
	switch p.name {
	case "greedy":
		odds = twin.Least(free, func(v int) float64 { return -m.Weight(v) })
	case "random":
		for _, v := range free {
			odds[v] = 1
		}
	case "ranking":
		odds = p.orders.observe(answer, firstOf(free))
	case "balance":
		odds = twin.Least(free, func(v int) float64 { return float64(m.Load(v)) / float64(m.Capacity(v)) })
	case "min-degree":
		for _, v := range free {
			p.counts[v]++
		}
		odds = twin.Least(free, func(v int) float64 { return p.counts[v] })
	case "balance-swor", "balance-ocs":
		odds = p.pour(m, r, free)
	}
	p.Record(r.Type, answer, odds)
	return answer
}

// pour finds the level by bisection. A node stands for as many as its capacity.
func (p *matchingTwin) pour(m *matching.Market, r matching.Request, free []int) twin.Odds {
	low, high, odds := 0.0, 64.0, twin.Odds{}
	for range 50 {
		h, volume := (low+high)/2, 0.0
		for _, v := range r.Neighbours() {
			volume += float64(m.Capacity(v)) * max(0, h-p.counts[v])
		}
		if volume < 1 {
			low = h
		} else {
			high = h
		}
	}
	for _, v := range free {
		y := p.counts[v]
		odds[v] = float64(m.Spare(v)) * max(0, high-y)
		if p.name == "balance-ocs" {
			odds[v] *= math.Exp(y + y*y/2 + 0.178633*y*y*y)
		}
	}
	for _, v := range r.Neighbours() {
		p.counts[v] = max(p.counts[v], high)
	}
	if len(free) > 0 { // if none of them gained, the first is taken
		odds[free[0]] += 1e-100
	}
	return odds
}

func TestMatchingPoliciesFollowTheirRules(t *testing.T) {
	const graph = "type,node,capacity,weight 0,0,1,1 0,1,2,5 0,2,4,2 0,3,1,5 0,4,0,9 1,0,, 1,1,, 2,1,, 2,2,, 2,3,, 3,2,, 3,3,, 4,0,, 4,3,,"
	for _, name := range []string{"greedy", "random", "balance", "min-degree", "balance-swor", "balance-ocs"} {
		t.Run(name, func(t *testing.T) {
			p := &matchingTwin{Policy: twin.Policy[matching.Policy](t, policies.Catalogue(), "matching", name), name: name}
			play(t, p, "problem=matching", edges(t, graph), "arrivals.process=iid", "arrivals.count=10", "replications=3000")
			p.Check(t)
		})
	}
	t.Run("ranking", func(t *testing.T) {
		p := &matchingTwin{Policy: twin.Policy[matching.Policy](t, policies.Catalogue(), "matching", "ranking"), name: "ranking"}
		play(t, p, "problem=matching", edges(t, strings.Replace(graph, "weight", "unused", 1)), "arrivals.process=iid", "arrivals.count=8", "replications=2000")
		p.Check(t)
	})
}

// Three requests leave node 0 free with the level 3/4, or take it. A fourth then has it and a
// fresh node, which gain 1/8 and 7/8. That is where the higher terms of the exponent tell.
func TestBalanceOCSAtAHighLevel(t *testing.T) {
	rows := "type,node 3,0 3,4"
	for typ := range 3 {
		rows += fmt.Sprintf(" %d,0 %[1]d,1 %[1]d,2 %[1]d,3", typ)
	}
	r := play(t, nil, "problem=matching", "policies=balance-swor,balance-ocs", "replications=100000",
		edges(t, rows), "instance.nodes="+testkit.File(t, "nodes", "node,weight\n0,0\n1,0\n2,0\n3,0\n4,1"))
	for i, boost := range []float64{1, math.Exp(0.75 + 0.75*0.75/2 + 0.178633*0.75*0.75*0.75)} {
		want := 0.75 + 0.25*7/(7+boost)
		if got := r.Rows[i].Value; math.Abs(got-want) > 4*math.Sqrt(want*(1-want)/100000) {
			t.Errorf("%s takes the fresh node with the frequency %v, want %v", r.Rows[i].Policy, got, want)
		}
	}
}
