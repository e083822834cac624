package weighted_test

import (
	"context"
	"fmt"
	"log"

	"github.com/hindsight/hindsight/experiments"
	"github.com/hindsight/hindsight/sim/weighted"
)

// reserve takes the most valuable free edge, but only above a reserve price that falls to 0 by the horizon.
type reserve struct{}

func (reserve) Prepare(*weighted.Market) error { return nil }
func (reserve) Reset(*weighted.Market)         {}

func (reserve) Match(m *weighted.Market, r weighted.Request) int {
	best, most := weighted.Reject, 1-m.Now()/m.Forecast().Horizon()
	for node, value := range r.Edges() {
		if m.Free(node) && value > most {
			best, most = node, value
		}
	}
	return best
}

// With three requests for each node, it pays to be choosy.
func ExamplePolicy() {
	scenario := new(experiments.Scenario)
	scenario.Set("problem", "weighted-matching")
	scenario.Set("policies", "greedy")
	scenario.Set("instance.family", "{name='left-regular', n=300, nodes=100}")
	scenario.Set("arrivals.process", "permutation")
	result, err := experiments.Run(context.Background(), scenario, experiments.Options{
		Policies: []experiments.Policy{{Name: "reserve", New: func() any { return reserve{} }}},
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, row := range result.Rows {
		fmt.Printf("%s %.2f\n", row.Policy, *row.Ratio)
	}
	// Output:
	// greedy 0.75
	// reserve 0.90
}
