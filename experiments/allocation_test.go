package experiments

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/policies/greedy"
	"github.com/hindsight/hindsight/sim/allocation"
)

func TestPublishedAirlineFigures(t *testing.T) {
	for name, want := range map[string]struct{ lp, hindsight, margin, bidPrice float64 }{
		"rm_200_4_1.0_4.0": {21531, 20904, 19, 19367}, "rm_200_4_1.6_8.0": {30570, 30494, 40, 23573}, "rm_600_4_1.6_8.0": {46001, 45928, 66, 37019},
	} {
		base := []string{"problem=allocation", "instance.options=" + testkit.Shared(t, "data/airline/"+name+".txt")}
		row := run(t, Options{}, append(base, "policies=bid-price", "replications=2000")...).Rows[0]
		if math.Round(row.Figures[1].Value.(float64)) != want.lp || math.Abs(row.Value/want.bidPrice-1) > 0.025 {
			t.Errorf("%s: %s", name, asJSON(t, row))
		}
		if testing.Short() {
			continue
		}
		// With so many runs, our own standard error is a quarter of the margin or less.
		if got := run(t, Options{}, append(base, "policies=first-come", "replications=50000")...).Rows[0].Benchmark; math.Abs(got-want.hindsight) > want.margin {
			t.Errorf("%s: the mean hindsight LP is %v", name, got)
		}
	}
}

func TestAllocationFromItsTrace(t *testing.T) {
	dir := t.TempDir()
	options := map[string][][3]float64{"a": {{5, 1, 0}, {4, 0.5, 0.5}}, "b": {{2, 0, 1}}, "c": {{9, 1, 2}, {0.1, 0.1, 0}}}
	runs, events := traced(t, "problem=allocation", "replications=30", "arrivals.process=poisson", "arrivals.count=300",
		"policies=ola:epsilon=0.1,dpa:epsilon=0.1,dpad,ola-heterogeneous,fia,first-come,bid-price,dual-descent",
		"instance.options="+write(t, dir, "o", "type,value,Seats,bags,note", "a,5,1,,x", "b,2,0,1,y", "a,4,0.5,0.5,3", "c,9,1,2,", "c,0.1,0.1,0,"),
		"instance.resources="+write(t, dir, "r", "resource,capacity,cost", "seats,40,", "bags,30,0.5", "seats,20,3", "bags,inf,2.5"))
	for i, run := range runs {
		var revenue, seats, bags float64
		repriced, lastPrice := 0, -1.0
		for _, e := range events[i] {
			switch e.Kind {
			case "assign":
				o := options[e.Type][e.Target[0]-'0']
				revenue, seats, bags = revenue+o[0], seats+o[1], bags+o[2]
				if lastPrice < 0 && run.Policy != "first-come" && run.Policy != "dual-descent" {
					t.Fatalf("%s sells before it has prices", run.Policy)
				}
			case "reprice":
				repriced, lastPrice = repriced+1, *e.Price
				if want := []float64{0.1, 0.2, 0.4, 0.8}; strings.HasSuffix(run.Policy, "=0.1") && !testkit.Close(e.Time, want[(repriced-1)/2]) {
					t.Fatalf("%s reprices at %v", run.Policy, e.Time)
				}
			}
		}
		net := revenue - 3*max(0, seats-40) - 0.5*bags - 2*max(0, bags-30)
		if seats > 60+1e-12 || !testkit.Close(net, run.Value) || run.Value > run.Benchmark+1e-9 || run.Value <= 0 || run.Policy == "dpa:epsilon=0.1" && repriced != 8 {
			t.Fatalf("%s: %v seats, %v net, %d prices", asJSON(t, run), seats, net, repriced)
		}
	}
}

func TestHindsightLPWithTiersByHand(t *testing.T) {
	dir := t.TempDir()
	// Each customer takes 2. The first is free, the second pays 0 + 1, the third 1 + 3, and the fourth would pay 6.
	row := run(t, Options{}, "problem=allocation", "policies=first-come", "benchmark=lp", "instance.options="+write(t, dir, "o", "type,value,r,count", "a,5,2,9"),
		"instance.resources="+write(t, dir, "r", "resource,capacity,cost", "r,3,0", "r,2,1", "r,inf,3")).Rows[0]
	if row.Value != 10 || !testkit.Close(row.Benchmark, 10.5) {
		t.Error(asJSON(t, row))
	}
}

func TestPricingGuaranteesKnowTheirConditions(t *testing.T) {
	r := run(t, Options{}, "problem=allocation", "policies=ola:epsilon=0.1,dpa:epsilon=0.05,fia:epsilon=0.1", "replications=2", "arrivals.process=permutation",
		"instance.options="+write(t, t.TempDir(), "o", "type,value,r,count", "a,1,1,100000", "b,2,1,50000"), "sweep.instance.capacity=[80000, 8000]")
	for i, want := range []float64{0.4, 0.25, 0.5} {
		if r.Rows[i].Guarantee == nil || !testkit.Close(*r.Rows[i].Guarantee, want) || *r.Rows[i].Ratio < 0.8 || r.Rows[3+i].Guarantee != nil {
			t.Error(asJSON(t, r.Rows))
		}
	}
	// 5·ln(150000/0.1)/0.001 is 71,105.
	if want := "needs capacities of 7.11e+04 times the largest amount, which is 8.89 times what there is"; !strings.Contains(r.Facts[1][1], want) {
		t.Error(r.Facts[1][1])
	}
}

func TestPricingOnBudgets(t *testing.T) {
	for _, settings := range [][]string{{"problem=adwords"}, {"problem=assignment", "instance.stock=400"}, {"problem=assignment", "instance.stock=400", "instance.fractional=true"}} {
		rows := run(t, Options{}, append(settings, "policies=greedy,ola,dpa,dpad", "replications=4", "arrivals.process=permutation", "instance.budget=500", "instance.count=1000",
			`instance.family={name="complete", n=6, nodes=5, max_bid=1}`)...).Rows
		for _, row := range rows[1:] {
			if *row.Ratio < 0.8 || *rows[2].Ratio < 0.93 || *row.Ratio > 1 {
				t.Errorf("%v: %s", settings, asJSON(t, row))
			}
		}
	}
}

func TestBadAllocationInput(t *testing.T) {
	dir := t.TempDir()
	base := []string{"problem=allocation", "policies=ola", "arrivals.process=permutation",
		"instance.options=" + write(t, dir, "o", "type,value,seats,group", "a,1,1,early", "b,1,1,late"), "instance.resources=" + write(t, dir, "r", "resource,capacity", "seats,5")}
	early := `arrivals.groups.early={distribution="uniform", to=0.5}`
	for want, settings := range map[string][]string{
		`typo:2: column "saets": unknown resource "saets": did you mean "seats"?`: {"instance.options=" + write(t, dir, "typo", "type,value,saets", "a,1,1")},
		`falls:3: column "cost": the cost of "seats" falls from 2 to 1`:           {"instance.resources=" + write(t, dir, "falls", "resource,capacity,cost", "seats,5,2", "seats,5,1")},
		`"late", which has no time distribution`:                                  {"arrivals.process=heterogeneous", early},
		`type "b" cannot have arrived by then`:                                    {"arrivals.process=heterogeneous", "policies=ola-heterogeneous", early, `arrivals.groups.late={distribution="uniform", from=0.5}`},
		"epsilon: must be a number between 0 and 1":                               {"policies=dpa:epsilon=1"},
		"it needs the distribution of arrival times":                              {"arrivals.process=adversarial"},
	} {
		refused(t, want, append(base, settings...)...)
	}
	refused(t, "air:6: the file ends where period 1 should be", "problem=allocation", "policies=first-come",
		"instance.options="+write(t, dir, "air", 2, 1, "0 1 5", 1, "0 1 0 10", "0 [ 0 1 0 ] 0.5"))
}

type oversell struct{ greedy.FirstCome }

func (*oversell) Choose(*allocation.Market, allocation.Request) int { return 0 }

func TestOversellingIsStopped(t *testing.T) {
	if err := withPolicy(&oversell{}, "problem=allocation", "policies=first-come", "instance.family=packing"); err == nil || !strings.Contains(err.Error(), "more than is left") {
		t.Error(err)
	}
	steady(t, "problem=allocation", "policies=first-come,dual-descent,ola,dpa,dpad", "instance.family=packing", "arrivals.process=permutation")
}

// A policy turns away all who come at the instant of its first learning. If that is half of
// them, it earns half, whatever ε is.
func TestNoPricingGuaranteeWhereCustomersShareAnInstant(t *testing.T) {
	dir := t.TempDir()
	for instants, proven := range map[int]bool{2: false, 1000: true} {
		log := []any{"type,time"}
		for k := range 1000 {
			log = append(log, fmt.Sprintf("a,%d", 1+k*instants/1000))
		}
		r := run(t, Options{}, "problem=allocation", "replications=2", "arrivals.process=permutation", "arrivals.file="+write(t, dir, "log", log...),
			"policies=ola:epsilon=0.0405,dpa:epsilon=0.0205,dpad:epsilon=0.02:history=50000,ola-heterogeneous:epsilon=0.04,fia:epsilon=0.04",
			"instance.options="+write(t, dir, "o", "type,value,r", "a,1,1"), "instance.capacity=1e7")
		for _, row := range r.Rows {
			if (row.Guarantee != nil) != proven || row.Guarantee != nil && *row.Ratio < *row.Guarantee {
				t.Errorf("%d instants: %s", instants, asJSON(t, row))
			}
		}
	}
}

// Evenly spaced times put the first customer at 0, where it is always turned away.
func TestNoPricingGuaranteeForAFewEvenlySpacedCustomers(t *testing.T) {
	rows := run(t, Options{}, "problem=allocation", "policies=ola:epsilon=0.04", "replications=2", "arrivals.process=iid", "sweep.arrivals.count=[2, 30]",
		"instance.options="+write(t, t.TempDir(), "o", "type,value,r", "a,1,1"), "instance.capacity=1e7").Rows
	if *rows[0].Ratio != 0.5 || rows[0].Guarantee != nil || rows[1].Guarantee == nil {
		t.Error(asJSON(t, rows))
	}
}
