package dispatch_test

import (
	"context"
	"fmt"
	"log"

	"github.com/hindsight/hindsight/experiments"
	"github.com/hindsight/hindsight/sim/dispatch"
)

// picky takes only short rides, each with the first idle vehicle that can be there in time.
type picky struct{}

func (picky) Prepare(*dispatch.Fleet) error { return nil }
func (picky) Reset(*dispatch.Fleet)         {}
func (picky) Wake(*dispatch.Fleet)          {}

func (picky) Release(f *dispatch.Fleet, ride int) {
	r := f.Ride(ride)
	inReach := f.IdleInReach(r.Pickup, r.Deadline)
	if len(inReach) == 0 || r.Duration > 400 {
		f.Reject(ride)
		return
	}
	f.Assign(inReach[0].Vehicle, ride)
}

// When vehicles are few, it pays to turn long rides away.
func ExamplePolicy() {
	scenario := new(experiments.Scenario)
	scenario.Set("problem", "dispatch")
	scenario.Set("policies", "nearest")
	scenario.Set("benchmark", "none")
	scenario.Set("instance.family.name", "city")
	scenario.Set("instance.family.n", "1000")
	result, err := experiments.Run(context.Background(), scenario, experiments.Options{
		Policies: []experiments.Policy{{Name: "picky", New: func() any { return picky{} }, Deterministic: true}},
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, row := range result.Rows {
		fmt.Println(row.Policy, "serves", row.Value)
	}
	// Output:
	// nearest serves 135
	// picky serves 161
}
