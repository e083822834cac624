package experiments

import (
	"cmp"
	"context"
	"sync"
	"sync/atomic"

	"github.com/hindsight/hindsight/internal/output/store"
	"github.com/hindsight/hindsight/internal/point"
	"github.com/hindsight/hindsight/sim/online"
)

// A tracer is a worker's only way into the result folder, where a long trace spills to a file.
// Another goroutine may close it.
type tracer struct {
	mu                sync.Mutex // held to begin, finish and close, but not for each event
	events, hindsight *store.Tracer
	closed            atomic.Bool
	key               store.Key // the replication in hand
}

func newTracer(study *store.Study, dir string) *tracer {
	return &tracer{events: store.NewTracer(study, dir), hindsight: store.NewTracer(study, dir)}
}

// of moves the tracer on to a replication.
func (t *tracer) of(key store.Key) point.Tracer {
	t.key = key
	return t
}

// Events implements point.Tracer.
func (t *tracer) Events(policy string) func(*online.Event) { return t.begin(t.events, policy) }

// Hindsight implements point.Tracer.
func (t *tracer) Hindsight(policy string) func(*online.Event) { return t.begin(t.hindsight, policy) }

// begin starts the trace of a run, and gives what takes its events. Once the tracer is closed, that ends the run.
func (t *tracer) begin(table *store.Tracer, policy string) func(*online.Event) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if !t.closed.Load() {
		table.Begin(t.key.Point, t.key.Replication, policy)
	}
	return func(e *online.Event) {
		if t.closed.Load() {
			online.Abort(context.Canceled)
		}
		table.Record(e)
	}
}

// finish gives a block the events since the last call.
func (t *tracer) finish(block *store.Block) error {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.closed.Load() {
		return context.Canceled
	}
	var eventsErr, hindsightErr error
	block.Events, eventsErr = t.events.Finish()
	block.Hindsight, hindsightErr = t.hindsight.Finish()
	return cmp.Or(eventsErr, hindsightErr)
}

// close drops the events that no block has taken.
func (t *tracer) close() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.closed.Store(true)
	t.events.Abandon()
	t.hindsight.Abandon()
}
