package dispatch_test

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"strconv"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/internal/testkit/scenarios"
	"github.com/hindsight/hindsight/internal/testkit/trials"
	"github.com/hindsight/hindsight/metrics"
)

// firstHour gives every step-th of the rides that began before 9:00.
func firstHour(t *testing.T, step int) (rides [][]string) {
	file, err := os.Open(testkit.Shared(t, "data/roads/manhattan_trips.csv"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for i := 0; i < 5823; i += step {
		rides = append(rides, rows[1+i])
	}
	return rides
}

// onStreets gives the settings of those rides on Manhattan's streets, at half the map's speed.
func onStreets(t *testing.T, step, vehicles int) []string {
	lines := []any{"release,dropoff_time,pickup,dropoff"}
	for _, r := range firstHour(t, step) {
		lines = append(lines, fmt.Sprintf("%s,%s,%s,%s", r[0], r[1], r[6], r[7]))
	}
	return []string{
		"problem=dispatch", "instance.rides=" + scenarios.Lines(t, "rides.csv", lines...), "instance.from=2013-03-01 08:00:00",
		"instance.roads=" + testkit.Shared(t, "data/roads/manhattan_edges.csv"), "instance.time_scale=2",
		"instance.patience=300", fmt.Sprint("instance.vehicles=", vehicles),
	}
}

// totals gives the number served, and the sums of the waits and of empty driving.
func totals(run trials.Run) (served, waits, empty float64) {
	releases, departed := map[int]float64{}, map[float64]float64{}
	for _, e := range run.Events {
		vehicle := e.Columns[0]
		switch e.Kind {
		case "arrive":
			releases[e.Request] = e.Time
		case "depart":
			departed[vehicle] = e.Time
		case "pickup":
			served++
			waits += e.Time - releases[e.Request]
			if since, drove := departed[vehicle]; drove {
				empty += e.Time - since
			}
		case "dropoff":
			delete(departed, vehicle)
		}
	}
	return served, waits, empty
}

// The values are those of an independent program.
func TestPoliciesOnManhattan(t *testing.T) {
	for _, c := range []struct {
		step, vehicles               int
		nearest, firstCome, earliest [3]float64
		batch                        float64
	}{
		{100, 5, [3]float64{18, 2380, 2380}, [3]float64{22, 3410, 3056}, [3]float64{22, 3410, 3056}, 20},
		{10, 50, [3]float64{231, 34220, 34220}, [3]float64{262, 46603, 34502}, [3]float64{259, 44021, 31312}, 240},
		{10, 100, [3]float64{410, 52562, 52562}, [3]float64{438, 65828, 57798}, [3]float64{440, 61046, 48812}, 426},
		{1, 1000, [3]float64{4638, 506132, 506132}, [3]float64{4986, 784620, 543628}, [3]float64{4837, 626834, 351414}, 4940},
	} {
		settings := append(onStreets(t, c.step, c.vehicles), "benchmark=none", "policies=nearest,first-come,earliest,batch")
		runs := scenarios.Traced(t, 1, settings...)
		for i, want := range [][3]float64{c.nearest, c.firstCome, c.earliest} {
			served, waits, empty := totals(runs[i])
			if got := [3]float64{served, waits, empty}; got != want || runs[i].Value != served {
				t.Errorf("%d vehicles, %s: got %v and the value %v, want %v", c.vehicles, runs[i].Policy, got, runs[i].Value, want)
			}
		}
		// Many pairings tie, since the times are whole, and each leads to another day.
		if got := runs[3].Value; math.Abs(got-c.batch) > 0.01*c.batch {
			t.Errorf("%d vehicles, batch: got %v, want about %v", c.vehicles, got, c.batch)
		}
	}
}

// The values are RidePy's.
func TestInsertionInThePlane(t *testing.T) {
	lines := []any{"release,pickup_x,pickup_y,dropoff_x,dropoff_y"}
	for _, r := range firstHour(t, 10) {
		degrees := func(column int) float64 {
			v, _ := strconv.ParseFloat(r[column], 64)
			return v
		}
		lines = append(lines, fmt.Sprintf("%s,%v,%v,%v,%v", r[0], 21000*(degrees(3)+74), 28000*(degrees(2)-40.7), 21000*(degrees(5)+74), 28000*(degrees(4)-40.7)))
	}
	rides := scenarios.Lines(t, "rides.csv", lines...)
	for _, c := range []struct{ vehicles, seats, served, waits float64 }{
		{50, 1, 310, 54863.7}, {50, 4, 456, 73427.4}, {100, 1, 499, 72540.5}, {100, 4, 566, 79207.9},
	} {
		run := scenarios.Traced(t, 1, "problem=dispatch", "policies=insertion", "benchmark=none", "instance.rides="+rides, "instance.patience=300",
			fmt.Sprint("instance.vehicles=", c.vehicles), fmt.Sprint("instance.seats=", c.seats))[0]
		if served, waits, _ := totals(run); served != c.served || math.Abs(waits-c.waits) > 0.05 {
			t.Errorf("%+v: it serves %v, who wait %v", c, served, waits)
		}
	}
}

func TestOptimumWithoutPatienceOnManhattan(t *testing.T) {
	settings := append(onStreets(t, 10, 50), "policies=nearest", "instance.patience=0")
	if run := scenarios.Traced(t, 1, settings...)[0]; run.Benchmark != 278 || run.Kind != metrics.Optimum {
		t.Errorf("got the %s %v, want the optimum 278", run.Kind, run.Benchmark)
	}
}

func TestLeastFleetOnManhattan(t *testing.T) {
	settings := append(onStreets(t, 1, 1), "policies=nearest", "benchmark=none", "instance.least_fleet=true", "instance.columns.end=dropoff_time")
	if got := figure(t, "least_fleet", settings...); got != 1493 {
		t.Errorf("got %v, want 1493", got)
	}
}

func TestGraphMLOfNootdorp(t *testing.T) {
	rides := scenarios.Lines(t, "rides.csv", "release,pickup,dropoff", "0,45008896,45035529", "5000,45035529,45008896")
	run := scenarios.Traced(t, 1, "problem=dispatch", "policies=nearest", "instance.rides="+rides, "instance.patience=0", "instance.vehicles=1",
		"instance.roads="+testkit.Shared(t, "data/roads/nootdorp.graphml"), "instance.speed=36")[0]
	got := timesOf(run.Events, "dropoff")
	if len(got) != 2 || math.Abs(got[0]-333.6201) > 1e-4 || math.Abs(got[1]-5326.3968) > 1e-4 {
		t.Errorf("at 10 m/s the rides end at %v", got)
	}
}

// An independent program gives the optimum 29.
func TestOptimumOfASmallCaseOnManhattan(t *testing.T) {
	if run := scenarios.Traced(t, 1, append(onStreets(t, 100, 5), "policies=nearest")...)[0]; run.Benchmark != 29 || run.Kind != metrics.Optimum {
		t.Errorf("got the %s %v", run.Kind, run.Benchmark)
	}
}
