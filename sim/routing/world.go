package routing

import (
	"errors"
	"fmt"
	"math"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/events"
	"github.com/hindsight/hindsight/internal/solver/tour"
	"github.com/hindsight/hindsight/sim"
	"github.com/hindsight/hindsight/sim/online"
)

// world owns the state of a run, and checks each move.
type world struct {
	in      *Instance
	space   space
	policy  Policy
	fleet   Fleet
	setting *online.Setting
	run     *online.Run

	requests          []Request
	places            []place // the origin's, and then each request's
	servers           []server
	makespan, penalty float64

	alarm       sim.Timer
	woken       bool // a call of Wake is due at this instant
	wakes       int  // since the last release
	arrive      func(k int)
	wake, ring  func()
	onDeparture func() // called whenever a server sets off, so that an adversary can react; may be nil
}

// newFixedWorld plays sequences that are fixed in advance, where an adversary's game makes up its own.
func newFixedWorld(in *Instance, p Policy, s *online.Setting) (online.World, error) {
	w, err := newWorld(in, p, s)
	return w.play, err
}

func newWorld(in *Instance, p Policy, s *online.Setting) (*world, error) {
	w := &world{in: in, space: in.space, policy: p, setting: s, places: []place{in.origin}, servers: make([]server, in.servers)}
	w.fleet.w = w
	for i := range w.servers {
		w.servers[i] = server{at: in.origin, step: func() { w.step(i) }}
	}
	w.arrive = func(k int) {
		if typ := w.run.Types[k]; in.knows(typ) {
			w.release(in.places[typ], in.penalty[typ], in.prize[typ])
		} else {
			w.releaseUnknown()
		}
	}
	w.wake = func() {
		w.woken = false
		w.wakes++
		if w.wakes > maxWakes {
			w.run.Loop.Stop(fmt.Errorf("it was woken %d times since the last request, so it seems never to finish", maxWakes))
			return
		}
		p.Wake(&w.fleet)
	}
	w.ring = w.wakeSoon
	return w, p.Prepare(&w.fleet)
}

const maxWakes = 1_000_000

func (w *world) play(run *online.Run) (online.Outcome, error) {
	if err := w.in.admit(arrivals.Sequence{Times: run.Times, Types: run.Types}); err != nil {
		return online.Outcome{}, err
	}
	w.reset(run)
	run.Loop.Feed(run.Times, w.arrive)
	return w.finish()
}

func (w *world) reset(run *online.Run) {
	w.run, w.requests, w.places = run, w.requests[:0], w.places[:1]
	w.makespan, w.penalty, w.woken, w.wakes = 0, 0, false, 0
	for i := range w.servers {
		s := &w.servers[i]
		*s = server{at: w.in.origin, stops: s.stops[:0], step: s.step}
	}
	w.policy.Reset(&w.fleet)
}

// finish runs the loop, and then checks that the policy has kept its promises.
func (w *world) finish() (online.Outcome, error) {
	if err := w.run.Loop.Run(); err != nil {
		return online.Outcome{}, err
	}
	prize := 0.0
	for k, r := range w.requests {
		switch {
		case r.Served:
			prize += r.Prize
		case r.Accepted:
			w.run.Illegal(k, "it was accepted, but never served")
		case !r.Rejected:
			w.reject(k)
		}
	}
	err := w.run.Loop.Run() // for the error, if there is one
	for i := range w.servers {
		if err == nil && !w.home(i) {
			err = fmt.Errorf("illegal decision: server %d does not end at the origin", i)
		}
	}
	if err == nil && !tour.Meets(prize*(1+1e-10), w.in.quota) {
		err = fmt.Errorf("illegal decision: the prizes collected come to %v, short of the quota of %v", prize, w.in.quota)
	}
	unproven, ok := w.policy.(interface{ Unproven() bool })
	w.run.SetFigure("makespan", w.makespan)
	w.run.SetFigure("penalty", w.penalty)
	return online.Outcome{Value: w.makespan + w.penalty, Approximate: ok && unproven.Unproven()}, err
}

func (w *world) time(a, b int) float64 {
	return w.space.distance(w.places[a+1], w.places[b+1]) / w.in.speed
}

// release makes a request known.
func (w *world) release(at place, penalty, prize float64) {
	k := len(w.requests)
	x, y := w.space.coordinates(at)
	w.requests = append(w.requests, Request{X: x, Y: y, Release: w.run.Loop.Now(), Penalty: penalty, Prize: prize})
	w.places, w.wakes = append(w.places, at), 0
	if w.run.Traced() {
		w.run.Emit(events.Arrive, k, w.space.name(at), 0, math.NaN(), x, y)
	}
	w.wakeSoon()
	w.policy.Release(&w.fleet, k)
	if r := &w.requests[k]; w.in.realTime && !r.Accepted && !r.Rejected {
		w.run.Illegal(k, "in the real-time version, it must be accepted or rejected on its release")
	}
}

// releaseUnknown is the arrival of a type that only a log names. With no place and no penalty,
// it is rejected for nothing. A policy is told, so that it can count the requests.
func (w *world) releaseUnknown() {
	k := len(w.requests)
	w.requests = append(w.requests, Request{X: math.NaN(), Y: math.NaN(), Release: w.run.Loop.Now(), Rejected: true})
	w.places = append(w.places, w.in.origin)
	w.run.Arrive(k)
	w.run.Reject(k)
	w.policy.Release(&w.fleet, k)
}

func (w *world) wakeSoon() {
	if !w.woken {
		w.woken = true
		w.run.Loop.After(0, w.wake)
	}
}

func (w *world) wakeAt(t float64) {
	w.run.Loop.Cancel(w.alarm)
	if !math.IsInf(t, 1) {
		w.alarm = w.run.Loop.At(t, w.ring)
	}
}

var errNotReleased = errors.New("illegal decision: no such request has been released")

func (w *world) decide(k int, accepted bool) {
	if k < 0 || k >= len(w.requests) {
		w.run.Loop.Stop(fmt.Errorf("request %d: %w", k, errNotReleased))
		return
	}
	r := &w.requests[k]
	switch {
	case accepted && (r.Accepted || r.Served), !accepted && r.Rejected:
	case r.Accepted || r.Rejected || r.Served:
		w.run.Illegal(k, "it is decided already, and decisions are final")
	case !accepted:
		w.reject(k)
	default:
		r.Accepted = true
		if w.run.Traced() {
			w.run.Emit(accept, k, "", 0)
		}
	}
}

func (w *world) reject(k int) {
	r := &w.requests[k]
	if math.IsInf(r.Penalty, 1) {
		w.run.Illegal(k, "its penalty is infinite, so it must be served")
		return
	}
	r.Rejected = true
	w.penalty += r.Penalty
	if w.run.Traced() {
		w.run.Emit(events.Reject, k, "", r.Penalty)
	}
}
