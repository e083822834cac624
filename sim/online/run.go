package online

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hindsight/hindsight/events"
	"github.com/hindsight/hindsight/sim"
)

// A World plays one run of one policy. It owns the state, checks each decision, and must not let
// the policy see the requests that are still to come. It is called on one goroutine, for one
// run after another, and must carry nothing from one to the next.
type World func(*Run) (Outcome, error)

// An Outcome is how a run ended.
type Outcome struct {
	// Value is what the policy earned or paid. The values of the run's events must sum to it.
	Value float64
	// Approximate says that the policy had to do without an exact solver, which may void its guarantee.
	Approximate bool
	// Benchmark is set only by an adversary's world, whose sequence is the policy's own.
	Benchmark Benchmark
}

// A Run is what a [World] plays: one replication's requests, the event loop, and the means to record events and figures.
type Run struct {
	// Loop has the clock and the timers.
	Loop sim.Loop
	// Requests are all that will arrive. They are numbered from 0, in order of time.
	Requests

	trace          func(*Event) // nil if the run is not traced
	event          Event
	outcomes       *rand.Rand
	outcomeChoices Choices
	drew           bool // the world has asked for the outcomes' stream
	warmUp         float64
	figures        []float64
	observed       []int // for each figure that is an average, the number of its observations
	generated      []Generated
}

// Play calls arrive for each request at its time, and runs the loop until nothing is left to do.
// It traces each arrival.
func (r *Run) Play(arrive func(request int)) error {
	if r.Traced() {
		r.Loop.Feed(r.Times, func(request int) {
			r.Arrive(request)
			arrive(request)
		})
	} else {
		r.Loop.Feed(r.Times, arrive)
	}
	return r.Loop.Run()
}

// Now is the present time. It is 0 for a nil Run, as while a policy prepares.
func (r *Run) Now() float64 {
	if r == nil {
		return 0
	}
	return r.Loop.Now()
}

// Outcomes is the random stream for the results of decisions, such as whether an offer is accepted.
// It is the same for every policy.
func (r *Run) Outcomes() *rand.Rand {
	r.drew = true
	return r.outcomes
}

// OutcomeChoices draws from the same stream as Outcomes, in a way that can be enumerated.
func (r *Run) OutcomeChoices() *Choices {
	r.drew = true
	return &r.outcomeChoices
}

// Illegal stops the run after the event in hand, because a decision breaks a rule. The request may be events.None.
func (r *Run) Illegal(request int, format string, args ...any) {
	err := fmt.Errorf("illegal decision: %s", fmt.Sprintf(format, args...))
	if request != events.None {
		err = fmt.Errorf("request %d (type %q): %w", request, r.TypeName(request), err)
	}
	r.Loop.Stop(err)
}

// TypeName is the user's name for the type of a request.
func (r *Run) TypeName(request int) string {
	if len(r.generated) > 0 {
		return r.generated[request].Type
	}
	return r.Requests.TypeName(request)
}

// Traced reports whether the run's events are kept. A world may ask, to save the work of describing them.
func (r *Run) Traced() bool { return r.trace != nil }

// Emit traces an event of this instant, if the run is traced. The request may be events.None, and
// the target "". The value is what the event adds to the run's. The columns follow the problem's
// EventColumns; those that are left out or NaN are null.
func (r *Run) Emit(kind events.Kind, request int, target string, value float64, columns ...float64) {
	r.layout.checkEvent(kind, request, max(len(r.Types), len(r.generated)), columns)
	if r.trace == nil {
		return
	}
	r.event.fill(r.Loop.Now(), kind, request, target, value, columns)
	if request != events.None {
		r.event.Type = r.TypeName(request)
	}
	if kind == events.Arrive {
		r.addMarks(&r.event)
	}
	r.trace(&r.event)
}

// Arrive traces the arrival of a request, for a world that feeds the loop itself in place of calling Play.
func (r *Run) Arrive(request int) {
	if r.trace != nil {
		r.emitPlain(events.Arrive, request)
	}
}

// Reject traces a rejection that costs nothing.
func (r *Run) Reject(request int) {
	if r.trace != nil {
		r.emitPlain(events.Reject, request)
	}
}

// emitPlain keeps its callers small enough to be inlined.
func (r *Run) emitPlain(kind events.Kind, request int) { r.Emit(kind, request, "", 0) }

// SetFigure gives one of the problem's figures its value for this run. A figure that is never set is null.
func (r *Run) SetFigure(name string, value float64) { r.figures[r.layout.figure(name, false)] = value }

// Observe adds a request's number to a figure that is an average. A request that arrived
// before the scenario's warm_up is left out. With events.None, the present time counts.
func (r *Run) Observe(name string, request int, value float64) {
	i := r.layout.figure(name, true)
	if r.warmUp > 0 && r.arrivalTime(request) < r.warmUp {
		return
	}
	if r.observed[i] == 0 {
		r.figures[i] = 0
	}
	r.figures[i] += value
	r.observed[i]++
}

// WarmUp is the scenario's warm_up, for a figure that the world averages itself.
func (r *Run) WarmUp() float64 { return r.warmUp }

func (r *Run) arrivalTime(request int) float64 {
	if request == events.None {
		return r.Now()
	}
	if len(r.generated) > 0 {
		return r.generated[request].Time
	}
	return r.Times[request]
}

func (r *Run) reset(requests Sequence, trace func(*Event)) {
	r.Loop.Reset()
	r.Sequence, r.trace = requests, trace
	r.drew, r.generated = false, nil
	for i := range r.figures {
		r.figures[i], r.observed[i] = math.NaN(), 0
	}
}

// finishFigures turns the sums of the averages into means.
func (r *Run) finishFigures() error {
	for i, n := range r.observed {
		if n == 0 {
			continue
		}
		if math.IsNaN(r.figures[i]) { // it would pass for null, and drop this run from the mean
			return r.layout.faultf("an observation of the figure %q is not a finite number", r.layout.figures[i].Name)
		}
		r.figures[i] /= float64(n)
	}
	if i := slices.IndexFunc(r.figures, func(v float64) bool { return math.IsInf(v, 0) }); i >= 0 {
		return r.layout.faultf("the figure %q is infinite", r.layout.figures[i].Name)
	}
	return nil
}
