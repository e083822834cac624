package dispatch

import (
	"math"
	"slices"

	"github.com/hindsight/hindsight/events"
	"github.com/hindsight/hindsight/sim"
	"github.com/hindsight/hindsight/sim/online"
)

// A state is how far a ride has come.
type state uint8

const (
	waiting state = iota
	promised
	aboard
	served
	lost
)

// A ride is a Ride with its progress.
type ride struct {
	Ride
	state   state
	vehicle int32 // once it is promised
	timed   bool  // a timer is set for the end of its patience
}

// A world plays the runs of one policy.
type world struct {
	navigator
	in      *Instance
	policy  Policy
	fleet   Fleet
	setting *online.Setting
	run     *online.Run

	vehicles []vehicle
	// What the loops over all vehicles read stands apart, so that they stay in the cache.
	idle     []bool
	nextStop []float64
	motions  []motion

	rides      []ride
	unfinished int   // rides that are not yet served or lost, those still to come included
	queue      []int // the waiting rides from the oldest, and some that wait no more
	lost       []int // since the policy last asked
	value      float64
	tally      tally

	// The end of an instant.
	wakes, settling   bool // the policy is to wake; a timer is set for that
	patienceEnds      bool // for some ride, at this instant
	alarm             sim.Timer
	alarmTime         float64
	onRelease         func(ride int)
	onSettle, onAlarm func()
	onPatienceEnd     func()

	// Memory that is used again.
	approaches        []Candidate
	listed, takenLost []int
	stops             []Stop
	draft             []PlannedStop
}

func newWorld(in *Instance, policy Policy, setting *online.Setting) (online.World, error) {
	n := len(in.starts)
	w := &world{
		navigator: in.newNavigator(), in: in, policy: policy, setting: setting,
		vehicles: make([]vehicle, n), idle: make([]bool, n), nextStop: make([]float64, n), motions: make([]motion, n),
	}
	w.fleet.w = w
	w.makeCallbacks()
	return w.play, policy.Prepare(&w.fleet)
}

// makeCallbacks builds each function once, since a new closure is an allocation.
func (w *world) makeCallbacks() {
	for number := range w.vehicles {
		v := &w.vehicles[number]
		v.number, v.seats = number, w.in.seats[number]
		v.from, v.to = w.in.starts[number], w.in.starts[number]
		v.onTimer = func() {
			w.arrive(v)
			w.settleLast()
		}
		w.park(v)
	}
	w.onRelease = w.release
	w.onSettle = func() {
		w.settling = false
		w.settle()
	}
	w.onAlarm = func() {
		w.wakes = true
		w.settleLast()
	}
	w.onPatienceEnd = func() {
		w.patienceEnds = true
		w.settleLast()
	}
}

func (w *world) play(run *online.Run) (online.Outcome, error) {
	w.run, w.value, w.unfinished = run, 0, len(run.Types)
	w.rides, w.queue, w.lost = slices.Grow(w.rides[:0], len(run.Types)), w.queue[:0], w.lost[:0]
	w.wakes, w.settling, w.patienceEnds, w.alarm = false, false, false, sim.Timer{}
	w.tally.reset(run.WarmUp())
	for number := range w.vehicles {
		w.resetVehicle(&w.vehicles[number], w.in.starts[number])
	}
	w.policy.Reset(&w.fleet)
	run.Loop.Feed(run.Times, w.onRelease)
	if err := run.Loop.Run(); err != nil {
		return online.Outcome{}, err
	}
	w.tally.report(run)
	if w.in.leastFleet {
		run.SetFigure(leastFleetFigure, w.leastFleet())
	}
	return online.Outcome{Value: w.value}, nil
}

func (w *world) release(number int) {
	w.makeDueStops()
	r := w.in.ride(w.run.Types[number], w.run.Now())
	w.rides = append(w.rides, ride{Ride: r})
	w.queue = append(w.queue, number)
	w.emitRide(events.Arrive, number)
	if w.router != nil {
		w.router.Focus(r.Pickup.junction, r.Dropoff.junction)
	}
	w.policy.Release(&w.fleet, number)
	w.wakes = true
	w.settleLast()
}

// instantGoesOn reports whether the loop has more to do at this time.
func (w *world) instantGoesOn() bool {
	next, found := w.run.Loop.Peek()
	return found && next <= w.run.Now()
}

// settleLast has settle called after all else of this instant.
func (w *world) settleLast() {
	switch {
	case w.settling, !w.wakes && !w.patienceEnds:
	case w.instantGoesOn():
		w.settling = true
		w.run.Loop.At(w.run.Now(), w.onSettle)
	default:
		w.settle()
	}
}

// settle ends an instant: the policy plans, and then riders who have run out of patience leave.
func (w *world) settle() {
	w.makeDueStops()
	if w.patienceEnds && InTime(w.alarmTime, w.run.Now()) && w.run.Loop.Cancel(w.alarm) {
		w.wakes = true // an alarm that is later only by rounding must still find the riders there
	}
	w.wake()
	if w.checkPatience() {
		w.wakes = true
		w.wake()
	}
	if w.unfinished == 0 {
		w.run.Loop.Cancel(w.alarm)
	}
}

func (w *world) wake() {
	if w.wakes && w.run.Loop.Err() == nil {
		w.wakes = false
		w.policy.Wake(&w.fleet)
	}
}

// checkPatience loses the rides that cannot wait longer, and reports whether there were any.
// It sets a timer for each new ride that still waits.
func (w *world) checkPatience() (anyLost bool) {
	first := len(w.queue)
	for first > 0 && (w.patienceEnds || !w.rides[w.queue[first-1]].timed) {
		first--
	}
	w.patienceEnds = false
	kept := w.queue[:first]
	for _, number := range w.queue[first:] {
		r := &w.rides[number]
		switch {
		case r.state != waiting:
			continue
		case r.Deadline <= w.run.Now():
			w.lose(number)
			anyLost = true
			continue
		case !r.timed:
			r.timed = true
			w.run.Loop.At(r.Deadline, w.onPatienceEnd)
		}
		kept = append(kept, number)
	}
	w.queue = kept
	return anyLost
}

func (w *world) lose(number int) {
	w.rides[number].state = lost
	w.finishRide()
	w.lost = append(w.lost, number)
	w.emitRide(events.Reject, number)
}

func (w *world) finishRide() {
	w.unfinished--
	if w.unfinished == 0 {
		w.tally.end = w.run.Now()
	}
}

func (w *world) listWaiting() []int {
	w.queue = slices.DeleteFunc(w.queue, func(number int) bool { return w.rides[number].state != waiting })
	w.listed = append(w.listed[:0], w.queue...)
	return w.listed
}

func (w *world) takeLost() []int {
	w.takenLost, w.lost = w.lost, w.takenLost[:0]
	return w.takenLost
}

func (w *world) wakeAt(t float64) {
	if !(t > w.run.Now()) {
		w.run.Illegal(events.None, "it asks to wake at time %v, which is not after the present, %v", t, w.run.Now())
		return
	}
	w.run.Loop.Cancel(w.alarm)
	if !math.IsInf(t, 1) {
		w.alarm, w.alarmTime = w.run.Loop.At(t, w.onAlarm), t
	}
}
