package experiments_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/hindsight/hindsight/experiments"
)

// A sweep gives a row for each point and policy.
func ExampleRun() {
	scenario, err := experiments.Load("triangle")
	if err != nil {
		log.Fatal(err)
	}
	scenario.Set("policies", "greedy")
	scenario.Set("sweep.instance.family.n", "[3, 10]")
	result, err := experiments.Run(context.Background(), scenario, experiments.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, row := range result.Rows {
		fmt.Printf("n = %v: %s has %.3f of the %s\n", row.Swept[0].Value, row.Policy, *row.Ratio, row.BenchmarkKind)
	}
	// Output:
	// n = 3: greedy has 0.667 of the optimum
	// n = 10: greedy has 0.500 of the optimum
}

// Another policy meets the arrivals of a stored study, and so has the same benchmark.
func ExampleReplay() {
	dir, err := os.MkdirTemp("", "study")
	if err != nil {
		panic(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()

	scenario := new(experiments.Scenario)
	scenario.Set("problem", "matching")
	scenario.Set("instance.family", "zipf")
	scenario.Set("arrivals.process", "poisson")
	scenario.Set("policies", "greedy")
	first, err := experiments.Run(context.Background(), scenario, experiments.Options{Out: dir})
	if err != nil {
		panic(err)
	}
	again, err := experiments.Replay(context.Background(), dir, experiments.ReplayOptions{Labels: []string{"min-degree"}})
	if err != nil {
		panic(err)
	}
	fmt.Println(again.Rows[0].Policy, again.Rows[0].Benchmark == first.Rows[0].Benchmark)
	// Output: min-degree true
}
