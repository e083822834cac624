package tours_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/internal/testkit/trials"
)

// A twin plays a rule in the plane, with no engine and no solver. The requests are in order of release.
// Shortest tours tie, if only with their reverses, so it follows each, and lists all that may come of them.
type twin struct {
	requests []visit
	outcomes [][]float64 // each has the requests' times of service
}

func distance(a, b visit) float64 { return math.Hypot(a.x-b.x, a.y-b.y) }

// toward is where a server that leaves a for b is at the given time. It stops at b.
func toward(a, b visit, time float64) visit {
	share := 1.0
	if time-a.time < distance(a, b) {
		share = (time - a.time) / distance(a, b)
	}
	return visit{a.x + share*(b.x-a.x), a.y + share*(b.y-a.y), time}
}

func reach(a, b visit) visit { return visit{b.x, b.y, a.time + distance(a, b)} }

func orders(items []int) [][]int {
	if len(items) == 0 {
		return [][]int{nil}
	}
	var all [][]int
	for i, last := range items {
		for _, order := range orders(slices.Concat(items[:i], items[i+1:])) {
			all = append(all, append(order, last))
		}
	}
	return all
}

// shortestTours gives all shortest tours of what waits at the time, and their length. A time of service of 0 stands for none.
func (w *twin) shortestTours(time float64, served []float64) ([][]int, float64) {
	var waiting []int
	for k, r := range w.requests {
		if r.time <= time && served[k] == 0 {
			waiting = append(waiting, k)
		}
	}
	length := func(order []int) float64 {
		at := visit{}
		for _, k := range order {
			at = reach(at, w.requests[k])
		}
		return reach(at, visit{}).time
	}
	all, least := orders(waiting), math.Inf(1)
	for _, order := range all {
		least = min(least, length(order))
	}
	return slices.DeleteFunc(all, func(order []int) bool { return length(order) > least+1e-9 }), least
}

// awaitWork gives the first time from now on at which a request waits. If there is none, it records the outcome.
func (w *twin) awaitWork(now float64, served []float64) (time float64, found bool) {
	k := slices.Index(served, 0)
	if k < 0 {
		w.outcomes = append(w.outcomes, served)
		return 0, false
	}
	return max(now, w.requests[k].time), true
}

func (w *twin) smartStart(theta, now float64, served []float64) {
	now, found := w.awaitWork(now, served)
	if !found {
		return
	}
	tours, length := w.shortestTours(now, served)
	if now+length > theta*now+1e-9 {
		w.smartStart(theta, length/(theta-1), served)
		return
	}
	for _, tour := range tours {
		at, served := visit{time: now}, slices.Clone(served)
		for _, k := range tour {
			at = reach(at, w.requests[k])
			served[k] = at.time
		}
		w.smartStart(theta, now+length, served)
	}
}

func (w *twin) planAtHome(now float64, served []float64) {
	now, found := w.awaitWork(now, served)
	if !found {
		return
	}
	tours, _ := w.shortestTours(now, served)
	for _, tour := range tours {
		served := slices.Clone(served)
		last := w.driveUntilFarther(visit{time: now}, tour, served)
		w.planAtHome(reach(last, visit{}).time, served)
	}
}

// driveUntilFarther follows a tour, and gives the place from which the server heads home.
func (w *twin) driveUntilFarther(at visit, tour []int, served []float64) visit {
	for _, k := range tour {
		next := reach(at, w.requests[k])
		for _, r := range w.requests {
			here := toward(at, next, r.time)
			if at.time < r.time && r.time < next.time && distance(r, visit{}) > distance(here, visit{}) {
				return here
			}
		}
		at, served[k] = next, next.time
	}
	return at
}

// nearest keeps, for each server, its last service. It measures all pairs at each release and service.
func (w *twin) nearest(servers int) {
	last, served := make([]visit, servers), make([]float64, len(w.requests))
	for now := 0.0; slices.Contains(served, 0); {
		server, request, least := -1, -1, math.Inf(1)
		next := math.Inf(1)
		for s, at := range last {
			if at.time > now {
				next = min(next, at.time)
				continue
			}
			for k, r := range w.requests {
				if r.time > now {
					next = min(next, r.time)
				} else if d := distance(toward(at, visit{}, now), r); served[k] == 0 && d < least {
					server, request, least = s, k, d
				}
			}
		}
		if server < 0 {
			now = next
			continue
		}
		served[request] = now + least
		last[server] = visit{w.requests[request].x, w.requests[request].y, now + least}
	}
	w.outcomes = append(w.outcomes, served)
}

// randomVisits gives requests in order of release, and the setting that loads them. A height of 0 puts them on the line.
func randomVisits(t *testing.T, r *rand.Rand, n int, height float64) ([]visit, string) {
	t.Helper()
	requests, text := make([]visit, n), "x,y,release\n"
	time, gap := 0.0, 6*r.Float64()
	for k := range requests {
		time += gap * r.Float64() * float64(r.IntN(3)) // a third come with the one before
		requests[k] = visit{8*r.Float64() - 4, height * (2*r.Float64() - 1), time}
		text += fmt.Sprintf("%v,%v,%v\n", requests[k].x, requests[k].y, time)
	}
	return requests, "instance.requests=" + testkit.File(t, "requests", text)
}

func (w *twin) check(t *testing.T, run trials.Run) {
	t.Helper()
	served := make([]float64, len(w.requests))
	for _, e := range run.Events {
		if e.Kind == "serve" {
			served[e.Request] = e.Time
		}
	}
	if !slices.ContainsFunc(w.outcomes, func(want []float64) bool { return slices.EqualFunc(served, want, testkit.Close) }) {
		t.Fatalf("%s serves %v at %v, and its twin at one of %v", run.Policy, w.requests, served, w.outcomes)
	}
	w.outcomes = nil
}

func TestClassicPoliciesServeWhenTheirTwinsDo(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for i := range 300 {
		requests, setting := randomVisits(t, r, 2+r.IntN(4), float64(i%2*4))
		runs := play(t, "policies=plan-at-home,smart-start,smart-start:theta=3.5", setting)
		w, none := twin{requests: requests}, make([]float64, len(requests))
		w.planAtHome(0, none)
		w.check(t, runs[0])
		w.smartStart(2, 0, none)
		w.check(t, runs[1])
		w.smartStart(3.5, 0, none)
		w.check(t, runs[2])
	}
}

func TestNearestServesWhenItsTwinDoes(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for i := range 240 {
		requests, setting := randomVisits(t, r, 2+r.IntN(14), 4)
		servers := 1 + i%4
		w := twin{requests: requests}
		w.nearest(servers)
		w.check(t, play(t, "policies=nearest", "benchmark=none", setting, fmt.Sprint("instance.servers=", servers))[0])
	}
}
