package dispatch

import (
	"math"
	"slices"

	"github.com/hindsight/hindsight/events"
)

// vehicle gives the vehicle that an order names, or nil if the order cannot stand.
func (w *world) vehicle(number int) *vehicle {
	if number < 0 || number >= len(w.vehicles) {
		w.run.Illegal(events.None, "there is no vehicle %d: they run from 0 to %d", number, len(w.vehicles)-1)
		return nil
	}
	return &w.vehicles[number]
}

// released checks a ride that an order names.
func (w *world) released(number int) bool {
	if number < 0 || number >= len(w.rides) {
		w.run.Illegal(events.None, "ride %d has not been released", number)
		return false
	}
	return true
}

var stateWords = [...]string{"is waiting", "has a vehicle already", "has been picked up", "has been served", "has been lost"}

func (w *world) reject(number int) {
	if !w.released(number) {
		return
	}
	if state := w.rides[number].state; state != waiting {
		w.run.Illegal(number, "the ride cannot be rejected, since it %s", stateWords[state])
		return
	}
	w.lose(number)
}

func (w *world) placeAt(x, y float64) Place {
	usable := math.Abs(x) <= 1e100 && math.Abs(y) <= 1e100
	if w.surface == globe {
		usable = longitude.Holds(x) && latitude.Holds(y)
	}
	if !usable || w.surface == noSurface {
		abortf("the map has no place with the coordinates %v and %v", x, y)
	}
	return w.snap(w.surface.at(x, y))
}

func (w *world) move(number int, to Place) {
	v := w.vehicle(number)
	switch {
	case v == nil:
	case len(v.route) > 0:
		w.run.Illegal(events.None, "vehicle %d cannot be moved, since it has stops to make", number)
	case !w.isPlace(to):
		w.run.Illegal(events.None, "vehicle %d is sent to a place that did not come from this Fleet", number)
	case to != v.to: // otherwise it is there, or on its way
		from, since := w.turn(v)
		w.setOff(v, leg{from, to, since, since + w.time(&from, &to)})
	}
}

func (w *world) isPlace(p Place) bool {
	if p.junction == noJunction {
		return w.router == nil
	}
	return int(p.junction) < len(w.junctions) && w.junctions[p.junction] == p
}

func (w *world) assign(number, ride int) {
	v := w.vehicle(number)
	if v == nil {
		return
	}
	w.stops = w.stops[:0]
	for i := range v.route {
		w.stops = append(w.stops, v.route[i].Stop)
	}
	w.stops = append(w.stops, Stop{ride, false}, Stop{ride, true})
	w.drive(number, w.stops)
}

func (w *world) drive(number int, stops []Stop) {
	v := w.vehicle(number)
	if v == nil || !w.checkStops(v, stops) || len(stops) == 0 {
		return
	}
	// The stops that stay at the front keep their times, so that rounding cannot build up.
	same := 0
	for same < len(v.route) && v.route[same].Stop == stops[same] {
		same++
	}
	last := PlannedStop{Stop: Stop{Ride: events.None}, Load: v.load}
	if same > 0 {
		last = v.route[same-1]
	} else {
		last.Place, last.Departure = w.turn(v)
	}
	w.draft = append(w.draft[:0], v.route[:same]...)
	if !w.schedule(v, last, stops[same:]) {
		return
	}
	v.route, w.draft = w.draft, v.route
	w.promise(v)
	if same == 0 {
		first := &v.route[0]
		w.setOff(v, leg{last.Place, first.Place, last.Departure, first.Arrival})
	}
}

// checkStops holds a route to this: each of its rides is picked up once and then dropped off once, and none of the vehicle's is left out.
func (w *world) checkStops(v *vehicle, stops []Stop) bool {
	for i, stop := range stops {
		if !w.released(stop.Ride) {
			return false
		}
		r, fault := &w.rides[stop.Ride], ""
		isOwn := (r.state == promised || r.state == aboard) && int(r.vehicle) == v.number
		switch {
		case r.state != waiting && !isOwn, r.state == aboard && !stop.Dropoff:
			fault = "it " + stateWords[r.state]
		case slices.Contains(stops[:i], stop):
			fault = "the route has one of its stops twice"
		case stop.Dropoff && r.state != aboard && !slices.Contains(stops[:i], Stop{stop.Ride, false}):
			fault = "the route has no pickup before its drop-off"
		case !stop.Dropoff && !slices.Contains(stops[i:], Stop{stop.Ride, true}):
			fault = "the route has no drop-off after its pickup"
		default:
			continue
		}
		w.run.Illegal(stop.Ride, "vehicle %d cannot take the ride, since %s", v.number, fault)
		return false
	}
	for i := range v.route {
		if stop := v.route[i].Stop; !slices.Contains(stops, stop) {
			w.run.Illegal(stop.Ride, "vehicle %d has promised this ride, but its new route leaves it out", v.number)
			return false
		}
	}
	return true
}

// schedule adds stops to the draft with their times, and checks every seat and every promise.
func (w *world) schedule(v *vehicle, last PlannedStop, stops []Stop) bool {
	for _, stop := range stops {
		r := &w.rides[stop.Ride]
		visit := w.in.visitAfter(&w.navigator, &last, stop, &r.Ride)
		switch {
		case visit.Load > v.seats:
			w.run.Illegal(stop.Ride, "vehicle %d would carry %d riders, but has seats for %d", v.number, visit.Load, v.seats)
			return false
		case !stop.Dropoff && broken(visit.Arrival, r.Deadline):
			w.run.Illegal(stop.Ride, "vehicle %d would pick the rider up at time %v, but their patience ends at %v", v.number, visit.Arrival, r.Deadline)
			return false
		case stop.Dropoff && broken(visit.Arrival, r.Due):
			w.run.Illegal(stop.Ride, "vehicle %d would drop the rider off at time %v, but they are due by %v", v.number, visit.Arrival, r.Due)
			return false
		}
		w.draft = append(w.draft, visit)
		last = visit
	}
	return true
}

// promise binds the new rides of a route to its vehicle, and works out each stop's slack.
func (w *world) promise(v *vehicle) {
	for i := range v.route {
		number := v.route[i].Ride
		if r := &w.rides[number]; r.state == waiting {
			r.state, r.vehicle = promised, int32(v.number)
			w.emitAssign(v, number)
		}
	}
	slack := math.Inf(1)
	for i := len(v.route) - 1; i >= 0; i-- {
		visit := &v.route[i]
		r := &w.rides[visit.Ride]
		deadline := r.Deadline
		if visit.Dropoff {
			deadline = r.Due
		}
		slack = min(slack, latest(deadline)-visit.Arrival)
		visit.Slack = slack
	}
}
