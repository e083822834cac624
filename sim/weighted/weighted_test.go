package weighted_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/internal/testkit/scenarios"
	"github.com/hindsight/hindsight/internal/testkit/trials"
	"github.com/hindsight/hindsight/sim/online/onlinetest"
	"github.com/hindsight/hindsight/sim/weighted"
)

const everyPolicy = "policies=greedy,exponential,secretary,suggested,haeupler,fixed-prices:samples=50,marginal-prices"

func TestKeepsTheContract(t *testing.T) {
	for _, family := range weighted.Definition.Families {
		onlinetest.Check(t, weighted.Definition, nil, everyPolicy, "arrivals.process=iid", "instance.family.name="+family.Name, "instance.family.n=12")
	}
	const family = "instance.family={name='erdos-renyi', n=12, p=0.3, values='exponential', redraw=true}"
	profile := scenarios.Lines(t, "profile.csv", "period,type,probability", "0,1,0.5", "0,2,0.5", "1,1,0.5", "1,2,0.5", "2,3,1")
	log := scenarios.Lines(t, "log.csv", "time,type", "0,1", "1,1", "1,2", "3,stranger", "4,5")
	for _, settings := range [][]string{
		{"arrivals.process=poisson", "instance.disposal=true", "instance.capacity=2", "arrivals.count=36"},
		{"arrivals.process=permutation", "instance.rate=1"},
		{"arrivals.process=iid", "arrivals.noise=0.7"},
		{"arrivals.process=poisson", "arrivals.noise=1"},
		{"arrivals.profile=" + profile},
		{"arrivals.file=" + log, "arrivals.history=" + log, "instance.disposal=true"},
		{"instance.rate=1", `arrivals.groups.default={distribution="beta", alpha=1, beta=3}`},
	} {
		onlinetest.Check(t, weighted.Definition, nil, append(settings, everyPolicy, family)...)
	}
}

// always gives every request to one node.
type always int

func (always) Prepare(*weighted.Market) error                 { return nil }
func (always) Reset(*weighted.Market)                         {}
func (p always) Match(*weighted.Market, weighted.Request) int { return int(p) }

func TestIllegalDecisionsEndTheRun(t *testing.T) {
	edges := "instance.edges=" + scenarios.Lines(t, "edges.csv", "type,node,value,capacity", "a,x,1,1", "b,x,2,", "b,y,1,1", "a,z,1,0")
	for want, node := range map[string]always{`node "x" is full`: 0, `node "y" is not a neighbour`: 1, "there is no node number 3": 3} {
		scenarios.Stopped(t, want, node, "problem=weighted-matching", edges)
	}
	scenarios.Stopped(t, `node "z" is full`, always(2), "problem=weighted-matching", edges, "instance.disposal=true")
}

func TestWithDisposalANodeIsPaidForItsBest(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for capacity := 1; capacity < 12; capacity++ {
		lines, values := []any{"type,node,value"}, []float64(nil)
		for typ := range 30 {
			values = append(values, float64(r.IntN(20)))
			lines = append(lines, fmt.Sprintf("%d,x,%v", typ, values[typ]))
		}
		study, err := trials.Load(always(0), "problem=weighted-matching", "policies=own", "instance.disposal=true",
			fmt.Sprint("instance.capacity=", capacity), "instance.edges="+scenarios.Lines(t, "edges.csv", lines...))
		if err != nil {
			t.Fatal(err)
		}
		runs, err := study.Trace(0)
		if err != nil {
			t.Fatal(err)
		}
		gained, kept := 0.0, 0.0
		for _, e := range runs[0].Events {
			gained += e.Value
			kept += map[string]float64{"assign": 1, "dispose": -1}[string(e.Kind)] * values[e.Request]
		}
		slices.Sort(values)
		best := 0.0
		for _, v := range values[30-capacity:] {
			best += v
		}
		if run := runs[0]; run.Value != best || run.Benchmark != best || gained != best || kept != best {
			t.Errorf("capacity %d: got %v of %v, with the gains %v and %v kept; want %v", capacity, run.Value, run.Benchmark, gained, kept, best)
		}
	}
}

func TestAnEdgeListsThirdColumnIsItsValue(t *testing.T) {
	edges := "instance.edges=" + testkit.File(t, "graph.txt", "1 1 2.5\n1 2 4\n2 2 3\n")
	if run := scenarios.Traced(t, 1, "problem=weighted-matching", "policies=greedy", edges)[0]; run.Value != 4 || run.Benchmark != 5.5 {
		t.Errorf("got %v of %v", run.Value, run.Benchmark)
	}
	if notes := trials.Open(t, "problem=matching", "policies=greedy", edges).Notes; !strings.Contains(strings.Join(notes, " "), "weighted-matching") {
		t.Errorf("matching says %q", notes)
	}
}

func TestARunAllocatesNothing(t *testing.T) {
	trials.Open(t, "problem=weighted-matching", everyPolicy, "instance.family=zipf", "instance.disposal=true", "arrivals.process=iid").DoesNotAllocate(t)
}
