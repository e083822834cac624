package problem

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/events"
	"github.com/hindsight/hindsight/sim"
)

// A Setting is what a policy is prepared for. It stays the same through its runs.
type Setting struct {
	Forecast arrivals.Forecast
	// Rand is the policy's stream, which is reset for each replication.
	Rand *rand.Rand
	// The rest serves heavy preparations.
	Shared  *Shared
	Seed    uint64
	Workers int
	// KeepLP is as in SolverOptions, for an adversary, which solves its own sequence.
	KeepLP bool
}

// Stream gives one of a preparation's own random streams.
func (s *Setting) Stream(purpose string, index int) *rand.Rand {
	return rand.New(sim.NewStream(s.Seed, uint64(index), "preparation "+purpose))
}

// A Run is one replication of one policy.
type Run struct {
	Loop     sim.Loop
	Arrivals arrivals.Sequence
	// TypeNames goes on, past the instance's own types, with those that only a log names.
	TypeNames []string
	// Luck is for the outcomes of decisions. It is the same stream for every policy.
	Luck *rand.Rand
	// Trace takes each event. It is nil in a run that is not traced.
	Trace func(*events.Record)
	// Made collects the requests that an adversary makes up.
	Made []Made

	record events.Record
}

// Made is a request that an adversary made up.
type Made struct {
	Time float64
	Type string
	// Definition is the type as JSON, on its first request only.
	Definition string
}

// Make records a made-up request, and returns its number. The definition is nil if
// the type has come before.
func (r *Run) Make(name string, definition any) int {
	made := Made{Time: r.Loop.Now(), Type: name}
	if definition != nil {
		text, err := json.Marshal(definition)
		if err != nil {
			r.Loop.Stop(err)
		}
		made.Definition = string(text)
	}
	r.Made = append(r.Made, made)
	return len(r.Made) - 1
}

// TypeName is the user's name for the type of a request.
func (r *Run) TypeName(request int) string {
	if len(r.Made) > 0 {
		return r.Made[request].Type
	}
	return r.TypeNames[r.Arrivals.Types[request]]
}

// Emit traces an event of this instant. Call it only where Trace is set.
func (r *Run) Emit(kind events.Kind, request int, target string, value float64, extra ...float64) {
	null := math.NaN()
	r.record = events.Record{
		Time: r.Loop.Now(), Kind: kind, Request: request, Target: target, Value: value,
		Extra: [...]float64{null, null, null, null},
	}
	if request != events.None {
		r.record.Type = r.TypeName(request)
	}
	copy(r.record.Extra[:], extra)
	r.Trace(&r.record)
}

// Arrive traces the arrival of a request, if the run is traced.
func (r *Run) Arrive(request int) {
	if r.Trace != nil {
		r.plain(events.Arrive, request)
	}
}

// Reject does the same for a rejection that costs nothing.
func (r *Run) Reject(request int) {
	if r.Trace != nil {
		r.plain(events.Reject, request)
	}
}

func (r *Run) plain(kind events.Kind, request int) { r.Emit(kind, request, "", 0) }

// Play calls arrive for each of the run's arrivals, at its time, and runs the loop to its end.
func (r *Run) Play(arrive func(request int)) error {
	r.Loop.Feed(r.Arrivals.Times, arrive)
	return r.Loop.Run()
}

// Reprice traces a policy's new price, in a problem whose first added column is the price.
func (r *Run) Reprice(target string, price float64) {
	if r.Trace != nil {
		r.Emit("reprice", events.None, target, 0, price)
	}
}

// Now is the present time. It is 0 if there is no run yet.
func (r *Run) Now() float64 {
	if r == nil {
		return 0
	}
	return r.Loop.Now()
}

// Illegal stops the run, because the policy's decision on a request breaks a rule.
func (r *Run) Illegal(request int, format string, args ...any) {
	r.Loop.Stop(fmt.Errorf("request %d (type %q): illegal decision: %s", request, r.TypeName(request), fmt.Sprintf(format, args...)))
}

// As checks that a policy implements a problem's interface P.
func As[P any](policy any) (P, error) {
	p, ok := policy.(P)
	if ok {
		return p, nil
	}
	want, hint := reflect.TypeFor[P](), ""
	if policy != nil && reflect.PointerTo(reflect.TypeOf(policy)).Implements(want) {
		hint = ", but a pointer to it does"
	}
	return p, fmt.Errorf("%T does not implement %v%s", policy, want, hint)
}
