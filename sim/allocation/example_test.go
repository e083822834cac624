package allocation_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"slices"

	"github.com/hindsight/hindsight/experiments"
	"github.com/hindsight/hindsight/sim/allocation"
)

// choosy sells only to those who pay 400 or more.
type choosy struct{}

func (choosy) Prepare(*allocation.Market) error { return nil }
func (choosy) Reset(*allocation.Market)         {}

func (choosy) Choose(m *allocation.Market, r allocation.Request) int {
	for option := range r.Options() {
		if r.Value(option) >= 400 && !math.IsInf(m.Cost(r, option), 1) {
			return option
		}
	}
	return allocation.Reject
}

// Of ten seats, eight go to business travellers at 400. In hindsight, the other two go at 100.
func ExamplePolicy() {
	scenario := new(experiments.Scenario)
	scenario.Set("problem", "allocation")
	scenario.Set("instance.family.name", "airline")
	scenario.Set("instance.family.legs", "1")
	scenario.Set("instance.family.seats", "10")
	result, err := experiments.Run(context.Background(), scenario, experiments.Options{
		Policies: []experiments.Policy{{Name: "choosy", New: func() any { return new(choosy) }, Deterministic: true}},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4g of %.4g\n", result.Rows[0].Value, result.Rows[0].Benchmark)
	// Output: 3200 of 3400
}

// posted asks the same price for a seat on every leg.
type posted struct{ prices []float64 }

func (p *posted) Prepare(m *allocation.Market) error {
	p.prices = slices.Repeat([]float64{250}, m.Resources())
	return nil
}

func (*posted) Reset(*allocation.Market) {}

func (p *posted) Choose(m *allocation.Market, r allocation.Request) int {
	return m.Best(r, p.prices, 0)
}

// A price of 250 keeps out the leisure travellers, who pay 100.
func ExampleMarket_Best() {
	scenario := new(experiments.Scenario)
	scenario.Set("problem", "allocation")
	scenario.Set("instance.family.name", "airline")
	scenario.Set("instance.family.legs", "1")
	scenario.Set("instance.family.seats", "10")
	result, err := experiments.Run(context.Background(), scenario, experiments.Options{
		Policies: []experiments.Policy{{Name: "posted", New: func() any { return new(posted) }, Deterministic: true}},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4g of %.4g\n", result.Rows[0].Value, result.Rows[0].Benchmark)
	// Output: 3200 of 3400
}
