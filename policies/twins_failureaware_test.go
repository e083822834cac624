package policies_test

import (
	"cmp"
	"fmt"
	"slices"
	"testing"

	"github.com/hindsight/hindsight/policies"
	"github.com/hindsight/hindsight/policies/internal/twin"
	"github.com/hindsight/hindsight/sim/failureaware"
)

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
	for typ := range 3 {
		for v := range 14 {
			wide += fmt.Sprintf(" %d,%d,%v,%d", typ, v, float64(1+(v*(typ+2)+typ)%7)/8, 1+v%2)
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
