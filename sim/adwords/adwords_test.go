package adwords_test

import (
	"math"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/internal/testkit/scenarios"
	"github.com/hindsight/hindsight/internal/testkit/trials"
	"github.com/hindsight/hindsight/policies/balance"
	"github.com/hindsight/hindsight/sim/adwords"
	"github.com/hindsight/hindsight/sim/online/onlinetest"
)

func TestSharedAdwordsToTheCent(t *testing.T) {
	r := scenarios.Run(t, "problem=adwords", "policies=greedy,msvv,balance", "instance.edges="+testkit.Shared(t, "data/adwords/bidder_dataset.csv"),
		`instance.columns={node="Advertiser", type="Keyword", bid="Bid Value"}`, "arrivals.file="+testkit.Shared(t, "data/adwords/queries.txt"))
	for i, want := range []float64{16734.60, 17671.40, 12051.20} {
		if row := r.Rows[i]; row.Value != want || math.Abs(row.Benchmark-17843.829396) > 1e-6 || row.BenchmarkKind != "bound" || row.Replications != 1 {
			t.Error(scenarios.JSON(t, row))
		}
	}
}

func TestShortBiddersAndExactMoney(t *testing.T) {
	r := scenarios.Run(t, "problem=adwords", "policies=greedy,greedy:short=clip,greedy:short=fake,msvv:short=fake",
		"instance.edges="+scenarios.Lines(t, "e", "type,node,bid,budget", "a,x,0.1,0.3", "b,y,4,5", "b,z,2,2"), "arrivals.file="+scenarios.Lines(t, "q", "a", "a", "a", "b", "b"))
	// Three times 0.1 fits 0.3. Then y has 1 left for a bid of 4. MSVV scores that at 4·(1 − e^−0.2), below z's 2·(1 − 1/e).
	for i, want := range [][3]float64{{6.3, 0, 0}, {6.3, 0, 0}, {5.3, 3, 3}, {6.3, 0, 0}} {
		if row := r.Rows[i]; [3]float64{row.Value, row.Figures[0].Value.(float64), row.Figures[1].Value.(float64)} != want {
			t.Error(scenarios.JSON(t, row))
		}
	}
	if want := "not single-valued; k-typical for k = 1; μ = 0.95 (in units of 0.1)"; r.Facts[0][1] != want {
		t.Errorf("%q, want %q", r.Facts[0][1], want)
	}
	// One bidder is 1 short, at a price e^(w−1) whose mean is 1 − 1/e.
	tally := trials.Open(t, "problem=adwords", "policies=ranking", "instance.edges="+scenarios.Lines(t, "e", "type,node,bid,budget", "a,x,2,1")).Tally(t, 10000)
	fake, reduced := tally.Figure(0, 0), tally.Figure(0, 1)
	if math.Abs(reduced.Value-1/math.E) > 4*reduced.StdErr || fake.Value != 1 {
		t.Errorf("fake money %v, and reduced %v", fake, reduced)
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
		trials.Refused(t, want, "problem=adwords", "policies=greedy", "instance.edges="+testkit.File(t, "x", "type,node,bid,budget\n"+table))
	}
	trials.Refused(t, "needs a usage above 0", "problem=assignment", "policies=greedy:rescale=true", "instance.family=complete", "instance.usage=0")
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
		scenarios.Stopped(t, want, &spender{offer: offer}, "problem=adwords", "instance.family=complete")
	}
	trials.Open(t, "problem=adwords", "policies=greedy,balance,msvv,primal-dual,ranking", `instance.family={name="zipf", max_bid=9}`, "arrivals.process=iid").DoesNotAllocate(t)
}

func TestTheContract(t *testing.T) {
	for _, settings := range [][]string{
		{`instance.family={name="complete", n=8, nodes=3, max_bid=9}`, "arrivals.process=iid"},
		{`instance.family={name="complete", n=8, nodes=3, max_bid=30}`, "arrivals.process=poisson", "arrivals.count=60", "benchmark=lp"},
		{`instance.family={name="complete", n=40, nodes=3, max_bid=9, single_valued=true}`, "arrivals.process=permutation"},
		{`arrivals={process="adversarial", adversary="big-last-bid", w=5}`},
	} {
		onlinetest.Check(t, adwords.Definition, nil, settings...)
	}
}
