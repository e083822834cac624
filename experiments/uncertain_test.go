package experiments

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/policies/greedy"
	"github.com/hindsight/hindsight/policies/ranking"
	"github.com/hindsight/hindsight/sim/failureaware"
)

// chances draws a table with a row for each request, and writes it.
func chances(t *testing.T, r *rand.Rand, dir string, requests, nodes int, equal bool, capacity []int) (p [][]float64, setting string) {
	lines, common := []any{"type,node,probability,capacity"}, []float64{1, 0.5, 0.3, 1.0 / 3}[r.IntN(4)]
	for k := range requests {
		p = append(p, make([]float64, nodes))
		for v := range nodes {
			if p[k][v] = common; !equal {
				p[k][v] = min(1, 1.2*r.Float64())
			}
			p[k][v] *= float64(min(1, r.IntN(3)))
			lines = append(lines, fmt.Sprintf("%d,%d,%v,%d", k, v, p[k][v], capacity[v]))
		}
	}
	return p, "instance.edges=" + write(t, dir, "edges", lines...)
}

func TestRewardsBenchmarksAgainstRecursion(t *testing.T) {
	r, dir := rand.New(rand.NewPCG(1, 1)), t.TempDir()
	for trial := range 200 {
		p, edges := chances(t, r, dir, 1+r.IntN(6), 3, trial%2 == 0, []int{1, 1, 1})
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
		rows := run(t, Options{}, "problem=rewards", "policies=greedy", "replications=1", edges, `sweep.instance.benchmark=["s-opt", "opt"]`).Rows
		// OPT is AdWords with fractions, budgets of 1, and the probabilities as bids.
		lp := run(t, Options{}, "problem=assignment", "policies=greedy", edges, "instance.columns.bid=probability", "instance.budget=1", "instance.fractional=true", "instance.decimals=12").Rows[0]
		if !testkit.Close(rows[0].Benchmark, best(0, 0)) || !testkit.Close(rows[1].Benchmark, lp.Benchmark) || rows[1].Benchmark < rows[0].Benchmark-1e-9 ||
			rows[0].BenchmarkKind != "optimum" || rows[1].BenchmarkKind != "bound" || rows[0].WorstRatio != nil {
			t.Fatalf("%v: %s, but S-OPT is %v and the LP %v", p, asJSON(t, rows), best(0, 0), lp.Benchmark)
		}
	}
	large := run(t, Options{}, "problem=rewards", "policies=greedy", `instance={benchmark="s-opt", family={name="complete", n=25}}`)
	if large.Rows[0].BenchmarkKind != "bound" || !strings.Contains(large.Facts[0][1], "a proven bound") {
		t.Error(asJSON(t, large))
	}
}

// One node is tried 1/p times. A match gives 1 − (1 − p)^(1/p), and a hidden budget 1 − 1/e.
func TestTheTwoViewsAgreeAsPVanishes(t *testing.T) {
	for _, p := range []float64{0.5, 0.005} {
		r := run(t, Options{}, "problem=rewards", "policies=balance,greedy", "replications=20000", fmt.Sprintf(`instance={probability=%v, count=%v, family={name="complete", n=1}}`, p, 1/p),
			`sweep.instance.outcomes=["matches", "budgets"]`)
		for view, want := range []float64{1 - math.Pow(1-p, 1/p), 1 - 1/math.E} {
			if e := r.tallies[view].Value(0); math.Abs(e.Value-want) > 4*e.StdErr || r.tallies[view].ValueGap(0, 1).Value != 0 {
				t.Errorf("p = %v, view %d: %v, want %v, and the same luck for both policies", p, view, e, want)
			}
		}
	}
	r := run(t, Options{}, "problem=rewards", "policies=balance,ranking", "replications=2000", `instance={probability=0.005, count=200, family={name="upper-triangular", n=8}}`,
		`sweep.instance.outcomes=["matches", "budgets"]`)
	for policy := range 2 {
		if a, b := r.tallies[0].Ratio(policy), r.tallies[1].Ratio(policy); math.Abs(a.Value-b.Value) > 4*(a.StdErr+b.StdErr) {
			t.Errorf("%v with matches, and %v with budgets", a, b)
		}
	}
}

// expected sums min(acceptances, capacity) over every outcome.
func expected(given []float64, capacity int) float64 {
	if len(given) == 0 || capacity == 0 {
		return 0
	}
	return given[0]*(1+expected(given[1:], capacity-1)) + (1-given[0])*expected(given[1:], capacity)
}

func TestFailureAwareAgainstBruteForce(t *testing.T) {
	r, dir := rand.New(rand.NewPCG(2, 2)), t.TempDir()
	for trial := range 300 {
		capacity, picks := []int{r.IntN(3), 1 + r.IntN(2), 1}, 1+r.IntN(4)
		p, edges := chances(t, r, dir, 1+r.IntN(3), 3, trial%2 == 0, capacity)
		p = append(p, p...) // each type comes twice
		var best func(k int, given [3][]float64) float64
		best = func(k int, given [3][]float64) (value float64) {
			if k == len(p) {
				return expected(given[0], capacity[0]) + expected(given[1], capacity[1]) + expected(given[2], capacity[2])
			}
			for _, nodes := range [][][]int{{{0}, {1}, {2}}, {{0, 1}, {0, 2}, {1, 2}}, {{0, 1, 2}}}[min(picks, 3)-1] {
				next := given
				for _, v := range nodes {
					next[v] = append(slices.Clip(next[v]), p[k][v])
				}
				value = max(value, best(k+1, next))
			}
			return value
		}
		settings := []string{"problem=failure-aware", "policies=greedy,ranking", "replications=1", edges, "instance.count=2", fmt.Sprint("instance.picks=", picks)}
		runs, events := traced(t, settings...)
		for i, run := range runs {
			var given [3][]float64
			for _, e := range events[i] {
				if e.Kind == "assign" {
					given[e.Target[0]-'0'] = append(given[e.Target[0]-'0'], p[e.Type[0]-'0'][e.Target[0]-'0'])
				}
			}
			if want := best(0, [3][]float64{}); !testkit.Close(run.Benchmark, want) || !testkit.Close(run.Value, best(len(p), given)) || run.Policy == "greedy" && run.Value < want/2-1e-9 {
				t.Fatalf("%v, capacities %v, %d picks: %s, but the optimum is %v", p, capacity, picks, asJSON(t, run), want)
			}
		}
	}
}

func TestTheExpectationAgainstDrawnOutcomes(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	capacity := []int{1, 2, 5, 40, 3, 3}
	p, edges := chances(t, r, t.TempDir(), 60, 6, false, capacity)
	runs, events := traced(t, "problem=failure-aware", "policies=greedy", edges, "instance.picks=2")
	const n = 20000
	var sum, squares float64
	for range n {
		accepted, value := make([]int, 6), 0.0
		for _, e := range events[0] {
			if e.Kind != "assign" {
				continue
			}
			if v := e.Target[0] - '0'; r.Float64() < p[*e.Request][v] && accepted[v] < capacity[v] {
				accepted[v], value = accepted[v]+1, value+1
			}
		}
		sum, squares = sum+value, squares+value*value
	}
	if mean := sum / n; math.Abs(mean-runs[0].Value) > 4*math.Sqrt((squares/n-mean*mean)/n) || runs[0].Benchmark < runs[0].Value {
		t.Errorf("drawn outcomes give %v: %s", mean, asJSON(t, runs))
	}
}

// dualRanking checks Lemma 1. Before each run it asks Ranking for its order, by offering it the
// request that wants every node. Then it lets the nodes take turns in that order.
type dualRanking struct {
	ranking.FailureAware
	order      []int
	neighbours [][]int
	given      []int
}

func (d *dualRanking) Choose(m *failureaware.Market, r failureaware.Request, chosen []int) []int {
	chosen = d.FailureAware.Choose(m, r, chosen)
	if r.Type < m.Nodes() { // the first requests want every node, so they are given them in order
		d.order = append(d.order, chosen...)
	}
	var own []int
	for _, v := range r.Neighbours() {
		own = append(own, v)
	}
	d.neighbours, d.given = append(d.neighbours, own), append(d.given, append(chosen, -1)[0])
	return chosen
}

func TestRankingEqualsItsDualForm(t *testing.T) {
	r, dir := rand.New(rand.NewPCG(4, 4)), t.TempDir()
	for trial := range 200 {
		lines := []any{"type,node"}
		for k := range 25 {
			for v := range 5 {
				if k < 5 || r.IntN(3) == 0 {
					lines = append(lines, fmt.Sprintf("%d,%d", k, v))
				}
			}
		}
		d := &dualRanking{}
		if err := withPolicy(d, "problem=failure-aware", "policies=ranking", "replications=1", fmt.Sprint("seed=", trial),
			"instance.edges="+write(t, dir, "e", lines...), "instance.probability=0.5", fmt.Sprint("instance.capacity=", 1+trial%3)); err != nil {
			t.Fatal(err)
		}
		dual := slices.Repeat([]int{-1}, len(d.given))
		for range d.given {
			for _, v := range d.order {
				for k := range dual {
					if dual[k] < 0 && slices.Contains(d.neighbours[k], v) {
						dual[k] = v
						break
					}
				}
			}
		}
		if !slices.Equal(dual, d.given) {
			t.Fatalf("Ranking gives %v, and its dual form %v", d.given, dual)
		}
	}
}

type twice struct{ greedy.FailureAware }

func (*twice) Choose(*failureaware.Market, failureaware.Request, []int) []int { return []int{0, 0} }

func TestBadUncertainInput(t *testing.T) {
	for _, problem := range []string{"rewards", "failure-aware"} {
		for _, p := range []string{"30", "-0.1", "120%"} {
			refused(t, `x:2: column "probability": must be a probability from 0 to 1 (a percentage needs its % sign)`,
				"problem="+problem, "policies=greedy", "instance.edges="+testkit.File(t, "x", "type,node,probability\na,b,"+p))
		}
		steady(t, "problem="+problem, "policies=greedy,ranking", "instance.family=zipf", "arrivals.process=permutation")
	}
	refused(t, "needs the exact number", "problem=failure-aware", "policies=random", "instance.family=complete", "arrivals.process=poisson")
	for picks, want := range map[string]string{"1": "but picks is 1", "2": "chosen twice"} {
		if err := withPolicy(&twice{}, "problem=failure-aware", "policies=greedy", "instance.family=complete", "instance.picks="+picks); err == nil || !strings.Contains(err.Error(), want) {
			t.Error(err)
		}
	}
}
