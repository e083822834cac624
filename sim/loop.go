// Package sim is the engine: a clock, an event loop, timers and random streams.
// It knows no problem, and can be used alone.
//
// Events happen in order of time, then priority, then insertion. At one instant
// arrivals come before timers, so that a policy woken at time t has seen every
// request released at t.
package sim

import (
	"fmt"
	"math"

	"github.com/hindsight/hindsight/events"
)

const (
	arrival events.Priority = iota
	timer
)

// A Timer names a scheduled call, so that it can be cancelled. The zero Timer
// names none.
type Timer struct{ handle events.Handle }

// A Loop runs events in continuous time. The zero Loop stands at time 0 with
// nothing to do. It is for one goroutine.
//
// The loop allocates nothing for an event. To keep it so, build each function
// once and schedule it many times: a new closure is an allocation.
type Loop struct {
	now     float64
	queue   events.Queue[func()]
	stopped bool
	err     error

	// Arrivals known in advance are sorted already, so they bypass the queue.
	feed   []float64
	fed    int
	arrive func(k int)
}

// Now is the time of the event in hand, or of the last one.
func (l *Loop) Now() float64 { return l.now }

// At calls f at time t. A time that is past, infinite or NaN fails the run.
func (l *Loop) At(t float64, f func()) Timer { return l.schedule(t, timer, f) }

// After calls f once d has passed.
func (l *Loop) After(d float64, f func()) Timer { return l.schedule(l.now+d, timer, f) }

// ArriveAt is like At, but f goes before the timers of its instant.
func (l *Loop) ArriveAt(t float64, f func()) Timer { return l.schedule(t, arrival, f) }

func (l *Loop) schedule(t float64, p events.Priority, f func()) Timer {
	if !(t >= l.now && t <= math.MaxFloat64) {
		l.badTime(t)
		return Timer{}
	}
	return Timer{l.queue.Push(t, p, f)}
}

func (l *Loop) badTime(t float64) {
	l.Stop(fmt.Errorf("an event was set for time %v when the clock stood at %v", t, l.now))
}

// Cancel withdraws a timer, and reports whether it was still to fire.
func (l *Loop) Cancel(t Timer) bool { return l.queue.Cancel(t.handle) }

// Feed calls arrive(k) at times[k], for each k. The times must not decrease.
// These arrivals count as inserted before all others, and replace an earlier feed.
func (l *Loop) Feed(times []float64, arrive func(k int)) {
	l.feed, l.fed, l.arrive = times, 0, arrive
}

// Stop ends Run after the event in hand. Run returns the first error given here.
func (l *Loop) Stop(err error) {
	l.stopped = true
	if l.err == nil {
		l.err = err
	}
}

// Err is the first error that was given to Stop.
func (l *Loop) Err() error { return l.err }

// Run handles events until none is left or Stop is called. After a Stop without
// an error, it can be called again to go on.
func (l *Loop) Run() error {
	for !l.stopped {
		switch {
		case l.fed < len(l.feed) && (l.queue.Len() == 0 || l.feedIsNext()):
			k := l.fed
			if !(l.feed[k] >= l.now) {
				l.badTime(l.feed[k])
				break
			}
			l.now, l.fed = l.feed[k], k+1
			l.arrive(k)
		case l.queue.Len() > 0:
			var f func()
			l.now, f = l.queue.Pop()
			f()
		default:
			return nil
		}
	}
	l.stopped = l.err != nil
	return l.err
}

// Peek gives the time of the next event, if there is one.
func (l *Loop) Peek() (t float64, found bool) {
	switch {
	case l.fed < len(l.feed) && (l.queue.Len() == 0 || l.feedIsNext()):
		return l.feed[l.fed], true
	case l.queue.Len() > 0:
		t, _ = l.queue.Peek()
		return t, true
	}
	return 0, false
}

// Step handles the next event, and reports whether there was one. After an error there is none.
func (l *Loop) Step() (bool, error) {
	if _, found := l.Peek(); !found || l.err != nil {
		return false, l.err
	}
	l.handleNext()
	l.stopped = l.err != nil
	return true, l.err
}

// RunUntil handles the events up to time t, those at t included, and then sets the clock to t.
// If an event calls Stop, it returns with the clock at that event.
func (l *Loop) RunUntil(t float64) error {
	if !(t >= l.now && t <= math.MaxFloat64) {
		l.badTime(t)
	}
	for !l.stopped {
		if next, found := l.Peek(); !found || next > t {
			l.now = t
			break
		}
		l.handleNext()
	}
	l.stopped = l.err != nil
	return l.err
}

// handleNext is one round of Run, which spells it out to save a call for each event. There must be an event.
func (l *Loop) handleNext() {
	if l.fed == len(l.feed) || l.queue.Len() > 0 && !l.feedIsNext() {
		var f func()
		l.now, f = l.queue.Pop()
		f()
		return
	}
	k := l.fed
	if !(l.feed[k] >= l.now) {
		l.badTime(l.feed[k])
		return
	}
	l.now, l.fed = l.feed[k], k+1
	l.arrive(k)
}

func (l *Loop) feedIsNext() bool {
	t, _ := l.queue.Peek()
	return l.feed[l.fed] <= t
}

// Reset empties the loop and sets the clock to 0, keeping the memory.
func (l *Loop) Reset() {
	l.queue.Clear()
	l.now, l.stopped, l.err = 0, false, nil
	l.Feed(nil, nil)
}
