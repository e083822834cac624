package adwords_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/internal/testkit/scenarios"
	"github.com/hindsight/hindsight/sim/online"
)

// A variant is one of the problems that share the AdWords world.
type variant struct {
	problem, policies        string
	singleValued, fractional bool
}

type offer struct{ bid, usage float64 }

// A smallAuction has three types and three bidders.
type smallAuction struct {
	variant
	offers        [3][3]offer
	budget, stock [3]float64
	order         []int
}

// drawAuction also gives the lines of its table.
func drawAuction(r *rand.Rand, of variant, homogeneous bool) (smallAuction, []any) {
	in, lines := smallAuction{variant: of}, []any{"type,node,bid,usage,budget,stock,count"}
	for v := range 3 {
		in.budget[v], in.stock[v] = float64((v+1)*r.IntN(5)), float64(1+r.IntN(15))
	}
	for typ := range 3 {
		count := 1 + r.IntN(3)
		for v := range 3 {
			o := offer{float64(r.IntN(4)), float64(1 + r.IntN(4))}
			if of.singleValued {
				o.bid = float64((v + 1) * r.IntN(2))
			}
			if homogeneous {
				o.usage = o.bid
			}
			in.offers[typ][v] = o
			lines = append(lines, fmt.Sprintf("%d,%d,%v,%v,%v,%v,%d", typ, v, o.bid, o.usage, in.budget[v], in.stock[typ], count))
		}
		for range count {
			in.order = append(in.order, typ)
		}
		if of.problem == "adwords" {
			in.stock[typ] = math.Inf(1)
		}
	}
	return in, lines
}

// best tries every whole assignment.
func (in smallAuction) best() float64 {
	if len(in.order) == 0 {
		return 0
	}
	typ := in.order[0]
	in.order = in.order[1:]
	value := in.best()
	for v, o := range in.offers[typ] {
		after := in
		if o.bid > 0 && o.bid <= in.budget[v] && o.usage <= in.stock[typ] {
			after.budget[v] -= o.bid
			after.stock[typ] -= o.usage
			value = max(value, o.bid+after.best())
		} else if in.problem == "adwords" && o.bid > in.budget[v] { // the bidder pays what is left
			after.budget[v] = 0
			value = max(value, in.budget[v]+after.best())
		}
	}
	return value
}

// replay holds events to the rules, and gives their revenue.
func (in smallAuction) replay(t *testing.T, events []online.Event) (revenue float64) {
	t.Helper()
	left, shares := in, map[int]float64{}
	for _, e := range events {
		if e.Kind != "assign" {
			continue
		}
		typ, v := e.Type[0]-'0', e.Target[0]-'0'
		share := e.Value / in.offers[typ][v].bid
		left.budget[v] -= e.Value
		left.stock[typ] -= share * in.offers[typ][v].usage
		shares[e.Request] += share
		revenue += e.Value
		if left.budget[v] < -1e-12 || left.stock[typ] < -1e-12 || shares[e.Request] > 1+1e-12 {
			t.Fatalf("%+v passes a limit of %+v", e, in)
		}
		short := in.problem == "adwords" && left.budget[v] == 0
		if share < 1 && !in.fractional && !short {
			t.Fatalf("%+v pays only part of a bid of %+v", e, in)
		}
	}
	return revenue
}

// Each benchmark is checked against the best whole assignment, and each trace against every limit.
func TestBudgetsAgainstBruteForce(t *testing.T) {
	const (
		shorts   = "greedy,greedy:short=clip,greedy:short=fake,msvv,msvv:short=clip,msvv:short=fake,primal-dual,primal-dual:short=clip,primal-dual:short=fake,balance"
		rescaled = "greedy,primal-dual,primal-dual:update=exponential,greedy:rescale=true,primal-dual:rescale=true"
	)
	r := rand.New(rand.NewPCG(1, 1))
	for _, of := range []variant{{"adwords", shorts, false, false}, {"adwords", shorts, true, false}, {"assignment", rescaled, false, false}, {"assignment", rescaled, false, true}} {
		for i := range 400 {
			in, lines := drawAuction(r, of, i%2 == 0)
			settings := []string{"problem=" + of.problem, "policies=" + of.policies, "instance.edges=" + scenarios.Lines(t, "edges", lines...)}
			if of.fractional {
				settings = append(settings, "instance.fractional=true")
			}
			runs := scenarios.Traced(t, 1, settings...)
			for _, run := range runs {
				in.replay(t, run.Events)
				if run.Value > run.Benchmark+1e-9 || run.Value < run.Guarantee*run.Benchmark-1e-9 {
					t.Errorf("%+v on %+v", run.Run, in)
				}
			}
			benchmark := runs[0].Benchmark
			if whole := in.best(); benchmark < whole-1e-9 || !of.fractional && benchmark != whole {
				t.Fatalf("the benchmark is %v, but the best whole assignment has %v: %+v", benchmark, whole, in)
			}
			if shown := in.replay(t, runs[0].Hindsight); !testkit.Close(shown, benchmark) {
				t.Fatalf("the benchmark is %v, but the solution in hindsight earns %v: %+v", benchmark, shown, in)
			}
		}
	}
}
