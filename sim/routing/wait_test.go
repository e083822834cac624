package routing_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/sim/online"
)

// waitFigure is the place of wait among the problem's figures.
const waitFigure = 2

func sameOrBothNull(a, b float64) bool { return testkit.Close(a, b) || math.IsNaN(a) && math.IsNaN(b) }

// Ignore serves the first request at 2, and the second at 7. It rejects the third.
func TestWaitByHand(t *testing.T) {
	requests := table(t, "requests", "x,release,penalty\n2,0,inf\n3,1,inf\n50,2,1")
	for warmUp, want := range map[float64]float64{0: 4, 1: 6, 2: math.NaN()} {
		run := trace(t, "policies=ignore", requests, fmt.Sprint("warm_up=", warmUp))[0]
		if got := run.Figures[waitFigure]; !sameOrBothNull(got, want) {
			t.Errorf("with warm_up = %v the wait is %v, want %v", warmUp, got, want)
		}
	}
	run := trace(t, "policies=ignore", table(t, "requests", "x,penalty\n50,1"))[0]
	if got := run.Figures[waitFigure]; !math.IsNaN(got) {
		t.Errorf("nothing is served, but the wait is %v", got)
	}
}

func waitInTrace(trace []online.Event, warmUp float64) float64 {
	released := map[int]float64{}
	var sum, served float64
	for _, e := range trace {
		if e.Kind == "arrive" {
			released[e.Request] = e.Time
		}
		if e.Kind == "serve" && released[e.Request] >= warmUp {
			sum += e.Time - released[e.Request]
			served++
		}
	}
	return sum / served
}

func TestWaitAgreesWithTheTrace(t *testing.T) {
	for _, c := range []struct {
		warmUp   float64
		settings []string
	}{
		{1, []string{"policies=nearest,replan,smart-start", "instance={servers=2, family={name='uniform', n=9, max_penalty=3}}", "arrivals.horizon=3"}},
		{0, []string{"policies=nearest,emrin", "arrivals.adversary=half-line"}},
		{0, []string{"policies=nearest,reopt", "arrivals.adversary=line"}},
		{0, []string{"policies=nearest,reopt", "arrivals.adversary=line-follower"}},
		{0, []string{"policies=nearest", "arrivals.adversary=split-space"}},
		{1.2, []string{"policies=nearest,reopt", "arrivals.adversary=reopt-tight"}},
	} {
		for _, run := range trace(t, append(c.settings, fmt.Sprint("warm_up=", c.warmUp))...) {
			if got, want := run.Figures[waitFigure], waitInTrace(run.Events, c.warmUp); !testkit.Close(got, want) {
				t.Errorf("%v: %s waits %v, and in its trace %v", c, run.Policy, got, want)
			}
		}
	}
}
