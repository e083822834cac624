package failureaware_test

import (
	"context"
	"fmt"
	"log"

	"github.com/hindsight/hindsight/experiments"
	"github.com/hindsight/hindsight/sim/failureaware"
)

// first gives each request its first neighbours, however often they have been given before.
type first struct{}

func (first) Prepare(*failureaware.Market) error { return nil }
func (first) Reset(*failureaware.Market)         {}

func (first) Choose(m *failureaware.Market, r failureaware.Request, chosen []int) []int {
	for i, node := range r.Neighbours() {
		if i < m.Picks() {
			chosen = append(chosen, node)
		}
	}
	return chosen
}

// Two requests that each accept half of the time earn 3/4 on one node, and 1 on two.
func ExamplePolicy() {
	scenario := new(experiments.Scenario)
	scenario.Set("problem", "failure-aware")
	scenario.Set("instance.family.name", "complete")
	scenario.Set("instance.family.n", "2")
	result, err := experiments.Run(context.Background(), scenario, experiments.Options{
		Policies: []experiments.Policy{{Name: "first", New: func() any { return new(first) }, Deterministic: true}},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4g of %.4g\n", result.Rows[0].Value, result.Rows[0].Benchmark)
	// Output: 0.75 of 1
}
