package experiments

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/policies/balance"
	"github.com/hindsight/hindsight/sim/adwords"
)

func TestSharedAdwordsToTheCent(t *testing.T) {
	r := run(t, Options{}, "problem=adwords", "policies=greedy,msvv,balance", "instance.edges="+testkit.Shared(t, "data/adwords/bidder_dataset.csv"),
		`instance.columns={node="Advertiser", type="Keyword", bid="Bid Value"}`, "arrivals.file="+testkit.Shared(t, "data/adwords/queries.txt"))
	for i, want := range []float64{16734.60, 17671.40, 12051.20} {
		if row := r.Rows[i]; row.Value != want || math.Abs(row.Benchmark-17843.829396) > 1e-6 || row.BenchmarkKind != "bound" || row.Replications != 1 {
			t.Error(asJSON(t, row))
		}
	}
}

func TestShortBiddersAndExactMoney(t *testing.T) {
	dir := t.TempDir()
	r := run(t, Options{}, "problem=adwords", "policies=greedy,greedy:short=clip,greedy:short=fake,msvv:short=fake",
		"instance.edges="+write(t, dir, "e", "type,node,bid,budget", "a,x,0.1,0.3", "b,y,4,5", "b,z,2,2"), "arrivals.file="+write(t, dir, "q", "a", "a", "a", "b", "b"))
	// Three times 0.1 fits 0.3. Then y has 1 left for a bid of 4. MSVV scores that at 4·(1 − e^−0.2), below z's 2·(1 − 1/e).
	for i, want := range [][3]float64{{6.3, 0, 0}, {6.3, 0, 0}, {5.3, 3, 3}, {6.3, 0, 0}} {
		if row := r.Rows[i]; [3]float64{row.Value, row.Figures[0].Value.(float64), row.Figures[1].Value.(float64)} != want {
			t.Error(asJSON(t, row))
		}
	}
	if want := "not single-valued; k-typical for k = 1; μ = 0.95 (in units of 0.1)"; r.Facts[0][1] != want {
		t.Errorf("%q, want %q", r.Facts[0][1], want)
	}
	// One bidder is 1 short, at a price e^(w−1) whose mean is 1 − 1/e.
	r = run(t, Options{}, "problem=adwords", "policies=ranking", "replications=10000", "instance.edges="+write(t, dir, "e", "type,node,bid,budget", "a,x,2,1"))
	if e := r.tallies[0].Figure(0, 1); math.Abs(e.Value-1/math.E) > 4*e.StdErr || r.Rows[0].Figures[0].Value != 1.0 {
		t.Errorf("reduced fake money %v: %s", e, asJSON(t, r.Rows))
	}
}

// Each run is checked against the best whole assignment, and its trace against every limit.
func TestBudgetsAgainstBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	type offer struct{ bid, usage float64 }
	type instance struct {
		offers        [3][3]offer
		budget, stock [3]float64
		order         []int
	}
	shorts := "greedy,greedy:short=clip,greedy:short=fake,msvv,msvv:short=clip,msvv:short=fake,primal-dual,primal-dual:short=clip,primal-dual:short=fake,balance"
	rescaled := "greedy,primal-dual,primal-dual:update=exponential,greedy:rescale=true,primal-dual:rescale=true"
	for _, kind := range []struct {
		problem, policies  string
		single, fractional bool
	}{{"adwords", shorts, false, false}, {"adwords", shorts, true, false}, {"assignment", rescaled, false, false}, {"assignment", rescaled, false, true}} {
		dir, instances, tables := t.TempDir(), make([]instance, 400), []string{}
		for i := range instances {
			in, lines := &instances[i], []any{"type,node,bid,usage,budget,stock,count"}
			for v := range 3 {
				in.budget[v], in.stock[v] = float64((v+1)*r.IntN(5)), float64(1+r.IntN(15))
			}
			for k := range 3 {
				count := 1 + r.IntN(3)
				for v := range 3 {
					o := offer{float64(r.IntN(4)), float64(1 + r.IntN(4))}
					if kind.single {
						o.bid = float64((v + 1) * r.IntN(2))
					}
					if i%2 == 0 {
						o.usage = o.bid
					}
					in.offers[k][v], lines = o, append(lines, fmt.Sprintf("%d,%d,%v,%v,%v,%v,%d", k, v, o.bid, o.usage, in.budget[v], in.stock[k], count))
				}
				for range count {
					in.order = append(in.order, k)
				}
				if kind.problem == "adwords" {
					in.stock[k] = math.Inf(1)
				}
			}
			tables = append(tables, write(t, dir, fmt.Sprint(i), lines...))
		}
		settings := []string{"problem=" + kind.problem, "policies=" + kind.policies, "sweep.instance.edges=" + asJSON(t, tables)}
		if kind.fractional {
			settings = append(settings, "instance.fractional=true")
		}
		runs, events := traced(t, settings...)
		var best func(in instance) float64
		best = func(in instance) float64 {
			if len(in.order) == 0 {
				return 0
			}
			k := in.order[0]
			in.order = in.order[1:]
			value := best(in)
			for v, o := range in.offers[k] {
				if after := in; o.bid > 0 && o.bid <= in.budget[v] && o.usage <= in.stock[k] {
					after.budget[v], after.stock[k] = in.budget[v]-o.bid, in.stock[k]-o.usage
					value = max(value, o.bid+best(after))
				} else if kind.problem == "adwords" && o.bid > in.budget[v] { // the bidder pays what is left
					after.budget[v] = 0
					value = max(value, in.budget[v]+best(after))
				}
			}
			return value
		}
		for i, run := range runs {
			in, shares := instances[run.Point], map[int64]float64{}
			for _, e := range events[i] {
				if e.Kind == "assign" {
					k, v := e.Type[0]-'0', e.Target[0]-'0'
					share := e.Value / in.offers[k][v].bid
					in.budget[v], in.stock[k], shares[*e.Request] = in.budget[v]-e.Value, in.stock[k]-share*in.offers[k][v].usage, shares[*e.Request]+share
					if in.budget[v] < -1e-12 || in.stock[k] < -1e-12 || shares[*e.Request] > 1+1e-12 {
						t.Fatalf("%s passes a limit of %+v", asJSON(t, e), instances[run.Point])
					}
				}
			}
			if run.Value > run.Benchmark+1e-9 || run.Guarantee != nil && run.Value < *run.Guarantee*run.Benchmark-1e-9 {
				t.Errorf("%+v, %s on %+v", kind.fractional, asJSON(t, run), instances[run.Point])
			}
			if run.Policy == "greedy" {
				if whole := best(instances[run.Point]); run.Benchmark < whole-1e-9 || !kind.fractional && run.Benchmark != whole {
					t.Fatalf("%s, but the best whole assignment has %v: %+v", asJSON(t, run), whole, instances[run.Point])
				}
			}
		}
	}
}

func TestBadBudgets(t *testing.T) {
	for table, want := range map[string]string{
		"a,x,-1,5":                     `x:2: column "bid": must be an amount`,
		"a,x,1,5\na,y,1,":              `node "y" has no budget`,
		"a,x,1,5\nb,x,1,6":             `x:3: column "budget": node "x" has two values of budget, 5 and 6`,
		"a,x,1,5\na,x,2,":              `x:3: column "bid": the edge from "a" to "x" is given twice`,
		"a,x,1,9007199254740993":       "so that it can be held exactly",
		"a,x,0.000000001,100000000000": "too large to hold exactly",
	} {
		refused(t, want, "problem=adwords", "policies=greedy", "instance.edges="+testkit.File(t, "x", "type,node,bid,budget\n"+table))
	}
	refused(t, "needs a usage above 0", "problem=assignment", "policies=greedy:rescale=true", "instance.family=complete", "instance.usage=0")
}

type spender struct {
	balance.Adwords
	offer func(*adwords.Market)
}

func (s *spender) Offer(m *adwords.Market, _ adwords.Request) { s.offer(m) }

func TestAnOverspenderIsStopped(t *testing.T) {
	for want, offer := range map[string]func(*adwords.Market){
		`request 10 (type "10"): illegal decision: bidder "0" has 0 left`: func(m *adwords.Market) { m.Award(0, 1) },
		"awarded already":               func(m *adwords.Market) { m.Award(0, 1); m.Award(1, 1) },
		"a share of 0.5 is not allowed": func(m *adwords.Market) { m.Award(0, 0.5) },
		"is not short":                  func(m *adwords.Market) { m.AwardClipped(0) },
		"it panicked":                   func(m *adwords.Market) { m.Bid(100) },
	} {
		if err := withPolicy(&spender{offer: offer}, "problem=adwords", "policies=greedy", "instance.family=complete"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	steady(t, "problem=adwords", "policies=greedy,balance,msvv,primal-dual,ranking", `instance.family={name="zipf", max_bid=9}`, "arrivals.process=iid")
}
