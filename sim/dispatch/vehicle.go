package dispatch

import (
	"math"

	"github.com/hindsight/hindsight/events"
	"github.com/hindsight/hindsight/sim"
)

// A vehicle drives its leg to the first stop of its route, or on a move. If it is not driving, it stands at the leg's end.
type vehicle struct {
	leg
	driving bool
	path    path
	passed  int // the steps of the path that lie behind it

	route       []PlannedStop
	load, seats int

	number  int
	timer   sim.Timer
	onTimer func()
	trail   trail
}

func (w *world) resetVehicle(v *vehicle, start Place) {
	v.leg = leg{from: start, to: start}
	v.route, v.load = v.route[:0], 0
	v.timer = sim.Timer{}
	w.park(v)
	w.resetTrail(v)
}

func (w *world) park(v *vehicle) {
	v.driving = false
	w.idle[v.number] = true
	w.nextStop[v.number] = math.Inf(1)
	w.motions[v.number] = motion{x: v.to.x, y: v.to.y}
}

// setOff starts a leg. If the vehicle is driving, that must start at its turn.
func (w *world) setOff(v *vehicle, l leg) {
	loop := &w.run.Loop
	if v.driving {
		loop.Cancel(v.timer)
		w.endLeg(v, l.since)
	}
	v.leg, v.driving = l, true
	v.path.found, v.passed = false, 0
	v.timer = loop.At(l.until, v.onTimer)
	w.idle[v.number] = len(v.route) == 0
	w.nextStop[v.number] = l.until
	w.motions[v.number] = motionOf(&l)
	w.startTrail(v)
}

// endLeg counts the driving of a leg that ends at a time.
func (w *world) endLeg(v *vehicle, end float64) {
	w.tally.addDriving(v.since, end, v.load)
	w.endTrail(v)
}

// arrive ends a vehicle's leg, makes its stop, and starts the next leg.
func (w *world) arrive(v *vehicle) {
	w.endLeg(v, v.until)
	v.driving = false
	if len(v.route) == 0 {
		w.emit(v, halt, events.None, v.to, 0)
		w.park(v)
		return
	}
	visit := v.route[0]
	v.route = v.route[:copy(v.route, v.route[1:])]
	v.load = visit.Load
	if visit.Dropoff {
		w.dropOff(v, &visit)
	} else {
		w.pickUp(v, &visit)
	}
	if len(v.route) == 0 {
		w.park(v)
		return
	}
	next := &v.route[0]
	w.setOff(v, leg{visit.Place, next.Place, visit.Departure, next.Arrival})
}

func (w *world) pickUp(v *vehicle, visit *PlannedStop) {
	r := &w.rides[visit.Ride]
	r.state = aboard
	w.tally.addWait(w.run, visit.Ride, visit.Arrival-r.Release)
	w.emit(v, pickup, visit.Ride, visit.Place, 0)
}

func (w *world) dropOff(v *vehicle, visit *PlannedStop) {
	r := &w.rides[visit.Ride]
	r.state = served
	w.finishRide()
	w.value += r.Fare
	w.wakes = true
	w.emit(v, dropoff, visit.Ride, visit.Place, r.Fare)
}

// makeDueStops has vehicles make the stops of this instant. The loop would release its rides first.
// A stop that is later only by rounding is due too.
func (w *world) makeDueStops() {
	now := latest(w.run.Now())
	if next, found := w.run.Loop.Peek(); !found || next > now {
		return
	}
	for number := range w.nextStop {
		for w.nextStop[number] <= now {
			v := &w.vehicles[number]
			w.run.Loop.Cancel(v.timer)
			w.arrive(v)
		}
	}
}
