package online_test

import (
	"fmt"
	"log"

	"github.com/hindsight/hindsight/events"
	"github.com/hindsight/hindsight/policies/greedy"
	"github.com/hindsight/hindsight/sim/matching"
	"github.com/hindsight/hindsight/sim/online"
)

// Greedy gives the first request the only node that the second can use.
func ExampleTrial() {
	neighbours := [][]int{{0, 1}, {0}}
	instance, err := matching.NewInstance(neighbours, nil, []int{1, 1})
	if err != nil {
		log.Fatal(err)
	}
	var policy matching.Policy = new(greedy.Matching)
	trial, err := online.NewTrial(matching.Definition, instance, policy, online.TrialOptions{})
	if err != nil {
		log.Fatal(err)
	}
	requests := online.SequenceOf(0, 1)
	result, err := trial.Play(requests, 0, nil)
	if err != nil {
		log.Fatal(err)
	}
	best, err := trial.Solve(requests, func(e *online.Event) {
		if e.Kind == events.Assign {
			fmt.Printf("in hindsight, request %d goes to node %s\n", e.Request, e.Target)
		}
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("greedy earns %v of %v\n", result.Value, best.Value)
	// Output:
	// in hindsight, request 0 goes to node 1
	// in hindsight, request 1 goes to node 0
	// greedy earns 1 of 2
}
