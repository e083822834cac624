package rewards_test

import (
	"context"
	"fmt"
	"log"

	"github.com/hindsight/hindsight/experiments"
	"github.com/hindsight/hindsight/sim/rewards"
)

// persistent tries the first neighbour that has not succeeded.
type persistent struct{}

func (persistent) Prepare(*rewards.Market) error    { return nil }
func (persistent) Reset(*rewards.Market)            {}
func (persistent) Learn(*rewards.Market, int, bool) {}

func (persistent) Match(m *rewards.Market, r rewards.Request) int {
	for _, node := range r.Neighbours() {
		if m.Free(node) {
			return node
		}
	}
	return rewards.Reject
}

// One node gets two tries that each succeed half of the time, which earns 3/4 of the LP's 1.
func ExamplePolicy() {
	scenario := new(experiments.Scenario)
	scenario.Set("problem", "rewards")
	scenario.Set("instance.family.name", "complete")
	scenario.Set("instance.family.n", "1")
	scenario.Set("instance.count", "2")
	scenario.Set("replications", "100000")
	result, err := experiments.Run(context.Background(), scenario, experiments.Options{
		Policies: []experiments.Policy{{Name: "persistent", New: func() any { return new(persistent) }, Deterministic: true}},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2g of %.2g\n", result.Rows[0].Value, result.Rows[0].Benchmark)
	// Output: 0.75 of 1
}
