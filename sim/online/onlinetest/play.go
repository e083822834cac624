package onlinetest

import (
	"context"
	"fmt"

	"github.com/hindsight/hindsight/internal/output/store"
	"github.com/hindsight/hindsight/internal/point"
	"github.com/hindsight/hindsight/metrics"
	"github.com/hindsight/hindsight/sim/online"
)

// A run is one replication of one policy. If it is traced, it has its events and the solver's.
type run struct {
	metrics.Run
	events, solution []online.Event
}

func (r *run) blame(err error) error {
	return fmt.Errorf("policy %q, replication %d: %w", r.Policy, r.Replication, err)
}

// eachRun gives the first error of a check.
func eachRun(replications [][]run, check func(*run) error) error {
	for _, runs := range replications {
		for i := range runs {
			if err := check(&runs[i]); err != nil {
				return runs[i].blame(err)
			}
		}
	}
	return nil
}

func newRunner(pt *point.Point, workers int) (*point.Runner, error) {
	return point.NewRunner(pt, point.RunnerOptions{Context: context.Background(), Workers: workers})
}

// play has a new runner play the replications 0 to len(order)-1 in that order. It gives them by number.
func play(pt *point.Point, workers int, order []int, traced bool) ([][]run, error) {
	runner, err := newRunner(pt, workers)
	if err != nil {
		return nil, err
	}
	defer runner.Release()
	replications := make([][]run, len(order))
	for _, replication := range order {
		replications[replication], err = playOne(runner, replication, traced)
		if err != nil {
			return nil, err
		}
	}
	return replications, nil
}

func playOne(runner *point.Runner, replication int, traced bool) (runs []run, err error) {
	if traced {
		played, err := runner.Trace(replication)
		for _, r := range played {
			runs = append(runs, run{r.Run, r.Events, r.Hindsight})
		}
		return runs, err
	}
	var block store.Block
	err = runner.Replicate(replication, &block, nil)
	for _, r := range block.Runs {
		runs = append(runs, run{Run: r})
	}
	return runs, err
}

// firstNumbers gives 0 to n-1.
func firstNumbers(n int) []int {
	numbers := make([]int, n)
	for i := range numbers {
		numbers[i] = i
	}
	return numbers
}
