package main

import (
	"fmt"
	"slices"

	"github.com/hindsight/hindsight/events"
	"github.com/hindsight/hindsight/sim/online"
)

// A world is the state of one run.
type world struct {
	run    *online.Run
	speed  float64
	policy Policy

	server  Place
	busy    bool
	waiting []int   // the requests, in order of arrival
	places  []Place // where each of those is
	cost    float64
}

func newWorld(in *Instance, policy Policy, _ *online.Setting) (online.World, error) {
	return func(r *online.Run) (online.Outcome, error) {
		w := &world{run: r, speed: in.speed, policy: policy, server: centre}
		err := r.Play(w.arrive)
		if err == nil && len(w.waiting) > 0 {
			err = fmt.Errorf("it left %d requests waiting for ever", len(w.waiting))
		}
		return online.Outcome{Value: w.cost}, err
	}, nil
}

func (w *world) arrive(request int) {
	w.waiting = append(w.waiting, request)
	w.places = append(w.places, Place{w.run.Mark("x")[request], w.run.Mark("y")[request]})
	if !w.busy {
		w.decide()
	}
}

// decide asks the policy what the free server does next.
func (w *world) decide() {
	choice := w.policy(w.server, w.places)
	w.busy = choice != Stay
	switch {
	case choice == Stay:
	case choice == ToCentre && w.server != centre:
		w.drive(events.None, centre, w.decide)
	case 0 <= choice && choice < len(w.waiting):
		request, place := w.waiting[choice], w.places[choice]
		w.waiting = slices.Delete(w.waiting, choice, choice+1)
		w.places = slices.Delete(w.places, choice, choice+1)
		w.drive(request, place, func() { w.serve(request) })
	default:
		w.run.Loop.Stop(fmt.Errorf("illegal decision %d at %v, with %d requests waiting", choice, w.server, len(w.waiting)))
	}
}

func (w *world) drive(request int, to Place, then func()) {
	w.emit("depart", request, 0)
	w.run.Loop.After(distance(w.server, to)/w.speed, func() {
		w.server = to
		w.emit("reach", request, 0)
		then()
	})
}

func (w *world) serve(request int) {
	w.run.Loop.After(w.run.Mark("service")[request], func() {
		systemTime := w.run.Now() - w.run.Times[request]
		w.cost += systemTime
		w.run.Observe("system_time", request, systemTime)
		w.emit("finish", request, systemTime)
		w.decide()
	})
}

// emit traces an event of the only server, number 0, at its place.
func (w *world) emit(kind events.Kind, request int, cost float64) {
	w.run.Emit(kind, request, "", cost, 0, w.server.X, w.server.Y)
}
