package assignment_test

import (
	"math"
	"testing"

	"github.com/hindsight/hindsight/experiments"
	"github.com/hindsight/hindsight/internal/testkit"
)

// The stock covers a thirtieth of a bid, which is too little to change the budget's last digit.
func TestASmallFractionOfALargeBudgetCounts(t *testing.T) {
	scenario := new(experiments.Scenario)
	scenario.Set("problem", "assignment")
	scenario.Set("policies", "greedy")
	scenario.Set("instance.fractional", "true")
	scenario.Set("instance.edges", testkit.File(t, "edges.csv", "type,node,bid,budget,stock,usage\na,x,0.000001,999999999,1,30\n"))
	result, err := experiments.Run(t.Context(), scenario, experiments.Options{})
	if err != nil {
		t.Fatal(err)
	}
	const want = 1e-6 / 30
	if row := result.Rows[0]; math.Abs(row.Value/want-1) > 1e-12 || math.Abs(row.Benchmark/want-1) > 1e-9 {
		t.Errorf("got %v of %v, want %v", row.Value, row.Benchmark, want)
	}
}
