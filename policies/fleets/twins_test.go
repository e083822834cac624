package fleets_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/internal/testkit/scenarios"
	"github.com/hindsight/hindsight/internal/testkit/trials"
	"github.com/hindsight/hindsight/policies/fleets"
	"github.com/hindsight/hindsight/sim/dispatch"
	"github.com/hindsight/hindsight/sim/online"
)

// A twin states a rule plainly, with none of the fleet's shortcuts.
type twin struct {
	release func(f *dispatch.Fleet, ride int)
	wake    func(f *dispatch.Fleet)
}

func (twin) Prepare(*dispatch.Fleet) error { return nil }
func (twin) Reset(*dispatch.Fleet)         {}

func (p twin) Release(f *dispatch.Fleet, ride int) {
	if p.release != nil {
		p.release(f, ride)
	}
}

func (p twin) Wake(f *dispatch.Fleet) {
	if p.wake != nil {
		p.wake(f)
	}
}

// arrival is when a vehicle can be at a ride's pickup after its stops, or +Inf if that is too late.
func arrival(f *dispatch.Fleet, vehicle, ride int) float64 {
	place, free := f.Finish(vehicle)
	if time := free + f.Time(place, f.Ride(ride).Pickup); dispatch.InTime(time, f.Ride(ride).Deadline) {
		return time
	}
	return math.Inf(1)
}

func assignSoonest(f *dispatch.Fleet, ride int, onlyIdle bool) bool {
	best, least := -1, math.Inf(1)
	for vehicle := range f.Vehicles() {
		if time := arrival(f, vehicle, ride); time < least && (f.Idle(vehicle) || !onlyIdle) {
			best, least = vehicle, time
		}
	}
	if best >= 0 {
		f.Assign(best, ride)
	}
	return best >= 0
}

func atOnce(onlyIdle bool) twin {
	return twin{release: func(f *dispatch.Fleet, ride int) {
		if !assignSoonest(f, ride, onlyIdle) {
			f.Reject(ride)
		}
	}}
}

var firstCome = twin{wake: func(f *dispatch.Fleet) {
	for _, ride := range slices.Clone(f.Waiting()) {
		assignSoonest(f, ride, true)
	}
}}

// driving drives a whole route, and gives its time on the road, or +Inf if it breaks a rule.
func driving(f *dispatch.Fleet, vehicle int, stops []dispatch.Stop) (total float64) {
	at, time := f.Turn(vehicle)
	load := f.Load(vehicle)
	for _, stop := range stops {
		r := f.Ride(stop.Ride)
		to, deadline, boards, holds := r.Pickup, r.Deadline, 1, f.Boarding()
		if stop.Dropoff {
			to, deadline, boards, holds = r.Dropoff, r.Due, -1, 0
		}
		total += f.Time(at, to)
		time += f.Time(at, to)
		load += boards
		if time > deadline+1e-9 || load > f.Seats(vehicle) {
			return math.Inf(1)
		}
		at, time = to, time+holds
	}
	return total
}

var insertion = twin{release: func(f *dispatch.Fleet, ride int) {
	best, least, route := -1, math.Inf(1), []dispatch.Stop(nil)
	for vehicle := range f.Vehicles() {
		var old []dispatch.Stop
		for i := range f.Stops(vehicle) {
			old = append(old, f.PlannedStop(vehicle, i).Stop)
		}
		for i := range len(old) + 1 {
			for j := i; j <= len(old); j++ {
				trial := slices.Concat(old[:i], []dispatch.Stop{{Ride: ride}}, old[i:j], []dispatch.Stop{{Ride: ride, Dropoff: true}}, old[j:])
				if added := driving(f, vehicle, trial) - driving(f, vehicle, old); added < least-1e-9 {
					best, least, route = vehicle, added, trial
				}
			}
		}
	}
	if best < 0 {
		f.Reject(ride)
	} else {
		f.Drive(best, route)
	}
}}

var cities = [][]string{
	{"instance.family={name='city', n=150, blocks=5, duration=1500, redraw=true}", "instance.vehicles=8", "instance.patience=150"},
	{"instance.family={name='city', n=150, blocks=6, duration=900, redraw=true}", "instance.vehicles=5", "instance.seats=3", "instance.boarding=10"},
	{"instance.family={name='uniform', n=150, redraw=true}", "instance.vehicles=8"},
	{"instance.family={name='uniform', n=150, redraw=true}", "instance.vehicles=4", "instance.seats=2", "instance.patience=0.8", "instance.boarding=0.02"},
}

func play(t *testing.T, own dispatch.Policy, replication int, settings ...string) []trials.Run {
	t.Helper()
	study, err := trials.Load(own, append(settings, "problem=dispatch", "benchmark=none")...)
	if err != nil {
		t.Fatal(err)
	}
	runs, err := study.Trace(replication)
	if err != nil {
		t.Fatal(err)
	}
	return runs
}

func sameEvent(a, b online.Event) bool {
	return a.Kind == b.Kind && a.Request == b.Request && testkit.Close(a.Time, b.Time) && fmt.Sprint(a.Columns[0]) == fmt.Sprint(b.Columns[0])
}

func TestPoliciesEqualTheirTwins(t *testing.T) {
	for name, plain := range map[string]twin{"nearest": atOnce(true), "earliest": atOnce(false), "first-come": firstCome, "insertion": insertion} {
		for label, own := range map[string]dispatch.Policy{name: plain, name + ":rebalance=true": fleets.Rebalancing{Policy: plain}} {
			for _, city := range cities {
				for replication := range 3 {
					runs := play(t, own, replication, append(city, "policies=own,"+label)...)
					if !slices.EqualFunc(runs[0].Events, runs[1].Events, sameEvent) || runs[0].Value == 0 || runs[0].Value == 150 {
						t.Errorf("%s on %q serves %v, and its twin %v", label, city, runs[1].Value, runs[0].Value)
					}
				}
			}
		}
	}
}

// bestPairing tries every way to pair the rides with idle vehicles that are not taken.
func bestPairing(f *dispatch.Fleet, rides, taken []int) (pairs int, driving float64) {
	if len(rides) == 0 {
		return 0, 0
	}
	pairs, driving = bestPairing(f, rides[1:], taken)
	for vehicle := range f.Vehicles() {
		time := arrival(f, vehicle, rides[0]) - f.Now()
		if !f.Idle(vehicle) || slices.Contains(taken, vehicle) || math.IsInf(time, 1) {
			continue
		}
		n, rest := bestPairing(f, rides[1:], append(taken, vehicle))
		if n+1 > pairs || n+1 == pairs && time+rest < driving {
			pairs, driving = n+1, time+rest
		}
	}
	return pairs, driving
}

func TestBatchTakesTheBestPairingAtEachMultiple(t *testing.T) {
	batch, most := &fleets.Batch{Every: 0.25}, 0
	checked := twin{wake: func(f *dispatch.Fleet) {
		rides := slices.Clone(f.Waiting())
		pairs, driving := bestPairing(f, rides, nil)
		if math.Mod(f.Now(), 0.25) != 0 {
			pairs, driving = 0, 0
		}
		batch.Wake(f)
		for vehicle := range f.Vehicles() {
			if f.Stops(vehicle) == 2 && slices.Contains(rides, f.PlannedStop(vehicle, 0).Ride) {
				driving -= f.PlannedStop(vehicle, 0).Arrival - f.Now()
			}
		}
		if got := len(rides) - len(f.Waiting()); got != pairs || math.Abs(driving) > 1e-9 {
			t.Fatalf("at %v it makes %d pairs of %d, and drives %v less than the best", f.Now(), got, pairs, driving)
		}
		most = max(most, pairs)
	}}
	play(t, checked, 0, "policies=own", "instance.family={name='uniform', n=200, duration=20}", "instance.vehicles=7", "instance.patience=0.6")
	if most < 3 {
		t.Errorf("no batch had more than %d pairs", most)
	}
}

// Two rides are lost, at 10 and at 20. The vehicles stand at 14 and at 0, and later rides come at those same places.
func TestRebalancingMovesParkedVehiclesTowardLostRides(t *testing.T) {
	rides := scenarios.Lines(t, "rides.csv", "release,pickup_x,pickup_y,dropoff_x,dropoff_y", "1,10,0,10,1", "1,20,0,20,1", "30,10,0,10,1", "30,20,0,20,1")
	vehicles := scenarios.Lines(t, "vehicles.csv", "x,y", "14,0", "0,0")
	for label, halts := range map[string][]float64{
		"nearest": nil, "nearest:rebalance=true": {5, 21}, // each in turn takes the nearest
		"batch:every=2": nil, "batch:every=2:rebalance=true": {8, 12}, // together they drive 16, and not 24
	} {
		run := play(t, nil, 0, "policies="+label, "instance.rides="+rides, "instance.vehicles="+vehicles, "instance.patience=0")[0]
		var got []float64
		for _, e := range run.Events {
			if e.Kind == "halt" && e.Time < 30 {
				got = append(got, e.Time)
			}
		}
		if !slices.Equal(got, halts) || run.Value != float64(len(halts)) {
			t.Errorf("%s: moves end at %v, and it serves %v", label, got, run.Value)
		}
	}
}
