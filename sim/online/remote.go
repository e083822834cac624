package online

import (
	"math/rand/v2"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/system/child"
)

// A Remote is the child process of an external policy. A problem's External wraps it in an ordinary
// policy, so that the child sees only what a Go policy may. docs/external.md has the protocol.
type Remote child.Session

func (r *Remote) session() *child.Session { return (*child.Session)(r) }

// A Message is a JSON object for the child.
type Message = map[string]any

// Prepare starts the child, and tells it of the instance and the forecast. If describe is not nil,
// it also describes each type that the forecast has.
func (r *Remote) Prepare(instance Message, f *arrivals.Forecast, random *rand.Rand, describe func(typ int) any) error {
	if r.session().Follow() {
		return nil
	}
	rates, types := make([]float64, f.Types()), []any{}
	for typ := range rates {
		rates[typ] = f.Rate(typ)
		if describe != nil {
			types = append(types, describe(typ))
		}
	}
	forecast := Message{"count": nil, "exact": f.Exact(), "horizon": OrNull(f.Horizon()), "rates": rates}
	if n, known := f.Count(); known {
		forecast["count"] = n
	}
	if describe != nil {
		forecast["types"] = types
	}
	instance["forecast"], instance["seed"] = forecast, r.session().Seed(random)
	return r.session().Prepare(instance)
}

// Reset tells the child that a run starts.
func (r *Remote) Reset(random *rand.Rand) {
	r.Ask("reset", Message{"seed": r.session().Seed(random)}, nil)
}

// Ask sends a message, and decodes the child's answer. That is a pointer to a struct which embeds
// [Answer], or nil if the child has nothing to decide. If the child fails, Ask ends the run.
func (r *Remote) Ask(event string, message Message, answer interface{ Answers(id int) bool }) {
	if answer == nil {
		answer = new(Answer)
	}
	if err := r.session().Ask(event, message, answer); err != nil {
		Abort(err)
	}
}

// An Answer repeats the message's id, so that a stray line cannot pass for the next answer.
type Answer struct {
	ID *int `json:"id"`
}

// Answers reports whether this is the answer to the message with that id. Only Ask calls it.
func (a *Answer) Answers(id int) bool { return a.ID != nil && *a.ID == id }

// OrNull gives nil for a number that JSON cannot spell, since it is infinite or NaN.
func OrNull(v float64) any {
	if !finite(v) {
		return nil
	}
	return v
}
