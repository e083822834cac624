package point

import (
	"fmt"
	"math"
	"sync"

	"github.com/hindsight/hindsight/metrics"
	"github.com/hindsight/hindsight/sim/online"
)

// A cachedBenchmark is that of a point whose replications all have the same.
type cachedBenchmark struct {
	sync.Mutex
	solved bool
	value  online.Benchmark
	err    error
	// solution holds the events, once they are traced, if the sequence is the same too.
	solution    []online.Event
	hasSolution bool
}

// mostCachedRequests keeps a cached solution within some tens of megabytes.
const mostCachedRequests = 100_000

// solve gives the benchmark of a sequence, and traces its solution unless trace is nil.
func (r *Runner) solve(requests online.Sequence, trace func(*online.Event)) (online.Benchmark, error) {
	pt, trial := r.point, r.players[0].trial
	if !pt.SameBenchmark() {
		return trial.Solve(requests, trace)
	}
	if trace == nil || pt.sameSequence() && len(requests.Types) <= mostCachedRequests {
		return pt.benchmark.get(trial, requests, trace)
	}
	// The events are too many to keep, or the requests come in another order than in another replication.
	b, err := trial.Solve(requests, trace)
	if err != nil {
		return b, err
	}
	pt.benchmark.Lock()
	defer pt.benchmark.Unlock()
	if !pt.benchmark.solved {
		pt.benchmark.solved, pt.benchmark.value = true, b
	}
	return pt.benchmark.value, pt.benchmark.err
}

// beatenBy is the share by which a value must beat a benchmark to prove it wrong. It is far above
// any solver's rounding, since a false alarm would end a study.
const beatenBy = 1e-4

// checkUnbeaten refuses an optimum or a bound that a known solution beats, since every ratio to it is wrong.
func (pt *Point) checkUnbeaten(b online.Benchmark, value float64) error {
	if b.Kind != metrics.Optimum && b.Kind != metrics.Bound {
		return nil
	}
	if b.HasFeasible && pt.beats(b.Feasible, b.Value) {
		return fmt.Errorf("the feasible value %v is better than the %s of %v; the solver or Minimize is wrong", b.Feasible, b.Kind, b.Value)
	}
	// With random outcomes the benchmark holds for the mean, and a lucky run may beat it.
	if !pt.Traits.RandomOutcomes && pt.beats(value, b.Value) {
		return fmt.Errorf("the value %v beats the %s of %v; the solver, the world or Minimize is wrong", value, b.Kind, b.Value)
	}
	return nil
}

func (pt *Point) beats(value, benchmark float64) bool {
	lead := value - benchmark
	if pt.Problem.Minimize {
		lead = -lead
	}
	return lead > beatenBy*max(1, math.Abs(benchmark))
}

func (c *cachedBenchmark) get(trial *online.Trial, requests online.Sequence, trace func(*online.Event)) (online.Benchmark, error) {
	c.Lock()
	defer c.Unlock()
	switch {
	case trace != nil && !c.hasSolution:
		c.value, c.err = trial.Solve(requests, func(e *online.Event) {
			c.solution = append(c.solution, cloneEvent(e))
		})
		c.hasSolution = true
	case !c.solved:
		c.value, c.err = trial.Solve(requests, nil)
	}
	c.solved = true
	if trace != nil {
		for i := range c.solution {
			trace(&c.solution[i])
		}
	}
	return c.value, c.err
}
