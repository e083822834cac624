package onlinetest

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/hindsight/hindsight/internal/point"
)

// repeats plays the traced replications in other ways, none of which may change a result.
// It stops at the first difference, since each way includes the change of the way before.
func (s *scenario) repeats(traced [][]run) error {
	forwards := firstNumbers(len(traced))
	backwards := slices.Clone(forwards)
	slices.Reverse(backwards)

	pt, err := s.load()
	if err != nil {
		return err
	}
	if err := playAgain(pt, 1, forwards, traced); err != nil {
		return fmt.Errorf("a result changes when it is played again without tracing: %w", err)
	}
	if err := playAgain(pt, 1, backwards, traced); err != nil {
		return fmt.Errorf("the order of replications changes a result, so something is carried from run to run: %w", err)
	}

	pt, err = s.load()
	if err != nil {
		return err
	}
	var first, second error
	var workers sync.WaitGroup
	workers.Go(func() { first = playAgain(pt, 2, forwards, traced) })
	workers.Go(func() { second = playAgain(pt, 2, backwards, traced) })
	workers.Wait()
	if err := cmp.Or(first, second); err != nil {
		return fmt.Errorf("a second worker changes a result: %w", err)
	}
	return nil
}

func playAgain(pt *point.Point, workers int, order []int, want [][]run) error {
	got, err := play(pt, workers, order, false)
	if err != nil {
		return err
	}
	for replication, runs := range got {
		for i := range runs {
			before, after := describe(pt, &want[replication][i]), describe(pt, &runs[i])
			if before != after {
				return runs[i].blame(fmt.Errorf("it had %s, and then %s", before, after))
			}
		}
	}
	return nil
}

// describe spells out a run's numbers exactly. As text, a NaN equals a NaN.
func describe(pt *point.Point, r *run) string {
	var text strings.Builder
	fmt.Fprintf(&text, "value %v, arrivals %d, benchmark %v (%s), guarantee %v", r.Value, r.Arrivals, r.Benchmark, r.Kind, r.Guarantee)
	if r.HasFeasible {
		fmt.Fprintf(&text, ", feasible %v", r.Feasible)
	}
	for i, figure := range pt.Problem.Figures {
		fmt.Fprintf(&text, ", %s %v", figure.Name, r.Figure(i))
	}
	return text.String()
}
