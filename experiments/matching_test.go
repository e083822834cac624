package experiments

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/policies/greedy"
	"github.com/hindsight/hindsight/sim/matching"
)

func TestMatchingOptimumAgainstBruteForce(t *testing.T) {
	dir := t.TempDir()
	testkit.Property(t, "1000", func(t *rapid.T) {
		n := rapid.IntRange(1, 4).Draw(t, "nodes")
		weights := rapid.SliceOfN(rapid.SampledFrom([]float64{1, 1, 1, 0, 0.3, 7}), n, n).Draw(t, "weights")
		spare := rapid.SliceOfN(rapid.IntRange(0, 3), n, n).Draw(t, "capacities")
		masks := rapid.SliceOfN(rapid.IntRange(1, 1<<n-1), 1, 4).Draw(t, "types")
		order := rapid.SliceOfN(rapid.IntRange(0, len(masks)-1), 1, 7).Draw(t, "arrivals")
		nodes, edges, log := []any{"node,weight,capacity"}, []any{"type,node"}, []any{}
		for v := range n {
			nodes = append(nodes, fmt.Sprintf("%d,%v,%d", v, weights[v], spare[v]))
			for kind, mask := range masks {
				if mask>>v&1 == 1 {
					edges = append(edges, fmt.Sprintf("%d,%d", kind, v))
				}
			}
		}
		for _, kind := range order {
			log = append(log, kind)
		}
		var best func(k int) float64
		best = func(k int) float64 {
			if k == len(order) {
				return 0
			}
			value := best(k + 1)
			for v := range n {
				if masks[order[k]]>>v&1 == 1 && spare[v] > 0 {
					spare[v]--
					value = max(value, weights[v]+best(k+1))
					spare[v]++
				}
			}
			return value
		}
		for _, row := range run(t, Options{Workers: 1}, "problem=matching", "policies=greedy,balance,min-degree,random", "replications=1",
			"instance.edges="+write(t, dir, "e", edges...), "instance.nodes="+write(t, dir, "n", nodes...), "arrivals.file="+write(t, dir, "a", log...)).Rows {
			if !testkit.Close(row.Benchmark, best(0)) || row.Value > row.Benchmark+1e-9 || row.Guarantee != nil && row.Value < *row.Guarantee*row.Benchmark-1e-9 {
				t.Fatalf("%+v, but the optimum is %v", row, best(0))
			}
		}
	})
}

func TestSharedGraphsGiveTheirMaximumMatchings(t *testing.T) {
	for _, c := range []struct {
		file, setting string
		want          float64
	}{
		{"socfb-Caltech36.txt", "seed=1", 659}, {"socfb-Caltech36.txt", "instance.mirror=true", 767},
		{"socfb-Caltech36.mtx", "seed=1", 767}, {"socfb-Caltech36.mtx", "instance.mirror=false", 659},
		{"bio-CE-GN.txt", "seed=1", 1530}, {"econ-beause.txt", "seed=1", 459}, {"out.moreno_crime_crime", "seed=1", 451},
		{"lp_afiro.mtx", "seed=1", 27}, {"Wiki-Vote.txt", "seed=1", 2379},
	} {
		if got := run(t, Options{}, "problem=matching", "policies=greedy", c.setting, "instance.edges="+testkit.Shared(t, "data/graphs/"+c.file)).Rows[0].Benchmark; got != c.want {
			t.Errorf("%s with %s: %v, want %v", c.file, c.setting, got, c.want)
		}
	}
}

// With weights 1 and 2, Algorithm 17 takes the lighter node with the probability that
// 1 − e^(x−1) > 2(1 − e^(y−1)), which is an integral over x of −ln(1 − (1 − e^(x−1))/2).
func TestWeightedRankingAgainstItsIntegral(t *testing.T) {
	lighter := 0.0
	for i := range 1000 {
		lighter -= math.Log(1-(1-math.Exp((float64(i)+0.5)/1000-1))/2) / 1000
	}
	r := run(t, Options{}, "problem=matching", "policies=ranking", "replications=40000", "instance.edges="+write(t, t.TempDir(), "e", "type,node,weight", "a,x,1", "a,y,2"))
	if e := r.tallies[0].Value(0); math.Abs(e.Value-(2-lighter)) > 4*e.StdErr {
		t.Errorf("%v, want %v", e, 2-lighter)
	}
}

func TestOrderOfNodesBreaksTies(t *testing.T) {
	dir := t.TempDir()
	for want, settings := range map[string][]string{
		"9":  {"instance.edges=" + write(t, dir, "numbers", "1 10", "1 9")},
		"z":  {"instance.edges=" + write(t, dir, "names", "type,node", "1,z", "1,9")},
		"10": {"instance.edges=" + write(t, dir, "numbers", "1 10", "1 9"), "instance.nodes=" + write(t, dir, "nodes", "node", "10")},
	} {
		_, events := traced(t, append(settings, "problem=matching", "policies=greedy,balance,min-degree")...)
		for _, run := range events {
			if run[1].Target != want {
				t.Errorf("%s took %q, want %q", run[1].Policy, run[1].Target, want)
			}
		}
	}
}

func TestFamiliesHaveTheirEdges(t *testing.T) {
	for family, want := range map[string][2]float64{ // mean and standard deviation
		`"upper-triangular", n=10`: {55, 0}, `"complete", n=3, nodes=7`: {21, 0}, `"four-cycles", n=10`: {20, 0},
		`"left-regular", n=50, degree=50`: {2500, 0}, `"erdos-renyi", n=1000, p=0.1`: {1e5, 300},
		`"erdos-renyi", n=5, p=1`: {25, 0}, `"zipf", n=20000, exponent=0.3, degree=5`: {1e5, 317},
	} {
		var types, nodes, edges float64
		fact := run(t, Options{}, "problem=matching", "policies=greedy", "instance.family={name="+family+"}").Facts[0][0]
		if _, err := fmt.Sscanf(fact, "%f types, %f nodes, %f edges", &types, &nodes, &edges); err != nil || math.Abs(edges-want[0]) > 4*want[1] {
			t.Errorf("%s: %s", family, fact)
		}
	}
}

func TestAdversaryStoresEachPolicysSequence(t *testing.T) {
	dir := t.TempDir()
	r := run(t, Options{Out: dir}, "problem=matching", "policies=greedy,ranking", "replications=30", "arrivals.adversary=retire-least-loaded")
	type made struct {
		Policy     string `parquet:"policy"`
		Definition string `parquet:"definition,optional"`
	}
	rows := readTable[made](t, dir, "sequences")
	second := made{"ranking", `{"nodes":["1"]}`}
	if len(rows) != 120 || !slices.Contains(rows, second) || slices.Contains(rows, made{"greedy", second.Definition}) {
		t.Errorf("%v", rows)
	}
	if r.Rows[1].Guarantee != nil || *r.Rows[1].Ratio != 0.5 || *r.Rows[0].Guarantee != 0.5 {
		t.Errorf("%s", asJSON(t, r.Rows))
	}
}

type cheat struct {
	greedy.Matching
	answer func(matching.Request) int
}

func (c cheat) Match(_ *matching.Market, r matching.Request) int { return c.answer(r) }

func TestACheatIsStopped(t *testing.T) {
	for want, answer := range map[string]func(matching.Request) int{
		`request 1 (type "1"): illegal decision: node "0" is full`:            func(matching.Request) int { return 0 },
		`request 1 (type "1"): illegal decision: node "2" is not a neighbour`: func(matching.Request) int { return 2 },
		`request 0 (type "0"): illegal decision: there is no node number -2`:  func(matching.Request) int { return -2 },
		`it panicked at `: func(r matching.Request) int { return r.Neighbour(r.Degree()) },
	} {
		err := withPolicy(&cheat{answer: answer}, "problem=matching", "policies=greedy", `instance.family={name="upper-triangular", n=3}`)
		if err == nil || !strings.HasPrefix(err.Error(), `policy "greedy", replication 0: `+want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestMatchingDoesNotAllocate(t *testing.T) {
	steady(t, "problem=matching", "policies=greedy,random,ranking,balance,min-degree", "instance.family=zipf", "arrivals.process=iid")
}
