package pricing_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/internal/testkit/scenarios"
)

func TestPricingGuaranteesKnowTheirConditions(t *testing.T) {
	r := scenarios.Run(t, "problem=allocation", "policies=ola:epsilon=0.1,dpa:epsilon=0.05,fia:epsilon=0.1", "replications=2", "arrivals.process=permutation",
		"instance.options="+scenarios.Lines(t, "o", "type,value,r,count", "a,1,1,100000", "b,2,1,50000"), "sweep.instance.capacity=[80000, 8000]")
	for i, want := range []float64{0.4, 0.25, 0.5} {
		if r.Rows[i].Guarantee == nil || !testkit.Close(*r.Rows[i].Guarantee, want) || *r.Rows[i].Ratio < 0.8 || r.Rows[3+i].Guarantee != nil {
			t.Error(scenarios.JSON(t, r.Rows))
		}
	}
	// 5·ln(150000/0.1)/0.001 is 71,105.
	if want := "needs capacities of 7.11e+04 times the largest amount, which is 8.89 times what there is"; !strings.Contains(r.Facts[1][1], want) {
		t.Error(r.Facts[1][1])
	}
}

func TestPricingOnBudgets(t *testing.T) {
	for _, settings := range [][]string{{"problem=adwords"}, {"problem=assignment", "instance.stock=400"}, {"problem=assignment", "instance.stock=400", "instance.fractional=true"}} {
		rows := scenarios.Run(t, append(settings, "policies=greedy,ola,dpa,dpad", "replications=4", "arrivals.process=permutation", "instance.budget=500", "instance.count=1000",
			`instance.family={name="complete", n=6, nodes=5, max_bid=1}`)...).Rows
		for _, row := range rows[1:] {
			if *row.Ratio < 0.8 || *rows[2].Ratio < 0.93 || *row.Ratio > 1 {
				t.Errorf("%v: %s", settings, scenarios.JSON(t, row))
			}
		}
	}
}

// A policy turns away all who come at the instant of its first learning. If that is half of
// them, it earns half, whatever ε is.
func TestNoPricingGuaranteeWhereCustomersShareAnInstant(t *testing.T) {
	for instants, proven := range map[int]bool{2: false, 1000: true} {
		log := []any{"type,time"}
		for k := range 1000 {
			log = append(log, fmt.Sprintf("a,%d", 1+k*instants/1000))
		}
		r := scenarios.Run(t, "problem=allocation", "replications=2", "arrivals.process=permutation", "arrivals.file="+scenarios.Lines(t, "log", log...),
			"policies=ola:epsilon=0.0405,dpa:epsilon=0.0205,dpad:epsilon=0.02:history=50000,ola-heterogeneous:epsilon=0.04,fia:epsilon=0.04",
			"instance.options="+scenarios.Lines(t, "o", "type,value,r", "a,1,1"), "instance.capacity=1e7")
		for _, row := range r.Rows {
			if (row.Guarantee != nil) != proven || row.Guarantee != nil && *row.Ratio < *row.Guarantee {
				t.Errorf("%d instants: %s", instants, scenarios.JSON(t, row))
			}
		}
	}
}

// Evenly spaced times put the first customer at 0, where it is always turned away.
func TestNoPricingGuaranteeForAFewEvenlySpacedCustomers(t *testing.T) {
	rows := scenarios.Run(t, "problem=allocation", "policies=ola:epsilon=0.04", "replications=2", "arrivals.process=iid", "sweep.arrivals.count=[2, 30]",
		"instance.options="+scenarios.Lines(t, "o", "type,value,r", "a,1,1"), "instance.capacity=1e7").Rows
	if *rows[0].Ratio != 0.5 || rows[0].Guarantee != nil || rows[1].Guarantee == nil {
		t.Error(scenarios.JSON(t, rows))
	}
}

func TestEachPricingTheoremKnowsItsConditions(t *testing.T) {
	base := []string{"problem=allocation", "replications=2", "instance.options=" + scenarios.Lines(t, "o", "type,value,r,count,group", "a,1,1,100,early", "b,2,1,100,late")}
	const plenty, random = "r,1e9,0", "arrivals.process=permutation"
	groups := `arrivals.groups={early={distribution="uniform",to=0.5},late={distribution="uniform"}}` // c is 2
	// m·ln(nq/ε) is 9.903 at ε = 0.01.
	for _, c := range []struct {
		policy, resource, arrivals string
		want                       float64 // 0 for none
	}{
		{"dpa", "r,991000,0", random, 0.85}, {"dpa", "r,990000,0", random, 0},
		{"dpad:history=230259", "r,298000,0", random, 0.55}, {"dpad:history=230259", "r,297000,0", random, 0},
		{"dpad:history=230258", plenty, random, 0}, {"dpad:history=230259:slack=5", plenty, random, 0},
		{"ola-heterogeneous", "r,5.95e7,0", groups, 0.93}, {"ola-heterogeneous", "r,5.94e7,0", groups, 0},
		{"ola", plenty, random, 0.94}, {"ola", plenty, groups, 0}, {"ola", "r,1e9,0.5", random, 0},
		{"fia", "r,9.91e6,0.5", random, 0.95}, {"fia", "r,9.9e6,0.5", random, 0},
	} {
		got := scenarios.Run(t, append(base, "policies="+c.policy+":epsilon=0.01", c.arrivals, "instance.resources="+scenarios.Lines(t, "r", "resource,capacity,cost", c.resource))...).Rows[0].Guarantee
		if (got == nil) != (c.want == 0) || got != nil && !testkit.Close(*got, c.want) {
			t.Errorf("%+v: the guarantee is %s", c, scenarios.JSON(t, got))
		}
	}
}
