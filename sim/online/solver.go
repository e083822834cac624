package online

import (
	"cmp"
	"math"
	"slices"

	"github.com/hindsight/hindsight/events"
	"github.com/hindsight/hindsight/metrics"
)

// A Solver gives the benchmark of a sequence. It is called on one goroutine, and may keep memory
// between calls, but nothing that could change a result.
type Solver func(*Hindsight) (Benchmark, error)

// SolverOptions say how a solver will be used.
type SolverOptions struct {
	// Typical is a sequence to warm up on, if the solver will be called many times. Otherwise it is nil.
	Typical *Sequence
	// KeepLP asks for the LP as the benchmark, even where the exact optimum is within reach.
	KeepLP bool
	// Skip says that the scenario wants no benchmark. Only an adversary's world sees it set.
	Skip bool
}

// A Benchmark is the value of the best decisions in hindsight, or what stands in for it.
type Benchmark struct {
	Value float64
	Kind  metrics.Kind
	// Feasible is the value of the best complete solution that the solver found, if HasFeasible is
	// set. Only a bound needs it, since an optimum and a witness are solutions themselves.
	Feasible    float64
	HasFeasible bool
}

// Optimum is the benchmark of a solver that has found the very best decisions.
func Optimum(value float64) Benchmark { return Benchmark{Value: value, Kind: metrics.Optimum} }

// Bound is a benchmark that is proven to be at least as good as the optimum.
func Bound(value float64) Benchmark { return Benchmark{Value: value, Kind: metrics.Bound} }

// WithFeasible adds to a bound the value of a complete solution.
func (b Benchmark) WithFeasible(value float64) Benchmark {
	b.Feasible, b.HasFeasible = value, true
	return b
}

// BestKnown gives the value of the best complete solution, if one is known.
func (b Benchmark) BestKnown() (value float64, known bool) {
	if b.Kind == metrics.Optimum || b.Kind == metrics.Witness {
		return b.Value, true
	}
	return b.Feasible, b.HasFeasible
}

var noBenchmark = Benchmark{Value: math.NaN(), Kind: metrics.None}

func (l *layout) checkBenchmark(b Benchmark) error {
	switch {
	case b.Kind != metrics.Optimum && b.Kind != metrics.Bound && b.Kind != metrics.Witness:
		return l.faultf("its benchmark has the kind %q; make it with online.Optimum or online.Bound", b.Kind)
	case !finite(b.Value) || !finite(b.Feasible):
		return l.faultf("its benchmark is %v, with the feasible value %v", b.Value, b.Feasible)
	}
	return nil
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

// Hindsight is a whole sequence, as a solver sees it.
type Hindsight struct {
	Requests

	traced  bool
	events  []solutionEvent // nil until the solver emits one
	columns []float64       // those of each event in turn
	spare   []solutionEvent // the memory of the last solution
}

// A solutionEvent is what a solver says of an Event.
type solutionEvent struct {
	time, value float64
	kind        events.Kind
	target      string
	request     int
	firstColumn int // in Hindsight.columns
}

// Traced reports whether the solution's events are kept. A solver may ask, to save the work of
// finding them. The answer must not change the benchmark.
func (h *Hindsight) Traced() bool { return h.traced }

// Emit traces an event of the best solution that the solver knows, as [Run.Emit] does. The events
// may come in any order, and their values must sum to that solution's. If none of them is an
// arrival, the engine adds those.
func (h *Hindsight) Emit(time float64, kind events.Kind, request int, target string, value float64, columns ...float64) {
	h.layout.checkEvent(kind, request, len(h.Types), columns)
	if !h.traced {
		return
	}
	if h.events == nil {
		h.events, h.columns = h.spare[:0], h.columns[:0]
	}
	h.events = append(h.events, solutionEvent{time, value, kind, target, request, len(h.columns)})
	h.columns = append(h.columns, columns...)
	for range h.layout.columns - len(columns) {
		h.columns = append(h.columns, math.NaN())
	}
}

// flush passes on the events in order of time. A solver that shows no solution gets no arrivals either.
func (h *Hindsight) flush(b Benchmark, trace func(*Event)) {
	solution := h.events
	h.events, h.spare = nil, solution
	value, known := b.BestKnown()
	if len(solution) == 0 && (!known || value != 0) {
		return
	}
	byTime := func(a, b solutionEvent) int { return cmp.Compare(a.time, b.time) }
	if !slices.IsSortedFunc(solution, byTime) {
		slices.SortStableFunc(solution, byTime)
	}

	event := Event{Columns: make([]float64, h.layout.columns)}
	pass := func(e *solutionEvent, columns []float64) {
		event.fill(e.time, e.kind, e.request, e.target, e.value, columns)
		if e.request != events.None {
			event.Type = h.TypeName(e.request)
		}
		if e.kind == events.Arrive {
			h.addMarks(&event)
		}
		trace(&event)
	}
	next := 0 // the first request whose arrival is still to be added
	if slices.ContainsFunc(solution, func(e solutionEvent) bool { return e.kind == events.Arrive }) {
		next = len(h.Times)
	}
	addArrivalsUpTo := func(time float64) {
		for ; next < len(h.Times) && h.Times[next] <= time; next++ {
			pass(&solutionEvent{time: h.Times[next], kind: events.Arrive, request: next}, nil)
		}
	}
	for i := range solution {
		e := &solution[i]
		addArrivalsUpTo(e.time) // so arrivals come first at their instant
		pass(e, h.columns[e.firstColumn:][:h.layout.columns])
	}
	addArrivalsUpTo(math.Inf(1))
}
