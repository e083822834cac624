package dispatch

import (
	"math"
	"strconv"

	"github.com/hindsight/hindsight/events"
	"github.com/hindsight/hindsight/sim"
	"github.com/hindsight/hindsight/sim/online"
)

// The kinds of event that dispatch adds. A vehicle goes straight from each of its events with a place to the next.
const (
	start   events.Kind = "start"  // where a vehicle stands at time 0
	depart  events.Kind = "depart" // it sets off, or turns
	pass    events.Kind = "pass"   // a junction on its way
	halt    events.Kind = "halt"   // the end of a move
	pickup  events.Kind = "pickup"
	dropoff events.Kind = "dropoff"
)

var eventColumns = []online.EventColumn{{Name: "vehicle", Integer: true}, {Name: "x"}, {Name: "y"}, {Name: "load", Integer: true}}

// emit traces an event of a vehicle at a place.
func (w *world) emit(v *vehicle, kind events.Kind, ride int, at Place, value float64) {
	if w.run.Traced() {
		x, y := w.coordinates(at)
		w.run.Emit(kind, ride, w.name(at), value, float64(v.number), x, y, float64(v.load))
	}
}

// emitRide traces an event of a ride that has no vehicle, at its pickup.
func (w *world) emitRide(kind events.Kind, ride int) {
	if w.run.Traced() {
		at := w.rides[ride].Pickup
		x, y := w.coordinates(at)
		w.run.Emit(kind, ride, w.name(at), 0, math.NaN(), x, y)
	}
}

func (w *world) emitAssign(v *vehicle, ride int) {
	if w.run.Traced() {
		w.run.Emit(events.Assign, ride, strconv.Itoa(v.number), 0, float64(v.number))
	}
}

// A trail traces the departure of a leg and the junctions on its way, each at its time. It never changes a run.
type trail struct {
	next    int // the step of the path to trace, or departure, or nothing
	timer   sim.Timer
	onTimer func()
}

const departure, nothing = -1, math.MaxInt

func (w *world) resetTrail(v *vehicle) {
	v.trail.next, v.trail.timer = nothing, sim.Timer{}
	if w.run.Traced() && v.trail.onTimer == nil {
		v.trail.onTimer = func() { w.followTrail(v) }
	}
	w.emit(v, start, events.None, v.to, 0)
}

func (w *world) startTrail(v *vehicle) {
	if w.run.Traced() && v.from != v.to {
		v.trail.next = departure
		w.followTrail(v)
	}
}

// endTrail traces what a leg has passed by now, and no more of it.
func (w *world) endTrail(v *vehicle) {
	if v.trail.next != nothing {
		w.followTrail(v)
		w.run.Loop.Cancel(v.trail.timer)
		v.trail.next = nothing
	}
}

// followTrail traces what is due, and sets a timer for the rest.
func (w *world) followTrail(v *vehicle) {
	w.run.Loop.Cancel(v.trail.timer)
	for {
		kind, at, time, found := w.nextOnTrail(v)
		if !found {
			return
		}
		if time > w.run.Now() {
			v.trail.timer = w.run.Loop.At(time, v.trail.onTimer)
			return
		}
		ride := events.None
		if len(v.route) > 0 {
			ride = v.route[0].Ride
		}
		w.emit(v, kind, ride, at, 0)
		v.trail.next++
	}
}

func (w *world) nextOnTrail(v *vehicle) (kind events.Kind, at Place, time float64, found bool) {
	if v.trail.next == departure {
		return depart, v.from, v.since, true
	}
	if w.router == nil {
		return kind, at, time, false
	}
	v.path.find(&w.navigator, &v.leg)
	if v.trail.next >= len(v.path.steps)-1 { // the last junction has the event of the stop
		return kind, at, time, false
	}
	step := v.path.steps[v.trail.next]
	return pass, w.junctions[step.Junction], step.Time, true
}
