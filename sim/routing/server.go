package routing

import (
	"cmp"
	"fmt"

	"github.com/hindsight/hindsight/events"
	"github.com/hindsight/hindsight/sim"
)

// A server follows its route leg by leg. Only the world moves it, so it never passes the speed.
type server struct {
	at    place // where it stands, or where its leg began
	stops []int
	next  int // the stop that it is bound for
	busy  bool
	used  bool // it has moved or served since it last stood idle

	moving          bool
	end             place // of the leg
	started, length float64
	timer           sim.Timer
	step            func()
}

func (w *world) position(i int) place {
	s := &w.servers[i]
	if !s.moving {
		return s.at
	}
	now := w.run.Loop.Now()
	switch {
	case now >= s.started+s.length/w.in.speed:
		return s.end
	case now == s.started:
		return s.at
	default:
		return w.space.along(s.at, s.end, min((now-s.started)*w.in.speed, s.length), s.length)
	}
}

func (w *world) home(i int) bool { return w.space.distance(w.servers[i].at, w.in.origin) == 0 }

func (w *world) drive(i int, stops []int) {
	if i < 0 || i >= len(w.servers) {
		w.run.Loop.Stop(fmt.Errorf("illegal decision: there is no server %d", i))
		return
	}
	for _, k := range stops {
		if k < Origin || k >= len(w.requests) {
			w.run.Loop.Stop(fmt.Errorf("request %d: %w", k, errNotReleased))
			return
		}
	}
	s := &w.servers[i]
	goesOn := s.moving && len(stops) > 0 && stops[0] == s.stops[s.next]
	s.stops, s.next = append(s.stops[:0], stops...), 0
	if goesOn {
		return
	}
	// It sets off on a timer, so that every request of this instant is known before it does.
	w.run.Loop.Cancel(s.timer)
	s.at, s.moving, s.busy = w.position(i), false, true
	s.timer = w.run.Loop.After(0, s.step)
}

// step ends the leg in hand, serves what is there, and begins the next leg.
func (w *world) step(i int) {
	s := &w.servers[i]
	if s.moving {
		s.at, s.moving = s.end, false
	}
	for ; s.next < len(s.stops); s.next++ {
		k := s.stops[s.next]
		if to := w.places[k+1]; w.space.distance(s.at, to) > 0 {
			w.setOff(i, k, to)
			return
		}
		s.at = w.places[k+1]
		if k != Origin && !w.requests[k].Served && !w.requests[k].Rejected {
			w.requests[k].Served, s.used = true, true
			w.run.Observe("wait", k, w.run.Loop.Now()-w.requests[k].Release)
			w.emit(serve, i, k, w.space.name(s.at), 0)
		}
	}
	s.busy = false
	if !s.used {
		return
	}
	gain := 0.0
	if w.home(i) {
		gain, w.makespan = w.run.Loop.Now()-w.makespan, w.run.Loop.Now()
	}
	s.used = false
	w.emit(finish, i, events.None, "", gain)
	w.wakeSoon()
}

func (w *world) setOff(i, k int, to place) {
	s := &w.servers[i]
	s.end, s.length = w.space.leg(s.at, to)
	s.moving, s.used, s.started = true, true, w.run.Loop.Now()
	s.timer = w.run.Loop.After(s.length/w.in.speed, s.step)
	if w.run.Traced() {
		target := "origin"
		if k != Origin {
			target = w.run.TypeName(k)
		}
		w.emit(depart, i, k, cmp.Or(w.space.name(s.end), target), 0)
	}
	if w.onDeparture != nil {
		w.onDeparture()
	}
}

func (w *world) emit(kind events.Kind, i, k int, target string, value float64) {
	if w.run.Traced() {
		x, y := w.space.coordinates(w.servers[i].at)
		w.run.Emit(kind, k, target, value, float64(i), x, y)
	}
}
