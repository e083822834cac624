package policies_test

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/combin"

	"github.com/hindsight/hindsight/experiments"
	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/policies"
	"github.com/hindsight/hindsight/policies/internal/twin"
	"github.com/hindsight/hindsight/sim/failureaware"
	"github.com/hindsight/hindsight/sim/matching"
	"github.com/hindsight/hindsight/sim/rewards"
)

// play runs a scenario of key=value lines. It plays own too, unless that is nil.
func play(t *testing.T, own any, settings ...string) *experiments.Result {
	t.Helper()
	s, o := new(experiments.Scenario), experiments.Options{Workers: 1}
	if own != nil {
		s.Set("policies", "own")
		o.Policies = []experiments.Policy{{Name: "own", New: func() any { return own }}}
	}
	for _, setting := range settings {
		key, value, _ := strings.Cut(setting, "=")
		s.Set(key, value)
	}
	r, err := experiments.Run(context.Background(), s, o)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// edges is the setting for a table whose rows are parted by spaces.
func edges(t *testing.T, rows string) string {
	return "instance.edges=" + testkit.File(t, "edges", strings.Join(strings.Fields(rows), "\n"))
}

func those(neighbours iter.Seq2[int, int], keep func(node int) bool) (nodes []int) {
	for _, v := range neighbours {
		if keep(v) {
			nodes = append(nodes, v)
		}
	}
	return nodes
}

// orders are the rankings of the nodes that explain a run's answers so far. Each is as likely as any other.
type orders [][]int

func everyOrder(nodes int) orders { return combin.Permutations(nodes, nodes) }

// observe gives the odds that an answer had, and keeps the orders that give it.
func (o *orders) observe(answer int, under func(rank []int) int) twin.Odds {
	odds := twin.Odds{}
	*o = slices.DeleteFunc(*o, func(rank []int) bool {
		own := under(rank)
		odds[own]++
		return own != answer
	})
	return odds
}

func firstOf(nodes []int) func(rank []int) int {
	return func(rank []int) int {
		if len(nodes) == 0 {
			return -1
		}
		return slices.MinFunc(nodes, func(a, b int) int { return rank[a] - rank[b] })
	}
}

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
		if odds[v] = float64(m.Spare(v)) * max(0, high-y); p.name == "balance-ocs" {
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
	for kind := range 3 {
		rows += fmt.Sprintf(" %d,0 %[1]d,1 %[1]d,2 %[1]d,3", kind)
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
	for kind, rows := range map[string]string{
		"equal":   "0,0,.25 0,1,.25 0,2,.25 0,3,.25 1,0,.25 1,1,.25 2,1,.25 2,2,.25 2,3,.25",
		"unequal": "0,0,.25 0,1,.3125 0,2,.375 0,3,.375 1,0,.5 1,1,.4375 2,1,.125 2,2,.25 2,3,.1875",
	} {
		for _, name := range []string{"greedy", "ranking", "balance"} {
			t.Run(name+" "+kind, func(t *testing.T) {
				p := &rewardsTwin{Policy: twin.Policy[rewards.Policy](t, policies.Catalogue(), "rewards", name), name: name, g: map[float64]float64{}}
				play(t, p, "problem=rewards", edges(t, "type,node,probability "+rows), "instance.count=4", "arrivals.process=permutation", "replications=1500")
				p.Check(t)
			})
		}
	}
}

// A failureTwin records a set of nodes as one answer, with a bit for each.
type failureTwin struct {
	failureaware.Policy
	twin.Audit
	name     string
	requests int // in a run
	toCome   int
	orders   orders
}

func (p *failureTwin) Reset(m *failureaware.Market) {
	p.Policy.Reset(m)
	p.toCome = p.requests
	if p.name == "ranking" {
		p.orders = everyOrder(m.Nodes())
	}
}

func bits(nodes []int) (set int) {
	for _, v := range nodes {
		set |= 1 << v
	}
	return set
}

func (p *failureTwin) Choose(m *failureaware.Market, r failureaware.Request, chosen []int) []int {
	chosen = p.Policy.Choose(m, r, chosen)
	var nodes []int
	w := make([]float64, m.Nodes())
	for i, v := range r.Neighbours() {
		nodes, w[v] = append(nodes, v), m.Probability(i)*m.Room(v)
	}
	slices.SortStableFunc(nodes, func(a, b int) int { return cmp.Compare(w[b], w[a]) })
	odds, picks := twin.Odds{}, min(m.Picks(), len(nodes))
	switch p.name {
	case "greedy":
		odds[bits(nodes[:picks])] = 1
	case "random":
		for _, v := range nodes[:min(p.toCome, len(nodes))] {
			odds[1<<v] = w[v]
		}
	case "ranking":
		odds = p.orders.observe(bits(chosen), func(rank []int) int {
			slices.SortFunc(nodes, func(a, b int) int { return cmp.Or(m.Assigned(a)-m.Assigned(b), rank[a]-rank[b]) })
			return bits(nodes[:picks])
		})
	}
	p.toCome--
	p.Record(r.Type, bits(chosen), odds)
	return chosen
}

// The sizes reach each way in which the policies find the largest w: for 1, for a few, and for more than 8.
func TestFailureAwarePoliciesFollowTheirRules(t *testing.T) {
	wide := "type,node,probability,capacity"
	for kind := range 3 {
		for v := range 14 {
			wide += fmt.Sprintf(" %d,%d,%v,%d", kind, v, float64(1+(v*(kind+2)+kind)%7)/8, 1+v%2)
		}
	}
	const narrow = "type,node,probability,capacity 0,0,.5,2 0,1,.5,2 0,2,.5,2 0,3,.5,2 1,0,.5, 1,1,.5, 2,1,.5, 2,2,.5, 2,3,.5,"
	for _, c := range []struct {
		name, rows           string
		picks, count, repeat int
	}{
		{"greedy", wide, 1, 4, 50}, {"greedy", wide, 3, 4, 50}, {"greedy", wide, 10, 4, 50}, {"greedy", narrow, 3, 4, 50},
		{"random", wide, 1, 5, 2000}, {"random", narrow, 1, 2, 2000}, {"ranking", narrow, 1, 2, 2000}, {"ranking", narrow, 3, 2, 2000},
	} {
		t.Run(fmt.Sprint(c.name, " ", c.picks), func(t *testing.T) {
			p := &failureTwin{Policy: twin.Policy[failureaware.Policy](t, policies.Catalogue(), "failure-aware", c.name), name: c.name, requests: 3 * c.count}
			play(t, p, "problem=failure-aware", edges(t, c.rows), "arrivals.process=permutation",
				fmt.Sprint("instance.picks=", c.picks), fmt.Sprint("instance.count=", c.count), fmt.Sprint("replications=", c.repeat))
			p.Check(t)
		})
	}
}
