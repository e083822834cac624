package matching_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/internal/testkit/trials"
	"github.com/hindsight/hindsight/policies/greedy"
	"github.com/hindsight/hindsight/sim/matching"
	"github.com/hindsight/hindsight/sim/online/onlinetest"
)

// file writes lines into a new file, and gives its path.
func file(t *testing.T, lines ...string) string {
	return testkit.File(t, "table", strings.Join(lines, "\n")+"\n")
}

// firstRuns traces the first replication of a scenario.
func firstRuns(t *testing.T, settings ...string) []trials.Run {
	t.Helper()
	runs, err := trials.Open(t, append(settings, "problem=matching")...).Trace(0)
	if err != nil {
		t.Fatal(err)
	}
	return runs
}

func TestMatchingKeepsTheContract(t *testing.T) {
	const few = "policies=greedy,random,ranking,balance,balance-swor,balance-ocs,min-degree"
	for name, settings := range map[string][]string{
		"iid":           {`instance.family={name="erdos-renyi", n=12, degree=3}`, "arrivals.process=iid"},
		"weights":       {`instance={capacity=2, count=3, family={name="zipf", n=12, degree=3, weighted=true}}`, "arrivals.process=permutation"},
		"unknown types": {few, "instance.edges=" + file(t, "type,node", "a,x", "a,y", "b,x"), "arrivals.file=" + file(t, "a", "new", "b", "a")},
		"adversary":     {few, "arrivals.adversary=retire-least-loaded", "arrivals.capacity=2"},
	} {
		t.Run(name, func(t *testing.T) { onlinetest.Check(t, matching.Definition, nil, settings...) })
	}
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
		study := trials.Open(t, "problem=matching", "policies=greedy", c.setting, "instance.edges="+testkit.Shared(t, "data/graphs/"+c.file))
		if got := study.Tally(t, 1).Summaries()[0].Benchmark; got != c.want {
			t.Errorf("%s with %s: %v, want %v", c.file, c.setting, got, c.want)
		}
	}
}

func TestOrderOfNodesBreaksTies(t *testing.T) {
	for want, settings := range map[string][]string{
		"9":  {"instance.edges=" + file(t, "1 10", "1 9")},
		"z":  {"instance.edges=" + file(t, "type,node", "1,z", "1,9")},
		"10": {"instance.edges=" + file(t, "1 10", "1 9"), "instance.nodes=" + file(t, "node", "10")},
	} {
		for _, run := range firstRuns(t, append(settings, "policies=greedy,balance,min-degree")...) {
			if run.Events[1].Target != want {
				t.Errorf("%s took %q, want %q", run.Policy, run.Events[1].Target, want)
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
		fact := trials.Open(t, "problem=matching", "policies=greedy", "instance.family={name="+family+"}").Traits.Facts[0]
		if _, err := fmt.Sscanf(fact, "%f types, %f nodes, %f edges", &types, &nodes, &edges); err != nil || math.Abs(edges-want[0]) > 4*want[1] {
			t.Errorf("%s: %s", family, fact)
		}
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
		study, err := trials.Load(&cheat{answer: answer}, "problem=matching", "policies=own", `instance.family={name="upper-triangular", n=3}`)
		if err != nil {
			t.Fatal(err)
		}
		_, err = study.Trace(0)
		if err == nil || !strings.HasPrefix(err.Error(), `policy "own", replication 0: `+want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestMatchingDoesNotAllocate(t *testing.T) {
	trials.Open(t, "problem=matching", "policies=greedy,random,ranking,balance,min-degree", "instance.family=zipf", "arrivals.process=iid").DoesNotAllocate(t)
}
