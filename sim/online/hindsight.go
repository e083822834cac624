package online

import (
	"cmp"
	"math"
	"slices"

	"github.com/hindsight/hindsight/events"
)

// Hindsight is what a [Solver] sees: all the requests of a run, with their times, types and marks.
type Hindsight struct {
	Requests

	trace   func(*Event) // nil if the solution is not traced
	event   Event
	inOrder bool    // the solver has called EmitsInOrder
	passed  float64 // the time of the last event that was passed on
	arrived int     // the first request whose arrival is still to be added

	// Events in any order wait here until the solver has finished.
	waiting []solutionEvent
	columns []float64 // those of each waiting event in turn
}

// A solutionEvent is what a solver says of an Event.
type solutionEvent struct {
	time, value float64
	kind        events.Kind
	target      string
	request     int
	firstColumn int // in Hindsight.columns
}

func (h *Hindsight) reset(requests Sequence, trace func(*Event)) {
	h.Sequence, h.trace = requests, trace
	h.inOrder, h.passed, h.arrived = false, math.Inf(-1), 0
	h.waiting, h.columns = h.waiting[:0], h.columns[:0]
	if trace != nil && h.event.Columns == nil {
		h.event.Columns = make([]float64, h.layout.columns)
	}
}

// Traced reports whether the solution's events are kept. A solver may ask, to save the work of
// finding them. The answer must not change the benchmark.
func (h *Hindsight) Traced() bool { return h.trace != nil }

// EmitsInOrder promises that the solver will emit a solution in order of time, and leave the arrivals to
// the engine. The events then need not wait in memory, which matters for a log of millions.
func (h *Hindsight) EmitsInOrder() { h.inOrder = true }

// Emit traces an event of the best solution that the solver knows, as [Run.Emit] does. The events
// may come in any order, and their values must sum to that solution's. If none of them is an
// arrival, the engine adds those.
func (h *Hindsight) Emit(time float64, kind events.Kind, request int, target string, value float64, columns ...float64) {
	h.layout.checkEvent(kind, request, len(h.Types), columns)
	if h.trace == nil {
		return
	}
	e := solutionEvent{time, value, kind, target, request, len(h.columns)}
	if h.inOrder {
		if !(time >= h.passed) || kind == events.Arrive || len(h.waiting) > 0 {
			Abort(h.layout.faultf("its solver calls EmitsInOrder, so its %q event at time %v must be no arrival, and follow all that it has emitted", kind, time))
		}
		h.addArrivalsBefore(&e)
		h.pass(&e, columns)
		return
	}
	h.waiting = append(h.waiting, e)
	h.columns = append(h.columns, columns...)
	for range h.layout.columns - len(columns) {
		h.columns = append(h.columns, math.NaN())
	}
}

func (h *Hindsight) pass(e *solutionEvent, columns []float64) {
	h.event.fill(e.time, e.kind, e.request, e.target, e.value, columns)
	if e.request != events.None {
		h.event.Type = h.TypeName(e.request)
	}
	if e.kind == events.Arrive {
		h.addMarks(&h.event)
	}
	h.passed = e.time
	h.trace(&h.event)
}

// addArrivalsBefore passes on the arrivals that a run would have traced before an event.
func (h *Hindsight) addArrivalsBefore(e *solutionEvent) {
	for ; h.arrived < len(h.Times); h.arrived++ {
		time := h.Times[h.arrived]
		laterAtThatInstant := time == e.time && e.request != events.None && h.arrived > e.request
		if time > e.time || laterAtThatInstant {
			return
		}
		h.pass(&solutionEvent{time: time, kind: events.Arrive, request: h.arrived}, nil)
	}
}

// finish passes on the events that wait, in order of time. A solver that shows no solution gets no arrivals either.
func (h *Hindsight) finish(b Benchmark) {
	value, known := b.BestKnown()
	if !h.inOrder && len(h.waiting) == 0 && (!known || value != 0) {
		return
	}
	slices.SortStableFunc(h.waiting, func(a, b solutionEvent) int { return cmp.Compare(a.time, b.time) })
	if slices.ContainsFunc(h.waiting, func(e solutionEvent) bool { return e.kind == events.Arrive }) {
		h.arrived = len(h.Times)
	}
	for i := range h.waiting {
		e := &h.waiting[i]
		h.addArrivalsBefore(e)
		h.pass(e, h.columns[e.firstColumn:][:h.layout.columns])
	}
	h.addArrivalsBefore(&solutionEvent{time: math.Inf(1), request: events.None})
}
