package routing_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/internal/testkit/trials"
	"github.com/hindsight/hindsight/policies/tours"
	"github.com/hindsight/hindsight/sim/online/onlinetest"
	"github.com/hindsight/hindsight/sim/routing"
)

func TestRoutingAgainstBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	dir := t.TempDir()
	for _, c := range []struct {
		policies           string
		low, height, delay float64
		rules
	}{
		{"wogi,wogi-apx,replan,ignore,sqrt-log,plan-at-home,smart-start,nearest", -4, 4, 8, rules{1, 0, false}},
		{"wogi,wogi-apx,replan,ignore,smart-start,nearest", -4, 4, 8, rules{1, 3, false}},
		{"wogi,wogi-apx,replan,ignore,smart-start,nearest", -4, 4, 8, rules{2, 0, false}},
		{"wogi,wogi-apx,replan,ignore,smart-start,nearest", -4, 0, 8, rules{3, 2, false}},
		{"wogi,emrin,ignore", 0, 0, 5, rules{1, 0, false}},
		{"emrin,reopt,replan", 0, 0, 5, rules{1, 0, true}},
		{"reopt,replan,sqrt-log", -4, 0, 5, rules{1, 0, true}},
		{"sqrt-log", -4, 4, 0, rules{1, 0, true}},
		{"replan,nearest", -4, 4, 5, rules{2, 3, true}},
	} {
		for i := range 250 {
			// Whole numbers make ties, which are where these algorithms go wrong.
			steps := float64(1 + i%2*63)
			draw := func(low, high float64) float64 { return math.Round((low+(high-low)*r.Float64())*steps) / steps }
			calls := make([]call, 3+r.IntN(4))
			for k := range calls {
				calls[k] = call{
					x: draw(c.low, 4), y: draw(-c.height, c.height), release: draw(0, c.delay) * draw(0, 3),
					penalty: []float64{draw(0, 2), draw(0, 9), draw(0, 9), math.Inf(1)}[r.IntN(4)], prize: draw(1, 2),
				}
			}
			runs := c.play(t, dir, c.policies, calls)
			best := bestTours(calls, c.servers, c.quota)
			if shown := c.audit(t, runs[0].Hindsight, calls); !testkit.Close(shown, best) {
				t.Fatalf("%+v on %v: the routes in hindsight cost %v, and the optimum %v", c, calls, shown, best)
			}
			for _, run := range runs {
				cost := c.audit(t, run.Events, calls)
				proven := slices.Contains([]string{"wogi", "emrin", "reopt"}, run.Policy) || c.delay == 0
				if !testkit.Close(cost, run.Value) || !testkit.Close(best, run.Benchmark) || cost < best-1e-9 ||
					proven && run.Guarantee == 0 || run.Guarantee != 0 && cost > run.Guarantee*best+1e-9 {
					t.Fatalf("%+v on %v: %+v, but the trace costs %v and the optimum %v", c, calls, run.Run, cost, best)
				}
			}
		}
	}
}

const square = "from,to,length\no,a,4\na,b,4\nb,c,4\nc,o,4"

func TestRoutingCasesByHand(t *testing.T) {
	file := func(key string, lines ...string) string {
		return table(t, key, strings.Join(lines, "\n"))
	}
	for name, c := range map[string]struct {
		settings         []string
		value, benchmark float64
		kind             string
	}{
		"a late tie does not send WOGI out": {[]string{"policies=wogi", file("requests", "x,y,release,penalty", "10,1,0,6", "11,-2,0,3", "6,-4,0,10", "6,0,0,7", "8,1,1000,6")}, math.NaN(), math.NaN(), "optimum"},
		"Lemma 18, mended":                  {[]string{"policies=sqrt-log", file("requests", "x,release,penalty", "1,1000,3", "1,1001,3")}, 6, 6, "optimum"},
		"a turn in the middle of a leg":     {[]string{"policies=replan", "instance.speed=2", file("requests", "x,release", "4,0", "6,2.5")}, 7, 6, "optimum"},
		"a turn on an edge":                 {[]string{"policies=replan", file("graph", square), file("requests", "location,release", "a,0", "b,5")}, 18, 16, "optimum"},
		"a matrix with names":               {[]string{"policies=ignore", file("distances", ",o,a,b", "o,0,3,4", "a,3,0,5", "b,4,5,0")}, 12, 12, "optimum"},
		"a detour that shortens":            {[]string{"policies=wogi", file("distances", "0 1 1", "1 0 10", "1 10 0")}, 24, 4, "bound"},
		"a quarter of the equator, in km/h": {[]string{"policies=ignore", "instance.origin=[0, 10]", "instance.speed=3600", file("requests", "lat,lon", "0,100")}, math.Pi * 6371.0088, math.Pi * 6371.0088, "optimum"},
	} {
		row := firstRow(t, c.settings...)
		if math.IsNaN(c.value) && *row.Ratio <= 2+1e-9 {
			continue
		}
		if !testkit.Close(row.Value, c.value) || !testkit.Close(row.Benchmark, c.benchmark) || string(row.BenchmarkKind) != c.kind || c.kind == "bound" && row.Guarantee != nil {
			t.Errorf("%s: %+v", name, row)
		}
	}
}

type rogue struct {
	tours.Ignore
	release func(*routing.Fleet, int)
}

func (r *rogue) Release(f *routing.Fleet, k int) { r.release(f, k) }
func (r *rogue) Wake(*routing.Fleet)             {}

func TestARogueDriverIsStopped(t *testing.T) {
	for want, c := range map[string]struct {
		setting string
		release func(*routing.Fleet, int)
	}{
		"no such request has been released": {"seed=1", func(f *routing.Fleet, k int) { f.Drive(0, []int{k + 1}) }},
		"does not end at the origin":        {"seed=1", func(f *routing.Fleet, k int) { f.Drive(0, []int{k}) }},
		"accepted, but never served":        {"seed=1", func(f *routing.Fleet, k int) { f.Accept(k) }},
		"decisions are final":               {"seed=1", func(f *routing.Fleet, k int) { f.Accept(k); f.Reject(k) }},
		"must be accepted or rejected":      {"instance.real_time=true", func(*routing.Fleet, int) {}},
		"its penalty is infinite":           {"instance.penalty=inf", func(*routing.Fleet, int) {}},
		"short of the quota":                {"instance.quota=1", func(*routing.Fleet, int) {}},
		"when the clock stood":              {"seed=1", func(f *routing.Fleet, _ int) { f.WakeAt(-1) }},
	} {
		s, err := trials.Load(&rogue{release: c.release}, "problem=routing", "policies=own", "instance.family=uniform", "instance.penalty=1", c.setting)
		if err != nil {
			t.Fatal(err)
		}
		_, err = s.Trace(0)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestRoutingKeepsTheContract(t *testing.T) {
	for name, settings := range map[string][]string{
		"the plane":     {"instance.family={name='uniform', n=7, max_penalty=1}", "arrivals.horizon=3"},
		"the half-line": {"instance.family={name='uniform', n=15, dimensions=1, max_penalty=0.3}", "instance.real_time=true", "arrivals.horizon=3"},
		"a fleet":       {"instance.family={name='clustered', n=7, max_penalty=0.5}", "instance.servers=2", "arrivals.horizon=2"},
		"a quota":       {"instance.family={name='uniform', n=7, max_penalty=0.2}", "instance.quota=3", "arrivals.horizon=2"},
		"a graph":       {table(t, "graph", square), "arrivals={process='iid', count=6, horizon=20}"},
		"detours":       {table(t, "distances", "0 1 1\n1 0 10\n1 10 0")},
		"the globe":     {table(t, "requests", "lat,lon,release\n1,2,0\n-1,3,90000"), "instance.origin=[0, 0]", "instance.speed=50"},
		"Theorem 10":    {"arrivals.adversary=half-line"},
		"Theorem 13":    {"arrivals.adversary=line-follower", "policies=reopt,replan"},
		"Theorem 15":    {"arrivals.adversary=split-space", "policies=replan", "replications=2"},
	} {
		t.Run(name, func(t *testing.T) { onlinetest.Check(t, routing.Definition, nil, settings...) })
	}
}
