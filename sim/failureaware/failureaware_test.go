package failureaware_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/internal/testkit/trials"
	"github.com/hindsight/hindsight/policies/greedy"
	"github.com/hindsight/hindsight/sim/failureaware"
	"github.com/hindsight/hindsight/sim/online/onlinetest"
)

// randomTable draws a probability for each request and node, and gives the setting for a table of them.
func randomTable(t *testing.T, r *rand.Rand, requests, nodes int, equal bool, capacity []int) (p [][]float64, setting string) {
	lines := []string{"type,node,probability,capacity"}
	common := []float64{1, 0.5, 0.3, 1.0 / 3}[r.IntN(4)]
	for k := range requests {
		p = append(p, make([]float64, nodes))
		for v := range nodes {
			p[k][v] = common
			if !equal {
				p[k][v] = min(1, 1.2*r.Float64())
			}
			p[k][v] *= float64(min(1, r.IntN(3)))
			lines = append(lines, fmt.Sprintf("%d,%d,%v,%d", k, v, p[k][v], capacity[v]))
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

// expected sums min(acceptances, capacity) over every outcome.
func expected(given []float64, capacity int) float64 {
	if len(given) == 0 || capacity == 0 {
		return 0
	}
	return given[0]*(1+expected(given[1:], capacity-1)) + (1-given[0])*expected(given[1:], capacity)
}

func TestFailureAwareAgainstBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for trial := range 300 {
		capacity, picks := []int{r.IntN(3), 1 + r.IntN(2), 1}, 1+r.IntN(4)
		p, edges := randomTable(t, r, 1+r.IntN(3), 3, trial%2 == 0, capacity)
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
		settings := []string{"problem=failure-aware", "policies=greedy,ranking", edges, "instance.count=2", fmt.Sprint("instance.picks=", picks)}
		for _, run := range traced(t, settings...) {
			checkAssignment(t, run.Events, picks, run.Value)
			checkAssignment(t, run.Hindsight, picks, run.Benchmark)
			var given [3][]float64
			for _, e := range run.Events {
				if e.Kind == "assign" {
					given[e.Target[0]-'0'] = append(given[e.Target[0]-'0'], p[e.Type[0]-'0'][e.Target[0]-'0'])
				}
			}
			if want := best(0, [3][]float64{}); !testkit.Close(run.Benchmark, want) || !testkit.Close(run.Value, best(len(p), given)) || run.Policy == "greedy" && run.Value < want/2-1e-9 {
				t.Fatalf("%v, capacities %v, %d picks: %+v, but the optimum is %v", p, capacity, picks, run.Run, want)
			}
		}
	}
}

func TestTheExpectationAgainstDrawnOutcomes(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	capacity := []int{1, 2, 5, 40, 3, 3}
	p, edges := randomTable(t, r, 60, 6, false, capacity)
	runs := traced(t, "problem=failure-aware", "policies=greedy", edges, "instance.picks=2")
	const n = 20000
	var sum, squares float64
	for range n {
		accepted, value := make([]int, 6), 0.0
		for _, e := range runs[0].Events {
			if e.Kind != "assign" {
				continue
			}
			if v := e.Target[0] - '0'; r.Float64() < p[e.Request][v] && accepted[v] < capacity[v] {
				accepted[v]++
				value++
			}
		}
		sum += value
		squares += value * value
	}
	if mean := sum / n; math.Abs(mean-runs[0].Value) > 4*math.Sqrt((squares/n-mean*mean)/n) || runs[0].Benchmark < runs[0].Value {
		t.Errorf("drawn outcomes give %v: %+v", mean, runs[0].Run)
	}
}

type twice struct{ greedy.FailureAware }

func (*twice) Choose(*failureaware.Market, failureaware.Request, []int) []int { return []int{0, 0} }

func TestIllegalChoices(t *testing.T) {
	for picks, want := range map[string]string{"1": "but picks is 1", "2": "chosen twice"} {
		s, err := trials.Load(&twice{}, "problem=failure-aware", "policies=own", "instance.family=complete", "instance.picks="+picks)
		if err != nil {
			t.Fatal(err)
		}
		if _, err := s.Trace(0); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestRandomNeedsTheNumberOfRequests(t *testing.T) {
	trials.Refused(t, "needs the exact number", "problem=failure-aware", "policies=random", "instance.family=complete", "arrivals.process=poisson")
}

func TestTheContract(t *testing.T) {
	const triangle = `instance.family={name="upper-triangular", n=6}`
	const unequal = `instance.family={name="upper-triangular", n=6, max_probability=0.9}`
	onlinetest.Check(t, failureaware.Definition, nil, triangle, "instance.count=2", "arrivals.process=permutation")
	onlinetest.Check(t, failureaware.Definition, nil, unequal, "instance.picks=2", "instance.capacity=2", "arrivals.process=iid")
	onlinetest.Check(t, failureaware.Definition, nil, unequal, "benchmark=lp", "arrivals.process=poisson")
	onlinetest.Check(t, failureaware.Definition, nil, "arrivals.adversary=same-node")
}

func TestBadProbabilities(t *testing.T) {
	for _, p := range []string{"30", "-0.1", "120%"} {
		trials.Refused(t, `x:2: column "probability": must be a probability from 0 to 1 (a percentage needs its % sign)`,
			"problem=failure-aware", "policies=greedy", "instance.edges="+testkit.File(t, "x", "type,node,probability\na,b,"+p))
	}
}

func TestARunDoesNotAllocate(t *testing.T) {
	trials.Open(t, "problem=failure-aware", "policies=greedy,ranking", "instance.family=zipf", "arrivals.process=permutation").DoesNotAllocate(t)
}
