package routing_test

import (
	"context"
	"fmt"
	"log"

	"github.com/hindsight/hindsight/experiments"
	"github.com/hindsight/hindsight/sim/routing"
)

// shuttle makes a round trip for each request, in order of release.
type shuttle struct{ next int }

func (*shuttle) Prepare(*routing.Fleet) error { return nil }
func (p *shuttle) Reset(*routing.Fleet)       { p.next = 0 }
func (*shuttle) Release(*routing.Fleet, int)  {}

func (p *shuttle) Wake(f *routing.Fleet) {
	if f.Idle(0) && p.next < f.Released() {
		f.Drive(0, []int{p.next, routing.Origin})
		p.next++
	}
}

// Three requests at distance 1 take it three trips, where one would do.
func ExamplePolicy() {
	scenario := new(experiments.Scenario)
	scenario.Set("problem", "routing")
	scenario.Set("instance.family.name", "uniform")
	scenario.Set("instance.family.n", "3")
	scenario.Set("instance.family.dimensions", "1")
	scenario.Set("instance.x", "1")
	result, err := experiments.Run(context.Background(), scenario, experiments.Options{
		Policies: []experiments.Policy{{Name: "shuttle", New: func() any { return new(shuttle) }, Deterministic: true}},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4g of %.4g\n", result.Rows[0].Value, result.Rows[0].Benchmark)
	// Output: 6 of 2
}
