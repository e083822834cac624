package matching_test

import (
	"context"
	"fmt"
	"log"

	"github.com/hindsight/hindsight/experiments"
	"github.com/hindsight/hindsight/sim/matching"
)

// roomiest takes the neighbour with the most capacity to spare.
type roomiest struct{}

func (roomiest) Prepare(*matching.Market) error { return nil }
func (roomiest) Reset(*matching.Market)         {}

func (roomiest) Match(m *matching.Market, r matching.Request) int {
	choice, most := matching.Reject, 0
	for _, node := range r.Neighbours() {
		if m.Spare(node) > most {
			choice, most = node, m.Spare(node)
		}
	}
	return choice
}

func ExamplePolicy() {
	scenario := new(experiments.Scenario)
	scenario.Set("problem", "matching")
	scenario.Set("instance.family.name", "upper-triangular")
	scenario.Set("instance.family.n", "2")
	scenario.Set("instance.capacity", "10")
	scenario.Set("instance.count", "10")
	result, err := experiments.Run(context.Background(), scenario, experiments.Options{
		Policies: []experiments.Policy{{Name: "roomiest", New: func() any { return new(roomiest) }, Deterministic: true}},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4g of %.4g\n", result.Rows[0].Value, result.Rows[0].Benchmark)
	// Output: 15 of 20
}
