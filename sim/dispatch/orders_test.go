package dispatch_test

import (
	"math"
	"slices"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit/scenarios"
	"github.com/hindsight/hindsight/internal/testkit/trials"
	"github.com/hindsight/hindsight/sim/dispatch"
)

// onWake is a policy that is one function.
type onWake func(*dispatch.Fleet)

func (onWake) Prepare(*dispatch.Fleet) error { return nil }
func (onWake) Reset(*dispatch.Fleet)         {}
func (onWake) Release(*dispatch.Fleet, int)  {}
func (p onWake) Wake(f *dispatch.Fleet)      { p(f) }

// onLine has both vehicles at 0. Ride 0 goes from 0 to 4, ride 1 from 1 to 2, ride 2 from −3 to −4, and ride 3 comes later.
func onLine(t *testing.T, more ...string) []string {
	rides := scenarios.Lines(t, "rides.csv", "release,pickup_x,pickup_y,dropoff_x,dropoff_y,patience", "0,0,0,4,0,1", "0,1,0,2,0,1", "0,-3,0,-4,0,3", "50,0,0,1,0,0")
	vehicles := scenarios.Lines(t, "vehicles.csv", "x,y,seats", "0,0,1", "0,0,2")
	return append([]string{"problem=dispatch", "instance.rides=" + rides, "instance.vehicles=" + vehicles}, more...)
}

func TestIllegalOrdersEndTheRun(t *testing.T) {
	up := func(ride int) dispatch.Stop { return dispatch.Stop{Ride: ride} }
	down := func(ride int) dispatch.Stop { return dispatch.Stop{Ride: ride, Dropoff: true} }
	route := func(stops ...dispatch.Stop) []dispatch.Stop { return stops }
	for want, order := range map[string]onWake{
		"ride 3 has not been released":      func(f *dispatch.Fleet) { f.Assign(0, 3) },
		"there is no vehicle 2":             func(f *dispatch.Fleet) { f.Assign(2, 0) },
		"but their patience ends at 1":      func(f *dispatch.Fleet) { f.Assign(0, 0); f.Assign(0, 1) },
		"it has a vehicle already":          func(f *dispatch.Fleet) { f.Assign(0, 0); f.Assign(1, 0) },
		"cannot be rejected":                func(f *dispatch.Fleet) { f.Assign(0, 0); f.Reject(0) },
		"it has been lost":                  func(f *dispatch.Fleet) { f.Reject(0); f.Assign(0, 0) },
		"would carry 2 riders":              func(f *dispatch.Fleet) { f.Drive(0, route(up(0), up(1), down(1), down(0))) },
		"they are due by 2.5":               func(f *dispatch.Fleet) { f.Drive(1, route(up(0), up(1), down(0), down(1))) },
		"no pickup before its drop-off":     func(f *dispatch.Fleet) { f.Drive(0, route(down(0), up(0))) },
		"no drop-off after its pickup":      func(f *dispatch.Fleet) { f.Drive(0, route(up(0))) },
		"one of its stops twice":            func(f *dispatch.Fleet) { f.Drive(1, route(up(0), down(0), down(0))) },
		"its new route leaves it out":       func(f *dispatch.Fleet) { f.Assign(0, 0); f.Drive(0, nil) },
		"since it has stops to make":        func(f *dispatch.Fleet) { f.Assign(0, 0); f.Move(0, f.Ride(1).Pickup) },
		"did not come from this Fleet":      func(f *dispatch.Fleet) { f.Move(0, dispatch.Place{}) },
		"no place with the coordinates NaN": func(f *dispatch.Fleet) { f.Move(0, f.PlaceAt(math.NaN(), 0)) },
		"which is not after the present, 0": func(f *dispatch.Fleet) { f.WakeAt(0) },
		"would pick the rider up at time 4,": func(f *dispatch.Fleet) {
			whenAt(f, 0.5, func() { f.Assign(0, 2) }, func() { f.Move(0, f.PlaceAt(9, 0)) })
		},
	} {
		scenarios.Stopped(t, want, order, onLine(t)...)
	}
}

// whenAt does first at time 0, and then at a later time.
func whenAt(f *dispatch.Fleet, time float64, then, first func()) {
	if f.Now() == 0 {
		first()
		f.WakeAt(time)
	} else if f.Now() == time {
		then()
	}
}

func playOwn(t *testing.T, policy onWake, settings ...string) trials.Run {
	t.Helper()
	study, err := trials.Load(policy, append(settings, "policies=own")...)
	if err != nil {
		t.Fatal(err)
	}
	runs, err := study.Trace(0)
	if err != nil {
		t.Fatal(err)
	}
	return runs[0]
}

func TestARiderCanBePickedUpAsTheirPatienceEnds(t *testing.T) {
	run := playOwn(t, func(f *dispatch.Fleet) {
		whenAt(f, 3, func() { f.Assign(0, 2) }, func() { f.Move(0, f.Ride(2).Pickup) })
	}, onLine(t)...)
	if pickups, losses := timesOf(run.Events, "pickup"), timesOf(run.Events, "reject"); !slices.Equal(pickups, []float64{3}) || !slices.Equal(losses, []float64{1, 1, 50}) {
		t.Errorf("pickups at %v, and losses at %v", pickups, losses)
	}
}

func TestAPolicyThatAlwaysSetsAnAlarmComesToAnEnd(t *testing.T) {
	last := 0.0
	playOwn(t, func(f *dispatch.Fleet) {
		last = f.Now()
		f.WakeAt(f.Now() + 1)
	}, onLine(t)...)
	if last != 50 {
		t.Errorf("it last woke at %v", last)
	}
}

func TestOnRoadsAVehicleTurnsAtTheNextJunction(t *testing.T) {
	roads := scenarios.Lines(t, "roads.csv", "from,to,time", "a,b,10", "b,c,10", "b,a,1", "c,a,30")
	rides := scenarios.Lines(t, "rides.csv", "release,pickup,dropoff", "0,c,a", "3,a,b")
	run := playOwn(t, func(f *dispatch.Fleet) {
		whenAt(f, 3, func() { f.Assign(0, 1) }, func() { f.Move(0, f.Ride(0).Pickup) })
	}, "problem=dispatch", "instance.rides="+rides, "instance.roads="+roads, "instance.patience=8", "instance.vehicles="+scenarios.Lines(t, "v.csv", "start", "a"))
	if got := timesOf(run.Events, "pickup"); !slices.Equal(got, []float64{11}) {
		t.Errorf("got pickups at %v, want one at 11", got)
	}
}

func TestWarmUpLeavesEarlyRidesAndDrivingOut(t *testing.T) {
	rides := scenarios.Lines(t, "rides.csv", "release,pickup_x,pickup_y,dropoff_x,dropoff_y", "0,0,0,8,0", "9,9,0,10,0")
	run := scenarios.Traced(t, 1, "problem=dispatch", "policies=nearest", "instance.rides="+rides, "instance.patience=5", "warm_up=6")[0]
	for name, want := range map[string]float64{"served": 2, "wait": 1, "wait_p90": 1, "empty_share": 0.25, "occupancy": 0.75} {
		if got := figureOf(run, name); got != want {
			t.Errorf("%s is %v, want %v", name, got, want)
		}
	}
}

func TestTheShareServedLeavesTheWarmUpOut(t *testing.T) {
	// The rides at 1, 2 and 11 are out of reach.
	rides := given(t, "rides", "release,pickup_x,pickup_y,dropoff_x,dropoff_y|0,0,0,1,0|1,90,0,0,0|2,90,0,0,0|10,1,0,2,0|11,90,0,0,0")
	for warmUp, want := range map[string]float64{"0": 0.4, "1": 0.25, "10": 0.5} {
		if got := figure(t, "served_share", study(rides, "instance.patience=5", "warm_up="+warmUp)...); got != want {
			t.Errorf("after a warm-up of %s, the share is %v, want %v", warmUp, got, want)
		}
	}
}

func TestDecimalTimesTie(t *testing.T) {
	const header = "release,pickup_x,pickup_y,dropoff_x,dropoff_y|"
	for _, settings := range [][]string{
		{given(t, "rides", header+"0.1,0,0,0.2,0|0.3,0.2,0,1,0"), "instance.patience=0"},
		{given(t, "rides", header+"1000.1,0,0,0.2,0|1000.3,0.2,0,1,0"), "instance.patience=0", "instance.from=1000"},
		{given(t, "rides", header+"0.25,0,0,1,0|5,1,0,2,0"), "instance.patience=0.05", "policies=batch:every=0.1"},
	} {
		run := scenarios.Traced(t, 1, study(append(settings, "instance.least_fleet=true")...)...)[0]
		if run.Value != 2 || run.Benchmark != 2 || figureOf(run, "least_fleet") != 1 {
			t.Errorf("%q: got %+v", settings, run.Run)
		}
	}
}
