package balance_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit/scenarios"
)

// triangle has 20 bidders with budgets of 100. Type i reaches the first 20 − i with bids of 1, and comes 100 times.
func triangle(t *testing.T) []string {
	edges := []any{"type,node,bid,rate"}
	for typ := range 20 {
		for bidder := range 20 - typ {
			edges = append(edges, fmt.Sprintf("%d,%d,1,100", typ, bidder))
		}
	}
	return []string{"problem=adwords", "instance.budget=100", "instance.count=100", "instance.edges=" + scenarios.Lines(t, "edges.csv", edges...)}
}

// An independent program gets 0.820 with α = 2 and the right advice.
func TestAdvisedOnTheTriangle(t *testing.T) {
	runs := scenarios.Traced(t, 1, append(triangle(t), "policies=advised,advised:alpha=1,msvv,advised:alpha=100")...)
	if got := runs[0].Value / 2000; math.Abs(got-0.820) > 0.0005 {
		t.Errorf("α = 2 gets %v", got)
	}
	if runs[1].Value != runs[2].Value || math.Abs(runs[1].Guarantee-runs[2].Guarantee) > 1e-12 || runs[3].Value < 0.98*2000 {
		t.Errorf("α = 1 gets %v, msvv %v, and α = 100 gets %v", runs[1].Value, runs[2].Value, runs[3].Value)
	}
}

// The advice fills the one bidder that the later type needs. More trust then costs more, down to each guarantee.
func TestAdvisedKeepsItsGuaranteeUnderBadAdvice(t *testing.T) {
	edges := scenarios.Lines(t, "edges.csv", "type,node,bid,count,rate", "early,scarce,1,1000,1000", "early,spare,0.99,1000,1000", "late,scarce,1,1000,0")
	runs := scenarios.Traced(t, 1, "problem=adwords", "instance.budget=1000", "instance.edges="+edges, "policies=msvv,advised:alpha=2,advised:alpha=8")
	for i, run := range runs {
		if ratio := run.Value / run.Benchmark; ratio < run.Guarantee || run.Guarantee == 0 || i > 0 && run.Value >= runs[i-1].Value {
			t.Errorf("%s gets %v, with the guarantee %v", run.Policy, ratio, run.Guarantee)
		}
	}
	if math.Abs(runs[1].Guarantee-0.4323) > 0.002 || runs[2].Value/runs[2].Benchmark >= runs[0].Guarantee {
		t.Errorf("α = 2 is promised %v, and α = 8 gets %v", runs[1].Guarantee, runs[2].Value)
	}
}
