package balance_test

import (
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/internal/testkit/scenarios"
)

// The modified algorithm of §3.6.1 takes the usages for bids, so it prefers y, who pays 1.
func TestRescalingDecidesOnTheUsages(t *testing.T) {
	for _, row := range scenarios.Run(t, "problem=assignment", "policies=greedy:rescale=true,primal-dual:rescale=true",
		"instance.edges="+testkit.File(t, "e", "type,node,bid,usage,budget,stock\na,x,2,1,10,10\na,y,1,2,10,10")).Rows {
		if row.Value != 1 {
			t.Errorf("%s earns %v", row.Policy, row.Value)
		}
	}
}

// Bidder x has a budget of 4 and bids 2, so c = 1/2 and C = 9/4. One win takes its price to 1/2,
// or by the exponential update to (1/2)/(C − 1) = 0.4. Its next bid then scores 1, or 1.2.
func TestPrimalDualPricesByHand(t *testing.T) {
	for _, c := range []struct {
		policy, edges, requests string
		value                   float64
	}{
		{"primal-dual", "b,x,2 b,y,0.99", "a b", 4}, {"primal-dual", "b,x,2 b,y,1.01", "a b", 3.01},
		{"primal-dual:update=exponential", "b,x,2 b,y,1.19", "a b", 4}, {"primal-dual:update=exponential", "b,x,2 b,y,1.21", "a b", 3.21},
		// A further win of 1 takes 0.4 to 0.4·(5/4) + 0.2 = 0.7.
		{"primal-dual:update=exponential", "b,x,1 c,x,1 c,y,0.29", "a b c", 4}, {"primal-dual:update=exponential", "b,x,1 c,x,1 c,y,0.31", "a b c", 3.31},
	} {
		row := scenarios.Run(t, "problem=assignment", "policies="+c.policy, "instance.budget=4",
			"instance.edges="+testkit.File(t, "e", "type,node,bid\na,x,2\n"+strings.ReplaceAll(c.edges, " ", "\n")),
			"arrivals.file="+testkit.File(t, "q", strings.ReplaceAll(c.requests, " ", "\n"))).Rows[0]
		if !testkit.Close(row.Value, c.value) {
			t.Errorf("%+v: it earns %v", c, row.Value)
		}
	}
}

// The bid of 5 makes c = 1/2, and then each win of 1 takes r to 1.1·r + 0.08. That passes 1 at the ninth.
func TestPrimalDualStopsAtAPriceOfOne(t *testing.T) {
	edges := testkit.File(t, "e", "type,node,bid,budget,count\na,x,1,10,10\nb,x,5,10,0")
	for problem, policy := range map[string]string{"assignment": "primal-dual:update=exponential", "adwords": "primal-dual"} {
		if row := scenarios.Run(t, "problem="+problem, "policies="+policy, "instance.edges="+edges).Rows[0]; row.Value != 9 {
			t.Errorf("%s: it earns %v, want 9", problem, row.Value)
		}
	}
}
