package onlinetest

import (
	"context"
	"fmt"
	"slices"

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

// A recorder keeps the events of one replication, by policy.
type recorder struct{ events, solutions map[string][]online.Event }

func (r recorder) Events(policy string) func(*online.Event)    { return keepIn(r.events, policy) }
func (r recorder) Hindsight(policy string) func(*online.Event) { return keepIn(r.solutions, policy) }

func keepIn(table map[string][]online.Event, policy string) func(*online.Event) {
	return func(e *online.Event) {
		kept := *e
		kept.Columns = slices.Clone(e.Columns)
		table[policy] = append(table[policy], kept)
	}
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
		var tracer point.Tracer
		kept := recorder{map[string][]online.Event{}, map[string][]online.Event{}}
		if traced {
			tracer = kept
		}
		var block store.Block
		if err := runner.Replicate(replication, &block, tracer); err != nil {
			return nil, err
		}
		for _, r := range block.Runs {
			solver := store.HindsightPolicy
			if pt.Game != nil { // each policy has a sequence of its own
				solver = r.Policy
			}
			replications[replication] = append(replications[replication], run{r, kept.events[r.Policy], kept.solutions[solver]})
		}
	}
	return replications, nil
}

// firstNumbers gives 0 to n-1.
func firstNumbers(n int) []int {
	numbers := make([]int, n)
	for i := range numbers {
		numbers[i] = i
	}
	return numbers
}
