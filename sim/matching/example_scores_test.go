package matching_test

import (
	"context"
	"fmt"
	"log"

	"github.com/hindsight/hindsight/experiments"
	"github.com/hindsight/hindsight/sim/matching"
)

// heaviest takes the free neighbour of greatest weight, as the built-in greedy does.
type heaviest struct{ score *matching.Scores }

func (p *heaviest) Prepare(m *matching.Market) error {
	p.score = matching.NewScores(m)
	return nil
}

func (p *heaviest) Reset(m *matching.Market) {
	for node := range m.Nodes() {
		p.score.Set(node, -m.Weight(node))
	}
}

func (p *heaviest) Match(_ *matching.Market, r matching.Request) int { return p.score.Least(r) }

func ExampleScores() {
	scenario := new(experiments.Scenario)
	scenario.Set("problem", "matching")
	scenario.Set("policies", "greedy")
	scenario.Set("instance.family.name", "upper-triangular")
	scenario.Set("instance.family.n", "50")
	scenario.Set("instance.family.weighted", "true")
	result, err := experiments.Run(context.Background(), scenario, experiments.Options{
		Policies: []experiments.Policy{{Name: "heaviest", New: func() any { return new(heaviest) }, Deterministic: true}},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("the same value as greedy:", result.Rows[0].Value == result.Rows[1].Value)
	// Output: the same value as greedy: true
}
