package onlinetest

import (
	"fmt"
	"math"

	"github.com/hindsight/hindsight/internal/point"
	"github.com/hindsight/hindsight/metrics"
	"github.com/hindsight/hindsight/sim/online"
)

const (
	// sumTolerance allows for rounding, as a share of the sizes of the terms.
	sumTolerance = 1e-9
	// solverTolerance allows for an LP solver's accuracy, as a share of the benchmark.
	solverTolerance = 1e-6
	// meanReplications is the least that a mean over random outcomes is judged on.
	meanReplications = 400
)

func eventsAreInOrder(r *run) error {
	for i := 1; i < len(r.events); i++ {
		before, e := r.events[i-1], r.events[i]
		if e.Time < before.Time {
			return fmt.Errorf("the events are out of order: %q at time %v follows %q at %v", e.Kind, e.Time, before.Kind, before.Time)
		}
	}
	return nil
}

func eventsSumToValue(r *run) error {
	if sum, agrees := sumOf(r.events, r.Value); !agrees {
		return fmt.Errorf("the run's events sum to %v, but its value is %v", sum, r.Value)
	}
	return nil
}

func solutionSumsToValue(r *run) error {
	if len(r.solution) == 0 {
		return nil
	}
	if !r.HasFeasible {
		return fmt.Errorf("the solver emits a solution, but its bound of %v has no feasible value; use WithFeasible", r.Benchmark)
	}
	if sum, agrees := sumOf(r.solution, r.Feasible); !agrees {
		return fmt.Errorf("the solver's events sum to %v, but its solution's value is %v", sum, r.Feasible)
	}
	return nil
}

// sumOf sums the events' values, and reports whether that is want.
func sumOf(events []online.Event, want float64) (sum float64, agrees bool) {
	size := math.Abs(want)
	for _, e := range events {
		sum += e.Value
		size += math.Abs(e.Value)
	}
	return sum, !math.IsInf(sum, 0) && math.Abs(sum-want) <= sumTolerance*size
}

// lead is by how much a value is better than the run's benchmark, beyond rounding.
func lead(pt *point.Point, value float64, r *run) float64 {
	gain := value - r.Benchmark
	if pt.Problem.Minimize {
		gain = -gain
	}
	return gain - solverTolerance*math.Abs(r.Benchmark)
}

// unbeatable is false for a witness, which is only some good solution.
func unbeatable(r *run) bool { return r.Kind == metrics.Optimum || r.Kind == metrics.Bound }

func feasibleObeysBound(pt *point.Point, r *run) error {
	if r.Kind == metrics.Bound && r.HasFeasible && lead(pt, r.Feasible, r) > 0 {
		return fmt.Errorf("the feasible value %v is better than the bound of %v", r.Feasible, r.Benchmark)
	}
	return nil
}

func nobodyBeatsBenchmark(pt *point.Point, replications [][]run) error {
	if pt.HasBenchmark() && pt.Traits.RandomOutcomes {
		return nobodyBeatsMean(pt, max(len(replications), meanReplications))
	}
	return eachRun(replications, func(r *run) error {
		if unbeatable(r) && lead(pt, r.Value, r) > 0 {
			return fmt.Errorf("the value %v beats the %s of %v", r.Value, r.Kind, r.Benchmark)
		}
		return nil
	})
}

// nobodyBeatsMean is for random outcomes, where a lucky run may beat the benchmark.
func nobodyBeatsMean(pt *point.Point, count int) error {
	replications, err := play(pt, 1, firstNumbers(count), false)
	if err != nil {
		return err
	}
	for i, policy := range pt.Policies {
		var n, sum, squares, largest float64
		for _, runs := range replications {
			r := &runs[i]
			if !unbeatable(r) {
				continue
			}
			gain := lead(pt, r.Value, r)
			n++
			sum += gain
			squares += gain * gain
			largest = max(largest, math.Abs(r.Value), math.Abs(r.Benchmark))
		}
		if n < 2 {
			continue
		}
		mean := sum / n
		stdErr := math.Sqrt(max(0, squares/n-mean*mean) / (n - 1))
		// The second term is for a loss so rare that the sample lacks it, and so shows no spread.
		if mean > 5*stdErr+12*largest/n {
			return fmt.Errorf("policy %q beats the benchmark in the mean of %v replications, by %.4g with a standard error of %.2g", policy.Label, n, mean, stdErr)
		}
	}
	return nil
}
