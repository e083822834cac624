package allocation_test

import (
	"math"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/experiments"
	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/internal/testkit/scenarios"
	"github.com/hindsight/hindsight/internal/testkit/trials"
	"github.com/hindsight/hindsight/policies/greedy"
	"github.com/hindsight/hindsight/sim/allocation"
	"github.com/hindsight/hindsight/sim/online"
	"github.com/hindsight/hindsight/sim/online/onlinetest"
)

// publishedAirlines has the figures of Topaloglu's problems.
var publishedAirlines = map[string]struct{ lp, hindsight, margin, bidPrice float64 }{
	"rm_200_4_1.0_4.0": {21531, 20904, 19, 19367}, "rm_200_4_1.6_8.0": {30570, 30494, 40, 23573}, "rm_600_4_1.6_8.0": {46001, 45928, 66, 37019},
}

func airlineRow(t *testing.T, name string, settings ...string) experiments.Row {
	return scenarios.Run(t, append(settings, "problem=allocation", "instance.options="+testkit.Shared(t, "data/airline/"+name+".txt"))...).Rows[0]
}

func TestPublishedAirlineFigures(t *testing.T) {
	for name, want := range publishedAirlines {
		row := airlineRow(t, name, "policies=bid-price", "replications=2000")
		if math.Round(row.Figures[1].Value.(float64)) != want.lp || math.Abs(row.Value/want.bidPrice-1) > 0.025 {
			t.Errorf("%s: %s", name, scenarios.JSON(t, row))
		}
	}
}

// The other two problems are behind the integration tag.
func TestPublishedHindsightLP(t *testing.T) {
	if testing.Short() {
		t.Skip("it solves 50,000 LPs")
	}
	checkHindsightLP(t, "rm_200_4_1.0_4.0")
}

func checkHindsightLP(t *testing.T, name string) {
	want := publishedAirlines[name]
	// With so many runs, our own standard error is a quarter of the margin or less.
	if got := airlineRow(t, name, "policies=first-come", "replications=50000").Benchmark; math.Abs(got-want.hindsight) > want.margin {
		t.Errorf("%s: the mean hindsight LP is %v", name, got)
	}
}

func TestAllocationFromItsTrace(t *testing.T) {
	options := map[string][][3]float64{"a": {{5, 1, 0}, {4, 0.5, 0.5}}, "b": {{2, 0, 1}}, "c": {{9, 1, 2}, {0.1, 0.1, 0}}}
	runs := scenarios.Traced(t, 30, "problem=allocation", "arrivals.process=poisson", "arrivals.count=300",
		"policies=ola:epsilon=0.1,dpa:epsilon=0.1,dpad,ola-heterogeneous,fia,first-come,bid-price,dual-descent",
		"instance.options="+scenarios.Lines(t, "o", "type,value,Seats,bags,note", "a,5,1,,x", "b,2,0,1,y", "a,4,0.5,0.5,3", "c,9,1,2,", "c,0.1,0.1,0,"),
		"instance.resources="+scenarios.Lines(t, "r", "resource,capacity,cost", "seats,40,", "bags,30,0.5", "seats,20,3", "bags,inf,2.5"))
	// legalNet gives what some events earn after costs, if they sell no more seats than there are.
	legalNet := func(events []online.Event) float64 {
		var revenue, seats, bags float64
		for _, e := range events {
			if e.Kind == "assign" {
				o := options[e.Type][e.Target[0]-'0']
				revenue += o[0]
				seats += o[1]
				bags += o[2]
			}
		}
		if seats > 60+1e-12 {
			t.Fatalf("%v seats are sold", seats)
		}
		return revenue - 3*max(0, seats-40) - 0.5*bags - 2*max(0, bags-30)
	}
	for _, run := range runs {
		if net := legalNet(run.Hindsight); !testkit.Close(net, run.Feasible) {
			t.Fatalf("%+v: the solution in hindsight earns %v", run.Run, net)
		}
		repriced, lastPrice := 0, -1.0
		for _, e := range run.Events {
			switch e.Kind {
			case "assign":
				if lastPrice < 0 && run.Policy != "first-come" && run.Policy != "dual-descent" {
					t.Fatalf("%s sells before it has prices", run.Policy)
				}
			case "reprice":
				repriced, lastPrice = repriced+1, e.Columns[0]
				if want := []float64{0.1, 0.2, 0.4, 0.8}; strings.HasSuffix(run.Policy, "=0.1") && !testkit.Close(e.Time, want[(repriced-1)/2]) {
					t.Fatalf("%s reprices at %v", run.Policy, e.Time)
				}
			}
		}
		net := legalNet(run.Events)
		if !testkit.Close(net, run.Value) || run.Value > run.Benchmark+1e-9 || run.Value <= 0 || run.Policy == "dpa:epsilon=0.1" && repriced != 8 {
			t.Fatalf("%+v: %v net, %d prices", run.Run, net, repriced)
		}
	}
}

func TestHindsightLPWithTiersByHand(t *testing.T) {
	// Each customer takes 2. The first is free, the second pays 0 + 1, the third 1 + 3, and the fourth would pay 6.
	row := scenarios.Run(t, "problem=allocation", "policies=first-come", "benchmark=lp", "instance.options="+scenarios.Lines(t, "o", "type,value,r,count", "a,5,2,9"),
		"instance.resources="+scenarios.Lines(t, "r", "resource,capacity,cost", "r,3,0", "r,2,1", "r,inf,3")).Rows[0]
	if row.Value != 10 || !testkit.Close(row.Benchmark, 10.5) {
		t.Error(scenarios.JSON(t, row))
	}
}

func TestBadAllocationInput(t *testing.T) {
	base := []string{"problem=allocation", "policies=ola", "arrivals.process=permutation",
		"instance.options=" + scenarios.Lines(t, "o", "type,value,seats,group", "a,1,1,early", "b,1,1,late"), "instance.resources=" + scenarios.Lines(t, "r", "resource,capacity", "seats,5")}
	early := `arrivals.groups.early={distribution="uniform", to=0.5}`
	for want, settings := range map[string][]string{
		`typo:2: column "saets": unknown resource "saets": did you mean "seats"?`: {"instance.options=" + scenarios.Lines(t, "typo", "type,value,saets", "a,1,1")},
		`falls:3: column "cost": the cost of "seats" falls from 2 to 1`:           {"instance.resources=" + scenarios.Lines(t, "falls", "resource,capacity,cost", "seats,5,2", "seats,5,1")},
		`"late", which has no time distribution`:                                  {"arrivals.process=heterogeneous", early},
		`type "b" cannot have arrived by then`:                                    {"arrivals.process=heterogeneous", "policies=ola-heterogeneous", early, `arrivals.groups.late={distribution="uniform", from=0.5}`},
		"epsilon: must be a number between 0 and 1":                               {"policies=dpa:epsilon=1"},
		"it needs the distribution of arrival times":                              {"arrivals.process=adversarial"},
	} {
		trials.Refused(t, want, append(base, settings...)...)
	}
	trials.Refused(t, "air:6: the file ends where period 1 should be", "problem=allocation", "policies=first-come",
		"instance.options="+scenarios.Lines(t, "air", 2, 1, "0 1 5", 1, "0 1 0 10", "0 [ 0 1 0 ] 0.5"))
}

type oversell struct{ greedy.FirstCome }

func (*oversell) Choose(*allocation.Market, allocation.Request) int { return 0 }

func TestOversellingIsStopped(t *testing.T) {
	scenarios.Stopped(t, "more than is left", &oversell{}, "problem=allocation", "instance.family=packing")
	trials.Open(t, "problem=allocation", "policies=first-come,dual-descent,ola,dpa,dpad", "instance.family=packing", "arrivals.process=permutation").DoesNotAllocate(t)
}

func TestTheContract(t *testing.T) {
	for _, settings := range [][]string{
		{`instance.family={name="packing", n=12, resources=2, options=2}`, "arrivals.process=permutation"},
		{`instance.family={name="packing", n=200, resources=3, extra_cost=0.3}`, "arrivals.process=iid"},
		{`instance.family={name="airline", seats=20}`, "arrivals.process=heterogeneous", "benchmark=lp"},
	} {
		onlinetest.Check(t, allocation.Definition, nil, settings...)
	}
}
