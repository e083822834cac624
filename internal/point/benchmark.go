package point

import (
	"slices"
	"sync"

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

// solve gives the benchmark of a sequence, and traces its solution unless trace is nil.
func (r *Runner) solve(requests online.Sequence, trace func(*online.Event)) (online.Benchmark, error) {
	pt, trial := r.point, r.players[0].trial
	if !pt.sameBenchmark() {
		return trial.Solve(requests, trace)
	}
	if trace == nil || pt.sameSequence() {
		return pt.benchmark.get(trial, requests, trace)
	}
	// The requests come in another order, so the events are not those of another replication.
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

func (c *cachedBenchmark) get(trial *online.Trial, requests online.Sequence, trace func(*online.Event)) (online.Benchmark, error) {
	c.Lock()
	defer c.Unlock()
	switch {
	case trace != nil && !c.hasSolution:
		c.value, c.err = trial.Solve(requests, func(e *online.Event) {
			kept := *e
			kept.Columns = slices.Clone(e.Columns)
			c.solution = append(c.solution, kept)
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
