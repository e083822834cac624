package policies_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/policies"
	"github.com/hindsight/hindsight/policies/internal/twin"
	"github.com/hindsight/hindsight/sim/adwords"
)

const sides = 3 // types, and bidders

// An auction has powers of 2 for amounts, so that floats hold every share exactly, and ties are ties.
type auction struct {
	bid, usage    [sides][sides]float64 // by type and bidder
	budget, stock [sides]float64
}

func drawAuction(r *rand.Rand) (a auction, rows string) {
	power := func(least, most int) float64 { return math.Ldexp(1, least+r.IntN(most-least+1)) }
	for v := range sides {
		a.budget[v], a.stock[v] = power(3, 5), power(3, 6)
	}
	rows = "type,node,bid,usage,budget,stock"
	for k := range sides {
		for v := range sides {
			a.bid[k][v] = power(0, 2)
			a.usage[k][v] = a.bid[k][v] * power(-1, 1)
			rows += fmt.Sprintf(" %d,%d,%v,%v,%v,%v", k, v, a.bid[k][v], a.usage[k][v], a.budget[v], a.stock[k])
		}
	}
	return a, rows
}

// rescaled is the problem P2 of Lu (2013), §3.6.1, with stock and usage divided by v.
func (a auction) rescaled() auction {
	u, v := math.Inf(1), 0.0
	for k := range sides {
		for i := range sides {
			u, v = min(u, a.usage[k][i]/a.bid[k][i]), max(v, a.usage[k][i]/a.bid[k][i])
		}
	}
	for k := range sides {
		a.budget[k], a.stock[k] = a.budget[k]*u/v, a.stock[k]/v
		for i := range sides {
			a.usage[k][i] /= v
		}
	}
	a.bid = a.usage
	return a
}

// A budgetTwin plays the rule that a label names on books of its own, beside the policy.
type budgetTwin struct {
	adwords.Policy
	label         string
	real, inner   auction
	left          auction // of the inner problem
	dual, paid    [sides]float64
	fake, reduced float64 // over all runs
	differences   int
}

func (p *budgetTwin) has(word string) bool { return strings.Contains(p.label, word) }

func (p *budgetTwin) Reset(m *adwords.Market) {
	p.Policy.Reset(m)
	p.left, p.dual, p.paid = p.inner, [sides]float64{}, [sides]float64{}
}

func (p *budgetTwin) Offer(m *adwords.Market, r adwords.Request) {
	p.Policy.Offer(m, r)
	for rest := 1.0; rest > 0; {
		rest -= p.award(r.Type, rest, m.Fractional())
	}
	for v, paid := range p.paid {
		if !testkit.Close(m.Left(v), p.real.budget[v]-paid) {
			p.differences++
		}
	}
}

func (p *budgetTwin) score(v int, bid float64) (score, price float64) {
	switch spent := 1 - p.left.budget[v]/p.inner.budget[v]; {
	case p.has("greedy"):
		return bid, 0
	case p.has("balance"):
		return -spent, spent
	case p.has("msvv"):
		price = math.Exp(spent - 1)
	case p.has("linear"):
		price = spent
	default:
		price = p.dual[v]
	}
	if price >= 1 {
		return math.Inf(-1), price
	}
	return bid * (1 - price), price
}

// award gives the share of the request that it is done with.
func (p *budgetTwin) award(k int, rest float64, fractional bool) float64 {
	winner, top, price, share := -1, math.Inf(-1), 0.0, 0.0
	for v, bid := range p.inner.bid[k] {
		room := min(rest, p.left.budget[v]/bid, p.left.stock[k]/p.inner.usage[k][v])
		if room == 0 || room < 1 && !fractional && !p.has("clip") && !p.has("fake") {
			continue
		}
		if p.has("clip") {
			bid *= room
		}
		if s, q := p.score(v, bid); s > top {
			winner, top, price, share = v, s, q, room
		}
	}
	if winner < 0 {
		return rest
	}
	bid, c := p.inner.bid[k][winner], 0.0
	p.left.budget[winner] -= share * bid
	p.left.stock[k] -= share * p.inner.usage[k][winner]
	p.paid[winner] += share * p.real.bid[k][winner]
	if p.has("fake") {
		p.fake, p.reduced = p.fake+(1-share)*bid, p.reduced+(1-price)*(1-share)*bid
	}
	for kind, bids := range p.inner.bid {
		for v := range bids {
			c = max(c, bids[v]/p.inner.budget[v], p.inner.usage[kind][v]/p.inner.stock[kind])
		}
	}
	step := share * bid / p.inner.budget[winner]
	p.dual[winner] = p.dual[winner]*(1+step) + step/(math.Pow(1+c, 1/c)-1)
	if fractional {
		return share
	}
	return 1
}

func TestBudgetPoliciesFollowTheirRules(t *testing.T) {
	check := func(problem, label string, settings ...string) {
		const runs = 20
		r := rand.New(rand.NewPCG(1, 1))
		for range 8 {
			a, rows := drawAuction(r)
			if problem == "adwords" {
				a.stock = [sides]float64(slices.Repeat([]float64{math.Inf(1)}, sides))
			}
			p := &budgetTwin{Policy: twin.Policy[adwords.Policy](t, policies.Catalogue(), problem, label), label: label, real: a, inner: a}
			if p.has("rescale") {
				p.inner = a.rescaled()
			}
			row := play(t, p, append(settings, "problem="+problem, edges(t, rows), "instance.count=10", "arrivals.process=permutation", fmt.Sprint("replications=", runs))...).Rows[0]
			if p.differences > 0 {
				t.Fatalf("%s %s %v: a budget differs from the twin's %d times on %s", problem, label, settings, p.differences, rows)
			}
			if problem == "adwords" && (!testkit.Close(row.Figures[0].Value.(float64), p.fake/runs) || !testkit.Close(row.Figures[1].Value.(float64), p.reduced/runs)) {
				t.Fatalf("%s: %v, but the twin has %v and %v on %s", label, row.Figures, p.fake/runs, p.reduced/runs, rows)
			}
		}
	}
	for _, name := range []string{"greedy", "balance", "msvv", "primal-dual"} {
		for _, short := range []string{"", ":short=clip", ":short=fake"} {
			check("adwords", name+short)
		}
	}
	for _, name := range []string{"greedy", "primal-dual:update=linear", "primal-dual:update=exponential"} {
		for _, rescale := range []string{"", ":rescale=true"} {
			check("assignment", name+rescale)
			check("assignment", name+rescale, "instance.fractional=true")
		}
	}
}

// Bidder x wins with a bid of 1 against 2 if 1 − e^(w−1) > 2(1 − e^(w'−1)). The prices stay, so
// x then wins the second request too. Otherwise y does, with 1 real and 1 fake.
func TestAdwordsRankingAgainstItsIntegral(t *testing.T) {
	const runs = 40000
	x := quad.Fixed(func(w float64) float64 { return -math.Log(1 - (1-math.Exp(w-1))/2) }, 0, 1, 20, nil, 0)
	row := play(t, nil, "problem=adwords", "policies=ranking", fmt.Sprint("replications=", runs), edges(t, "type,node,bid,budget,count a,x,1,2,2 a,y,2,3,2")).Rows[0]
	if math.Abs(row.Value-(3-x)) > 4*math.Sqrt(x*(1-x)/runs) || !testkit.Close(row.Figures[0].Value.(float64), row.Value-2) {
		t.Errorf("%v with %v, want %v, and 2 less of fake money", row.Value, row.Figures, 3-x)
	}
}
