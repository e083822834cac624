package routing_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/internal/testkit/trials"
	"github.com/hindsight/hindsight/sim/online"
)

// A call is a request in the plane.
type call struct{ x, y, release, penalty, prize float64 }

// bestTours tries every order of every subset, for each server in turn.
func bestTours(calls []call, servers int, quota float64) float64 {
	var drive func(left, served int, x, y, now, makespan, prize float64) float64
	drive = func(left, served int, x, y, now, makespan, prize float64) float64 {
		home, best := max(makespan, now+math.Hypot(x, y)), math.Inf(1)
		if left > 1 {
			best = drive(left-1, served, 0, 0, 0, home, prize)
		} else if prize >= quota {
			best = home
			for i, c := range calls {
				if served>>i&1 == 0 {
					best += c.penalty
				}
			}
		}
		for i, c := range calls {
			if served>>i&1 == 0 {
				best = min(best, drive(left, served|1<<i, c.x, c.y, max(c.release, now+math.Hypot(c.x-x, c.y-y)), makespan, prize+c.prize))
			}
		}
		return best
	}
	return drive(servers, 0, 0, 0, 0, 0, 0)
}

// rules are what an instance says beside its calls.
type rules struct {
	servers  int
	quota    float64
	realTime bool
}

// play traces one replication of the policies on the calls.
func (r rules) play(t *testing.T, dir, policies string, calls []call) []trials.Run {
	t.Helper()
	text := "x,y,release,penalty,prize\n"
	for _, c := range calls {
		text += fmt.Sprintf("%v,%v,%v,%v,%v\n", c.x, c.y, c.release, c.penalty, c.prize)
	}
	path := filepath.Join(dir, "requests")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	instance := fmt.Sprintf("instance={requests=%q, servers=%d, quota=%v, real_time=%v}", path, r.servers, r.quota, r.realTime)
	return trace(t, "policies="+policies, instance)
}

func trace(t *testing.T, settings ...string) []trials.Run {
	t.Helper()
	runs, err := trials.Open(t, append(settings, "problem=routing")...).Trace(0)
	if err != nil {
		t.Fatal(err)
	}
	return runs
}

// audit checks a run in the plane from its trace alone, and gives its cost.
func (r rules) audit(t *testing.T, trace []online.Event, calls []call) float64 {
	t.Helper()
	type point struct {
		x, y, time float64
		moving     bool
	}
	servers := make([]point, r.servers)
	released, decided, ended := map[int]bool{}, map[int]bool{}, map[int]bool{}
	lastDeparture := math.Inf(-1)
	var makespan, penalties, prize, sum float64
	for _, e := range trace {
		var c call
		if row, err := strconv.Atoi(e.Type); err == nil {
			c = calls[row]
		}
		x, y := e.Columns[1], e.Columns[2]
		sum += e.Value
		var ok bool
		switch e.Kind {
		case "arrive":
			ok = e.Time == c.release && x == c.x && y == c.y && lastDeparture < e.Time
			released[e.Request] = true
		case "accept", "reject":
			ok = released[e.Request] && !decided[e.Request] && !ended[e.Request] && (!r.realTime || e.Time == c.release)
			decided[e.Request] = true
		default:
			server := &servers[int(e.Columns[0])]
			driven := 0.0
			if server.moving {
				driven = e.Time - server.time
			}
			ok = math.Abs(math.Hypot(x-server.x, y-server.y)-driven) <= 1e-9
			*server = point{x, y, e.Time, e.Kind == "depart"}
			makespan = e.Time
		}
		switch e.Kind {
		case "depart":
			lastDeparture = e.Time
		case "reject":
			penalties += c.penalty
			ended[e.Request] = true
		case "serve":
			ok = ok && released[e.Request] && x == c.x && y == c.y && !ended[e.Request] && (!r.realTime || decided[e.Request])
			prize += c.prize
			ended[e.Request] = true
		}
		if !ok {
			t.Fatalf("%+v on %v: the event %+v breaks a rule", r, calls, e)
		}
	}
	for _, at := range servers {
		if at.x != 0 || at.y != 0 || at.moving {
			t.Fatalf("a server ends at %v", at)
		}
	}
	if len(ended) != len(calls) || prize < r.quota {
		t.Fatalf("%d of %d requests are settled, with the prize %v", len(ended), len(calls), prize)
	}
	if !testkit.Close(sum, makespan+penalties) {
		t.Fatalf("the events sum to %v, but cost %v", sum, makespan+penalties)
	}
	return makespan + penalties
}
