package rewards_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/internal/testkit/trials"
	"github.com/hindsight/hindsight/metrics"
	"github.com/hindsight/hindsight/sim/online/onlinetest"
	"github.com/hindsight/hindsight/sim/rewards"
)

// randomTable draws a probability for each request and node, and gives the setting for a table of them.
func randomTable(t *testing.T, r *rand.Rand, requests, nodes int, equal bool) (p [][]float64, setting string) {
	lines := []string{"type,node,probability"}
	common := []float64{1, 0.5, 0.3, 1.0 / 3}[r.IntN(4)]
	for k := range requests {
		p = append(p, make([]float64, nodes))
		for v := range nodes {
			p[k][v] = common
			if !equal {
				p[k][v] = min(1, 1.2*r.Float64())
			}
			p[k][v] *= float64(min(1, r.IntN(3)))
			lines = append(lines, fmt.Sprintf("%d,%d,%v", k, v, p[k][v]))
		}
	}
	return p, "instance.edges=" + testkit.File(t, "edges", strings.Join(lines, "\n"))
}

// traced gives the runs of a scenario's first replication.
func traced(t *testing.T, settings ...string) []trials.Run {
	t.Helper()
	runs, err := trials.Open(t, settings...).Trace(0)
	if err != nil {
		t.Fatal(err)
	}
	return runs
}

func TestRewardsBenchmarksAgainstRecursion(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for trial := range 200 {
		p, edges := randomTable(t, r, 1+r.IntN(6), 3, trial%2 == 0)
		var best func(k, done int) float64
		best = func(k, done int) float64 {
			if k == len(p) {
				return 0
			}
			value := best(k+1, done)
			for v, chance := range p[k] {
				if done>>v&1 == 0 {
					value = max(value, chance*(1+best(k+1, done|1<<v))+(1-chance)*best(k+1, done))
				}
			}
			return value
		}
		sOpt := traced(t, "problem=rewards", "policies=greedy", edges, "instance.benchmark=s-opt")[0]
		opt := traced(t, "problem=rewards", "policies=greedy", edges)[0]
		// OPT is AdWords with fractions, budgets of 1, and the probabilities as bids.
		lp := traced(t, "problem=assignment", "policies=greedy", edges, "instance.columns.bid=probability", "instance.budget=1", "instance.fractional=true", "instance.decimals=12")[0]
		if !testkit.Close(sOpt.Benchmark, best(0, 0)) || sOpt.Kind != metrics.Optimum {
			t.Fatalf("%v: %+v, but S-OPT is %v", p, sOpt.Run, best(0, 0))
		}
		if !testkit.Close(opt.Benchmark, lp.Benchmark) || opt.Kind != metrics.Bound || opt.Benchmark < sOpt.Benchmark-1e-9 {
			t.Fatalf("%v: %+v, but the LP is %v, and S-OPT %v", p, opt.Run, lp.Benchmark, sOpt.Benchmark)
		}
	}
}

// One run's outcomes can beat S-OPT, so the least ratio of a run means nothing.
func TestNoWorstRatioIsShown(t *testing.T) {
	s := trials.Open(t, "problem=rewards", "policies=greedy", `instance={benchmark="s-opt", family={name="complete", n=3}}`)
	if worst := s.Tally(t, 10).Summaries()[0].WorstRatio; worst != nil {
		t.Errorf("the worst ratio is %v", *worst)
	}
}

func TestSOptOfManyNodesIsABound(t *testing.T) {
	s := trials.Open(t, "problem=rewards", "policies=greedy", `instance={benchmark="s-opt", family={name="complete", n=25}}`)
	runs, err := s.Trace(0)
	if err != nil || runs[0].Kind != metrics.Bound || !strings.Contains(s.Traits.Facts[1], "a proven bound") {
		t.Errorf("%+v, %v, with the facts %q", runs, err, s.Traits.Facts)
	}
}

// One node is tried 1/p times. A match gives 1 − (1 − p)^(1/p), and a hidden budget 1 − 1/e.
func TestTheTwoViewsAgreeAsPVanishes(t *testing.T) {
	tally := func(view string, replications int, settings ...string) *metrics.Tally {
		return trials.Open(t, append(settings, "problem=rewards", "instance.outcomes="+view)...).Tally(t, replications)
	}
	for _, p := range []float64{0.5, 0.005} {
		oneNode := fmt.Sprintf(`instance={probability=%v, count=%v, family={name="complete", n=1}}`, p, 1/p)
		for view, want := range map[string]float64{"matches": 1 - math.Pow(1-p, 1/p), "budgets": 1 - 1/math.E} {
			got := tally(view, 20000, "policies=balance,greedy", oneNode)
			if e := got.Value(0); math.Abs(e.Value-want) > 4*e.StdErr || got.ValueGap(0, 1).Value != 0 {
				t.Errorf("p = %v, %s: %v, want %v, and the same outcomes for both policies", p, view, e, want)
			}
		}
	}
	const triangle = `instance={probability=0.005, count=200, family={name="upper-triangular", n=8}}`
	matches := tally("matches", 2000, "policies=balance,ranking", triangle)
	budgets := tally("budgets", 2000, "policies=balance,ranking", triangle)
	for policy := range 2 {
		if a, b := matches.Ratio(policy), budgets.Ratio(policy); math.Abs(a.Value-b.Value) > 4*(a.StdErr+b.StdErr) {
			t.Errorf("%v with matches, and %v with budgets", a, b)
		}
	}
}

func TestTheContract(t *testing.T) {
	const triangle = `instance.family={name="upper-triangular", n=6}`
	const unequal = `instance.family={name="upper-triangular", n=6, max_probability=0.9}`
	onlinetest.Check(t, rewards.Definition, nil, triangle, "instance.count=2")
	onlinetest.Check(t, rewards.Definition, nil, unequal, "arrivals.process=iid")
	onlinetest.Check(t, rewards.Definition, nil, unequal, "instance.benchmark=s-opt", "arrivals.process=permutation")
	onlinetest.Check(t, rewards.Definition, nil, triangle, "instance.outcomes=budgets", "arrivals.process=poisson")
}

func TestNoSolutionIsEmitted(t *testing.T) {
	for _, benchmark := range []string{"opt", "s-opt"} {
		run := traced(t, "problem=rewards", "policies=greedy", `instance.family={name="complete", n=3}`, "instance.benchmark="+benchmark)[0]
		if len(run.Events) == 0 || len(run.Hindsight) != 0 {
			t.Errorf("%s: %d events of the policy, and %d in hindsight", benchmark, len(run.Events), len(run.Hindsight))
		}
	}
}

func TestBadProbabilities(t *testing.T) {
	for _, p := range []string{"30", "-0.1", "120%"} {
		trials.Refused(t, `x:2: column "probability": must be a probability from 0 to 1 (a percentage needs its % sign)`,
			"problem=rewards", "policies=greedy", "instance.edges="+testkit.File(t, "x", "type,node,probability\na,b,"+p))
	}
}

func TestARunDoesNotAllocate(t *testing.T) {
	trials.Open(t, "problem=rewards", "policies=greedy,ranking", "instance.family=zipf", "arrivals.process=permutation").DoesNotAllocate(t)
}
