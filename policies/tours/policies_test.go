package tours_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/internal/testkit/trials"
	"github.com/hindsight/hindsight/metrics"
)

// play gives a run of each policy.
func play(t *testing.T, settings ...string) []trials.Run {
	t.Helper()
	runs, err := trials.Open(t, append(settings, "problem=routing")...).Trace(0)
	if err != nil {
		t.Fatal(err)
	}
	return runs
}

// onTheLine runs a policy on requests of the form "x,release,penalty", with spaces between them.
func onTheLine(t *testing.T, policy, requests string, settings ...string) (cost, guarantee float64) {
	t.Helper()
	file := testkit.File(t, "requests", "x,release,penalty\n"+strings.Join(strings.Fields(requests), "\n"))
	run := play(t, append(settings, "policies="+policy, "instance.requests="+file)...)[0]
	return run.Value, run.Guarantee
}

// A bound on the ratio lets through many a wrong policy. These costs are worked from the
// steps in Lu (2013). C is the optimum so far, and t the latest time to leave.
func TestRoutingStepsByHand(t *testing.T) {
	const sqrtLog = "sqrt-log:n=55" // √ln n is 2.002
	for _, c := range []struct {
		why, policy, requests, setting string
		cost                           float64
	}{
		{"C = 4, and it waits until t = 8 − 2", "wogi", "1,3,inf", "", 8},
		{"C = 5, and t = 10 − 2 − 1 allows for the penalty", "wogi", "1,3,inf 10,0,1", "", 10},
		{"the second trip leaves at 22 − 2, and skips the old request", "wogi", "-1,0,inf 1,10,inf", "", 22},
		{"t = 34 − 10 − 9 is before C = 17, so it drives the whole route of 12", "wogi", "-5,0,9 1,0,inf -5,12,inf", "", 29},
		{"C = 5, and the longer of two routes sets t = 10 − 4", "wogi", "-1,3,inf 2,3,inf", "instance.servers=2", 10},
		{"it waits until the quota can be met, and then C = 7", "wogi", "1,0,0 2,5,0", "instance.quota=2", 14},
		{"one place is solved exactly, so it is WOGI", "wogi-apx", "1,3,inf", "", 8},

		{"it goes on to 4, and serves 1 on the way back", "emrin", "4,0,inf 1,3,inf", "", 8},
		{"it turns at 1 on the way home", "emrin", "2,0,inf 3,3,inf", "", 8},
		{"the optimum serves both, but the first is rejected by then", "emrin", "2,0,3 2,1,3", "", 8},
		{"at 8.5 it goes on to 8, since 9 is on the way home", "reopt", "8,0,inf 9,1.5,inf", "instance.origin=10", 4},
		{"at 1 it turns for 2 first, since −3 lies beyond the origin", "reopt", "2,0,inf -3,3,inf 2,3,inf", "", 12},

		{"2 is within √ln n times the penalty", sqrtLog, "2,0,1", "", 4},
		{"2.1 is not", sqrtLog, "2.1,0,1", "", 1},
		{"the second forms a group with the rejected first", sqrtLog, "3,0,1 3,0,1", "", 7},
		{"the distance counts from what is visited already", sqrtLog, "10,0,inf 12,0,1.5", "", 24},
		{"each detour starts at its own b_k", sqrtLog, "-10,0,inf 10,0,inf 12,0,1.5 -12,0,1.5", "", 48},
		{"the tenth forms a group too large for the exact search", sqrtLog, strings.Repeat("20,0,1 ", 10), "", 49},

		{"at 3 it goes on to 4 before it turns", "replan", "4,0,inf 1,3,inf", "", 8},
		{"at −3 it goes on to −4 before it turns", "replan", "-4,0,inf -1,3,inf", "", 8},
		{"from 3, a trip to 5 adds 2", "replan", "4,0,inf 5,3,2.5", "", 10},
		{"a trip to 6 adds 4", "replan", "4,0,inf 6,3,2.5", "instance.real_time=true", 10.5},
		{"a late trip would end at 12, so it stays", "replan", "1,10,5", "", 5},
		{"the quota is met already", "replan", "1,0,0 -3,1.5,0", "instance.quota=1", 2},
		{"it finishes its tour first", "ignore", "2,0,inf 3,1,inf", "", 10},
		{"a late trip would end at 12, so it stays", "ignore", "1,10,5", "", 5},
		{"the second server leaves 4 to the first", "ignore", "4,0,inf -1,1,inf", "instance.servers=2", 8},

		{"at 1 it turns back for 2", "plan-at-home", "4,0,inf 2,1,inf", "", 10},
		{"−1 is only as far out as the server, so it goes on", "plan-at-home", "4,0,inf -1,1,inf", "", 10},
		{"one far request of an instant is enough", "plan-at-home", "4,0,inf 3,1,inf 0.5,1,inf", "", 10},
		{"it serves 1 before it turns back for −2", "plan-at-home", "1,0,inf -2,1,inf", "", 6},
		{"it does not turn for a request that it may reject", "plan-at-home", "4,0,inf 9,1,1", "", 9},
		{"it sleeps until 2, and then until 6", "smart-start", "1,0,inf 3,1,inf", "", 12},
		{"it sleeps until 2/(θ − 1)", "smart-start:theta=5", "1,0,inf", "", 2.5},
		{"at 3 it may leave at once", "smart-start", "1,3,inf", "", 5},
		{"the longer of two routes sets the start", "smart-start", "-1,0,inf 2,0,inf", "instance.servers=2", 8},
		{"on waking at 2, the trip would end at 4, so it stays", "smart-start", "1,0,3", "", 3},
		{"the nearer request meets the quota", "smart-start", "1,0,0 5,0,0", "instance.quota=1", 4},
		{"it goes to 1, −2 and 5", "nearest", "1,0,inf -2,0,inf 5,0,inf", "", 16},
		{"of 1 and −1 it takes the first row", "nearest", "1,0,inf -1,0,inf 3.5,0,inf", "", 11},
		{"it turns at 3 on the way home", "nearest", "4,0,inf 5,5,inf", "", 12},
		{"it serves what is not worth the trip", "nearest", "4,0,1", "instance.real_time=true", 8},
		{"the second server, at 3 on its way home, is the nearer", "nearest", "-1,0,inf 4,0,inf 5,5,inf", "instance.servers=2", 12},
	} {
		if got, _ := onTheLine(t, c.policy, c.requests, strings.Fields(c.setting)...); !testkit.Close(got, c.cost) {
			t.Errorf("%s on %s costs %v, want %v: %s", c.policy, c.requests, got, c.cost, c.why)
		}
	}
}

func TestRoutingGuaranteesKnowTheirConditions(t *testing.T) {
	// Each pair forms a group and leaves P, so the search stays exact.
	pairs := ""
	pairsApart := "" // too many places for an exact plan
	for x := 3; x <= 30; x += 3 {
		pairs += fmt.Sprintf("%d,0,1 %d,0,1 ", x, x)
		pairsApart += fmt.Sprintf("%d,0,inf %d,0,inf ", x, -x)
	}
	for _, c := range []struct {
		policy, requests, setting string
		want                      float64 // 0 for none
	}{
		{"sqrt-log", pairs, "", 4*math.Sqrt(math.Log(20)) + 3},
		{"sqrt-log:n=21", pairs, "", 0},
		{"sqrt-log", "1,0,5 2,1,5", "", 0},
		{"sqrt-log", strings.Repeat("100,0,1 ", 10), "", 0},
		{"wogi-apx", "1,0,5", "", 6},
		{"wogi-apx", "1,0,5", "instance.quota=1", 0},
		{"wogi-apx", "1,0,5", "instance.servers=2", 0},
		{"ignore", "1,0,inf -2,1,inf", "", 2.5},
		{"replan", "1,0,inf -2,1,inf", "instance.real_time=true", 2.5},
		{"replan", strings.Repeat("1,0,inf -2,0,inf ", 20), "", 2.5},
		{"replan", pairsApart, "", 0},
		{"ignore", pairsApart, "", 0},
		{"replan", "1,0,inf -2,1,5", "", 0},
		{"ignore", "1,0,inf -2,1,5", "", 0},
		{"replan", "1,0,inf", "instance.quota=1", 0},
		{"ignore", "1,0,inf", "instance.servers=2", 0},
		{"plan-at-home", "1,0,inf -2,1,inf", "", 2},
		{"plan-at-home", "1,0,inf -2,1,5", "", 0},
		{"plan-at-home", pairsApart, "", 0},
		{"smart-start", "1,0,inf -2,1,inf", "", 2},
		{"smart-start:theta=1.5", "1,0,inf", "", 3},
		{"smart-start:theta=4", "1,0,inf", "", 4},
		{"smart-start", "1,0,inf -2,1,5", "", 0},
		{"smart-start", pairsApart, "", 0},
		{"smart-start", "1,0,inf", "instance.quota=1", 0},
		{"smart-start", "1,0,inf", "instance.servers=2", 0},
		{"nearest", "1,0,inf", "", 0},
	} {
		_, got := onTheLine(t, c.policy, c.requests, strings.Fields(c.setting)...)
		if !testkit.Close(got, c.want) {
			t.Errorf("%+v: the guarantee is %v", c, got)
		}
	}
}

func TestGuaranteeNeedsTheExactBlackBox(t *testing.T) {
	inPlane := play(t, "policies=wogi,wogi-apx", `instance.family={name="uniform", n=30}`)
	if inPlane[0].Guarantee != 0 || inPlane[1].Guarantee != 6 {
		t.Errorf("in the plane: %+v and %+v", inPlane[0].Run, inPlane[1].Run)
	}
	halfLine := play(t, "policies=wogi", `instance.family={name="uniform", n=30, dimensions=1}`)[0]
	if halfLine.Guarantee != 2 || halfLine.Kind != metrics.Optimum {
		t.Errorf("on the half-line: %+v", halfLine.Run)
	}
}

// A visit is a place in the plane, and a time.
type visit struct{ x, y, time float64 }

// bestTour tries every order of the requests that are left, each of which is a visit at its release.
func bestTour(at visit, left []visit) float64 {
	if len(left) == 0 {
		return at.time + math.Hypot(at.x, at.y)
	}
	best := math.Inf(1)
	for i, next := range left {
		next.time = max(next.time, at.time+math.Hypot(next.x-at.x, next.y-at.y))
		best = min(best, bestTour(next, slices.Concat(left[:i], left[i+1:])))
	}
	return best
}

func TestIgnoreAndReplanAreWithinFiveHalves(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for i := range 600 {
		requests, text := make([]visit, 2+r.IntN(5)), "x,y,release\n"
		for k := range requests {
			v := visit{float64(r.IntN(9) - 4), float64(i % 2 * r.IntN(4)), 8 * r.Float64()}
			requests[k] = v
			text += fmt.Sprintf("%v,%v,%v\n", v.x, v.y, v.time)
		}
		best := bestTour(visit{}, requests)
		for _, run := range play(t, "policies=ignore,replan", "instance.requests="+testkit.File(t, "requests", text)) {
			if run.Guarantee != 2.5 || run.Value > 2.5*best+1e-9 || !testkit.Close(run.Benchmark, best) {
				t.Fatalf("%v has the optimum %v: %+v", requests, best, run.Run)
			}
		}
	}

	// The ratio is tight: ignore leaves just before the second request, and the optimum is 2.
	if cost, _ := onTheLine(t, "ignore", "1,0.99,inf 1,1,inf"); !testkit.Close(cost, 4.99) {
		t.Errorf("the tight example costs %v, want 4.99", cost)
	}
}
