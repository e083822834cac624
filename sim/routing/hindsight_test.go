package routing_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/internal/testkit/trials"
	"github.com/hindsight/hindsight/metrics"
)

// These instances are past brute force, so the solver merges and drops requests, or gives only a bound.
func TestTheRoutesInHindsightAreLegal(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	dir := t.TempDir()
	kinds := map[metrics.Kind]int{}
	for _, c := range []struct {
		n, places   int
		low, height float64
		rules
	}{
		{200, 200, 0, 0, rules{1, 0, true}},
		{200, 20, 0, 0, rules{3, 150, false}},
		{60, 5, -4, 4, rules{1, 0, true}},
		{18, 4, -4, 4, rules{2, 0, false}},
		{18, 4, -4, 0, rules{1, 12, false}},
		{40, 40, -4, 4, rules{1, 0, false}},
		{40, 25, -4, 4, rules{3, 20, true}},
	} {
		for range 3 {
			places := make([]call, c.places) // the first is the origin
			for i := 1; i < len(places); i++ {
				places[i] = call{x: c.low + (4-c.low)*r.Float64(), y: c.height * (2*r.Float64() - 1)}
			}
			calls := make([]call, c.n)
			for k := range calls {
				calls[k] = places[r.IntN(len(places))]
				calls[k].release = []float64{0, 0, 5, 12, 12, 1000}[r.IntN(6)]
				calls[k].penalty = []float64{0, 0.5, 3, 3}[r.IntN(4)]
				calls[k].prize = float64(r.IntN(4))
			}
			run := c.play(t, dir, "replan", calls)[0]
			kinds[run.Kind]++
			if cost := c.audit(t, run.Hindsight, calls); !testkit.Close(cost, run.Feasible) {
				t.Errorf("%+v: the routes cost %v, but the run is %+v", c, cost, run.Run)
			}
		}
	}
	if kinds[metrics.Optimum] == 0 || kinds[metrics.Bound] == 0 {
		t.Errorf("the benchmarks are %v, and should be of both kinds", kinds)
	}
}

func TestTheEventsInHindsightByHand(t *testing.T) {
	for name, c := range map[string]struct {
		settings []string
		want     string // each event as "time kind type>target value"
	}{
		"it leaves late, and passes each vertex of a graph": {
			[]string{table(t, "graph", "from,to,length\no,a,4\na,b,2"), table(t, "requests", "type,location,release\nr,b,10"), "instance.speed=2"},
			"7 depart r>a 0, 9 depart r>b 0, 10 arrive r>b 0, 10 serve r>b 0, 10 depart >a 0, 11 depart >o 0, 13 finish > 13",
		},
		"each server adds to the makespan": {
			[]string{table(t, "requests", "type,x,penalty\nr,3,inf\ns,-1,inf\nt,50,2"), "instance.servers=2"},
			"1 serve s> 0, 1 depart >origin 0, 2 finish > 2, 3 serve r> 0, 3 depart >origin 0, 6 finish > 4",
		},
		"it drives straight where a detour is shorter": {
			[]string{table(t, "distances", ",o,a,b\no,0,1,10\na,1,0,1\nb,10,1,0"), table(t, "requests", "type,location\nr,b")},
			"0 arrive r>b 0, 0 depart r>b 0, 10 serve r>b 0, 10 depart >o 0, 20 finish > 20",
		},
		"a type that only the log names is rejected for nothing": {
			[]string{table(t, "requests", "type,x\nr,1"), "arrivals.file=" + testkit.File(t, "log", "time,type\n0,u\n3,r")},
			"0 arrive u> 0, 0 reject u> 0, 2 depart r>r 0, 3 arrive r> 0, 3 serve r> 0, 3 depart >origin 0, 4 finish > 4",
		},
	} {
		var shown []string
		for _, e := range trace(t, append(c.settings, "policies=replan")...)[0].Hindsight {
			shown = append(shown, fmt.Sprintf("%v %s %s>%s %v", e.Time, e.Kind, e.Type, e.Target, e.Value))
		}
		if got := strings.Join(shown, ", "); !strings.HasSuffix(got, c.want) {
			t.Errorf("%s: got %s, which should end with %s", name, got, c.want)
		}
	}
}

func TestOnlyTheGlobeSaysSo(t *testing.T) {
	for requests, want := range map[string]bool{"lat,lon\n1,2": true, "x,y\n1,2": false} {
		s := trials.Open(t, "problem=routing", "policies=replan", "instance.origin=[0, 0]", table(t, "requests", requests))
		if s.Traits.LonLat != want {
			t.Errorf("%q: LonLat is %v", requests, s.Traits.LonLat)
		}
	}
}

func TestAnAdversarysRequestsHaveRoutesInHindsight(t *testing.T) {
	for _, adversary := range []string{"half-line", "line", "line-follower", "reopt-tight"} {
		run := trace(t, "policies=replan", "arrivals.adversary="+adversary)[0]
		sum := 0.0
		for _, e := range run.Hindsight {
			sum += e.Value
		}
		if sum == 0 || !testkit.Close(sum, run.Feasible) {
			t.Errorf("%s: the events sum to %v, in %+v", adversary, sum, run.Run)
		}
	}
}
