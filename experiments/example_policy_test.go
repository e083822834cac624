package experiments_test

import (
	"context"
	"fmt"
	"log"

	"github.com/hindsight/hindsight/experiments"
	"github.com/hindsight/hindsight/sim/matching"
)

// last takes the free neighbour with the highest number.
type last struct{}

func (last) Prepare(*matching.Market) error { return nil }
func (last) Reset(*matching.Market)         {}

func (last) Match(m *matching.Market, r matching.Request) int {
	choice := matching.Reject
	for _, node := range r.Neighbours() {
		if m.Free(node) {
			choice = node
		}
	}
	return choice
}

func ExamplePolicy() {
	scenario := new(experiments.Scenario)
	scenario.Set("problem", "matching")
	scenario.Set("instance.family", "upper-triangular")
	scenario.Set("policies", "greedy")
	result, err := experiments.Run(context.Background(), scenario, experiments.Options{
		Policies: []experiments.Policy{{Name: "last", New: func() any { return last{} }, Deterministic: true}},
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, row := range result.Rows {
		fmt.Printf("%s %.2f\n", row.Policy, *row.Ratio)
	}
	// Output:
	// greedy 0.50
	// last 1.00
}
