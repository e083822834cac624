package report

import (
	"maps"
	"math"

	"github.com/hindsight/hindsight/events"
	"github.com/hindsight/hindsight/internal/output/chart"
	"github.com/hindsight/hindsight/internal/output/store"
)

// The traces of a page share these numbers of waypoints and of requests.
const (
	pageWaypoints = 240_000
	pageRequests  = 24_000
	// fewMovers are all drawn, even if their paths must then end early.
	fewMovers = 8
)

// A motion is what moves in a run, and the requests that it moves to. Of a large run it keeps
// every k-th mover and request, so that the whole time can still be played.
type motion struct {
	served                      string // the kind of event
	mostWaypoints, mostRequests int

	paths      map[int][]waypoint
	waypoints  int
	moverEvery int
	allMovers  int
	// cutAt is the time at which the paths end early, or NaN.
	cutAt float64

	requests     map[int]*request
	requestEvery int
	allServed    int
}

type waypoint struct {
	time float64
	at   chart.Point
}

type request struct {
	release waypoint
	// settled is when it was served or rejected, or +Inf.
	settled float64
	served  bool
}

func newMotion(served string, traces int) *motion {
	return &motion{
		served: served, mostWaypoints: min(max(pageWaypoints/traces, 1500), 60_000), mostRequests: min(max(pageRequests/traces, 200), 4000),
		paths: map[int][]waypoint{}, moverEvery: 1, cutAt: math.NaN(), requests: map[int]*request{}, requestEvery: 1,
	}
}

func (m *motion) add(e *store.Event) {
	here := waypoint{e.Time, xy(e.X, e.Y)}
	r := m.requests[e.Request]
	if e.Kind == m.served {
		m.allServed++
	}
	switch {
	case e.Kind == string(events.Arrive) && finite(e.X):
		m.addRequest(e.Request, here)
	case r != nil && (e.Kind == m.served || e.Kind == string(events.Reject)):
		r.settled, r.served = e.Time, e.Kind == m.served
	}
	if e.Mover >= 0 && finite(e.X) {
		m.addWaypoint(e.Mover, here)
	}
}

func (m *motion) addRequest(number int, release waypoint) {
	if number%m.requestEvery != 0 {
		return
	}
	m.requests[number] = &request{release: release, settled: math.Inf(1)}
	if len(m.requests) > m.mostRequests {
		m.requestEvery *= 2
		maps.DeleteFunc(m.requests, func(number int, _ *request) bool { return number%m.requestEvery != 0 })
	}
}

func (m *motion) addWaypoint(mover int, w waypoint) {
	m.allMovers = max(m.allMovers, mover+1)
	if mover%m.moverEvery != 0 || finite(m.cutAt) {
		return
	}
	path := m.paths[mover]
	if path == nil { // it has waited there until now
		path = []waypoint{{0, w.at}}
		m.waypoints++
	}
	if path[len(path)-1] != w {
		path = append(path, w)
		m.waypoints++
	}
	m.paths[mover] = path
	switch {
	case m.waypoints < m.mostWaypoints:
	case len(m.paths) <= fewMovers:
		m.cutAt = w.time
	default:
		m.dropHalfTheMovers()
	}
}

func (m *motion) dropHalfTheMovers() {
	m.moverEvery *= 2
	for mover, path := range m.paths {
		if mover%m.moverEvery != 0 {
			m.waypoints -= len(path)
			delete(m.paths, mover)
		}
	}
}
