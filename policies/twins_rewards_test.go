package policies_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/hindsight/hindsight/policies"
	"github.com/hindsight/hindsight/policies/internal/twin"
	"github.com/hindsight/hindsight/sim/rewards"
)

type rewardsTwin struct {
	rewards.Policy
	twin.Audit
	name   string
	orders orders
	g      map[float64]float64
}

func (p *rewardsTwin) Reset(m *rewards.Market) {
	p.Policy.Reset(m)
	p.orders = everyOrder(m.Nodes())
}

func (p *rewardsTwin) Match(m *rewards.Market, r rewards.Request) int {
	answer, free, chance := p.Policy.Match(m, r), those(r.Neighbours(), m.Free), map[int]float64{}
	for i, v := range r.Neighbours() {
		chance[v] = m.Probability(i)
	}
	switch p.name {
	case "greedy":
		p.Record(r.Type, answer, twin.Least(free, func(v int) float64 { return -chance[v] }))
	case "ranking":
		p.Record(r.Type, answer, p.orders.observe(answer, firstOf(free)))
	case "balance":
		p.Record(r.Type, answer, twin.Least(free, func(v int) float64 {
			load := m.Load(v)
			if p.g[load] == 0 {
				p.g[load] = quad.Fixed(func(u float64) float64 { return math.Exp(-u) / (load + 1 + u) }, 0, 30, 100, nil, 0)
			}
			return -chance[v] * p.g[load]
		}))
	}
	return answer
}

func TestRewardsPoliciesFollowTheirRules(t *testing.T) {
	for chances, rows := range map[string]string{
		"equal":   "0,0,.25 0,1,.25 0,2,.25 0,3,.25 1,0,.25 1,1,.25 2,1,.25 2,2,.25 2,3,.25",
		"unequal": "0,0,.25 0,1,.3125 0,2,.375 0,3,.375 1,0,.5 1,1,.4375 2,1,.125 2,2,.25 2,3,.1875",
	} {
		for _, name := range []string{"greedy", "ranking", "balance"} {
			t.Run(name+" "+chances, func(t *testing.T) {
				p := &rewardsTwin{Policy: twin.Policy[rewards.Policy](t, policies.Catalogue(), "rewards", name), name: name, g: map[float64]float64{}}
				play(t, p, "problem=rewards", edges(t, "type,node,probability "+rows), "instance.count=4", "arrivals.process=permutation", "replications=1500")
				p.Check(t)
			})
		}
	}
}
