package point

import (
	"slices"

	"github.com/hindsight/hindsight/internal/output/store"
	"github.com/hindsight/hindsight/metrics"
	"github.com/hindsight/hindsight/sim/online"
)

// A TracedRun is one policy's run, with its events and those of the solution in hindsight.
type TracedRun struct {
	metrics.Run
	Events, Hindsight []online.Event
}

// Trace plays a replication, and gives a run for each policy, with its events in memory.
func (r *Runner) Trace(replication int) ([]TracedRun, error) {
	var block store.Block
	kept := recorder{map[string][]online.Event{}, map[string][]online.Event{}}
	err := r.Replicate(replication, &block, kept)
	var runs []TracedRun
	for _, run := range block.Runs {
		solver := store.HindsightPolicy
		if r.point.Game != nil { // each policy has a sequence of its own
			solver = run.Policy
		}
		runs = append(runs, TracedRun{run, kept.events[run.Policy], kept.hindsight[solver]})
	}
	return runs, err
}

// A recorder keeps the events of one replication, by policy.
type recorder struct{ events, hindsight map[string][]online.Event }

func (r recorder) Events(policy string) func(*online.Event)    { return keepIn(r.events, policy) }
func (r recorder) Hindsight(policy string) func(*online.Event) { return keepIn(r.hindsight, policy) }

func keepIn(table map[string][]online.Event, policy string) func(*online.Event) {
	return func(e *online.Event) { table[policy] = append(table[policy], cloneEvent(e)) }
}

// cloneEvent gives a copy that lasts, since a trial uses an event's memory again for the next.
func cloneEvent(e *online.Event) online.Event {
	clone := *e
	clone.Columns = slices.Clone(e.Columns)
	return clone
}
