package dispatch_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/experiments"
	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/internal/testkit/scenarios"
	"github.com/hindsight/hindsight/internal/testkit/trials"
)

// given makes the setting for a table, whose rows are parted by "|".
func given(t *testing.T, key, rows string) string {
	return "instance." + key + "=" + testkit.File(t, key+".csv", strings.ReplaceAll(rows, "|", "\n")+"\n")
}

func study(settings ...string) []string {
	return append([]string{"problem=dispatch", "policies=nearest", "instance.patience=100", "instance.vehicles=1"}, settings...)
}

// The map has a ring a, b, c, and a dead end d.
func ring(t *testing.T) (roads, junctions string) {
	return given(t, "roads", "from,to,time|a,b,1|b,c,2|c,a,4|c,d,1|b,b,5|a,b,9"), given(t, "junctions", "junction,x,y|a,0,0|b,10,0|c,10,10|d,11,10")
}

func TestBadInputNamesItsPlace(t *testing.T) {
	roads, junctions := ring(t)
	const named, placed = "release,pickup,dropoff|", "release,pickup_x,pickup_y,dropoff_x,dropoff_y|"
	const logged = "release,end,pickup,dropoff|"
	rides := func(rows string) string { return given(t, "rides", rows) }
	for want, settings := range map[string][]string{
		`rides.csv:3: the ride takes no time, since both of its ends are at junction "b"`: {roads, junctions, rides(placed + "0,0,0,10,0|1,9,0,10,1")},
		"rides.csv:2: the ride takes no time, since it ends where it starts":              {rides(placed + "0,1,1,1,1")},
		`the roads from junction "a" to "b" take none`:                                    {given(t, "roads", "from,to,time|a,b,0|b,a,1"), rides(named + "0,a,b")},
		`rides.csv:2: column "end": the ride takes no time`:                               {roads, rides(logged + "5,5,a,b")},
		"ends before its release":                                                         {roads, rides(logged + "5,4,a,b")},
		"both must be written alike":                                                      {roads, rides(logged + "2024-01-01 08:00,600,a,b")},
		"a vehicle has 2 seats, but the rides have a logged end":                          {roads, rides(logged + "0,4,a,b"), "instance.seats=2"},
		`column "dropoff": the map has no junction "z"`:                                   {roads, rides(named + "0,a,z")},
		`junction "d" was dropped`:                                                        {roads, rides(named + "0,a,d")},
		`rides.csv:2: column "dropoff_x": the place lies too far from the map`:            {roads, junctions, rides(placed + "0,0,0,90,0")},
		"only if instance.junctions gives":                                                {roads, rides(placed + "0,0,0,10,0")},
		"the other places are in x and y":                                                 {roads, junctions, rides("release,pickup_lat,pickup_lon,dropoff|0,1,1,b")},
		`no column "dropoff_y"`:                                                           {rides("release,pickup_x,pickup_y,dropoff_x|0,1,1,2")},
		`no column "release"`:                                                             {roads, rides("pickup,dropoff|a,b")},
		"give instance.roads":                                                             {rides(named + "0,a,b")},
		"or give instance.speed":                                                          {given(t, "roads", "from,to,length|a,b,1"), rides(named + "0,a,b")},
		`roads.csv:2: column "to": instance.junctions has no junction "z"`:                {given(t, "roads", "from,to,time|a,z,1"), junctions, rides(named + "0,a,b")},
		`junction "a" has a second row`:                                                   {given(t, "junctions", "junction,x,y|a,0,0|a,1,1"), rides(named + "0,a,a")},
		"must be degrees from -90 to 90":                                                  {rides("release,pickup_lat,pickup_lon,dropoff_lat,dropoff_lon|0,91,0,0,0")},
		`vehicles.csv:2: column "seats"`:                                                  {roads, rides(named + "0,a,b"), given(t, "vehicles", "start,seats|a,0")},
		"instance.vehicles: must be a whole number":                                       {roads, rides(named + "0,a,b"), "instance.vehicles=2.5"},
		`unknown key "patiense"`:                                                          {"instance.patiense=3"},
		"a family brings its own map":                                                     {roads, "instance.family=city"},
		"past its limit of 100000":                                                        {"instance.family=city", "instance.least_fleet=true", "instance.vehicles=1", "arrivals.process=iid", "arrivals.count=100001"},
		"no instance is given":                                                            {},
	} {
		trials.Refused(t, want, study(settings...)...)
	}
	trials.Refused(t, "instance.patience = 300", "problem=dispatch", "policies=nearest", roads, rides(named+"0,a,b"))
}

func TestWhatIsDroppedOrSkippedIsTold(t *testing.T) {
	roads, junctions := ring(t)
	// The second ride is too far, and the third ends at d, which snaps to c.
	rides := given(t, "rides", "release,pickup_x,pickup_y,dropoff_x,dropoff_y|0,1,0,9,0|1,50,50,0,0|2,10,1,11,10")
	s := trials.Open(t, study(roads, junctions, rides, "instance.skip_bad_rows=true")...)
	notes := strings.Join(s.Notes, "\n")
	for _, want := range []string{`1 of the 4 junctions, such as "d", and 1 of the 6 roads are dropped`, "1 bad rows are skipped", "too far from the map"} {
		if !strings.Contains(notes, want) {
			t.Errorf("no note says %q:\n%s", want, notes)
		}
	}
	runs, err := s.Trace(0)
	if got := timesOf(runs[0].Events, "dropoff"); err != nil || !slices.Equal(got, []float64{1, 4}) {
		t.Errorf("the rides end at %v: %v", got, err)
	}
}

func TestHowLongARideTakes(t *testing.T) {
	roads, junctions := ring(t)
	named := given(t, "rides", "release,pickup,dropoff|0,a,c")
	lengths := given(t, "roads", "from,to,length,speed|a,c,30,10|c,a,1,1")
	stamps := "release,end,pickup,dropoff|2024-01-01 23:59:00,2024-01-02 00:00:30,a,c"
	const quarterOfTheEquator = math.Pi / 2 * 6371.0088
	for _, c := range []struct {
		want     float64
		settings []string
	}{
		{3, []string{roads, named}},
		{8, []string{roads, named, "instance.time_scale=2", "instance.boarding=2"}},
		{3, []string{lengths, named}},
		// In FleetPy's files, end is a junction.
		{7, []string{given(t, "roads", "from,to,time|1,2,7|2,1,1"), given(t, "rides", "rq_time,start,end|0,1,2"), `instance.columns={release="rq_time", pickup="start", dropoff="end"}`}},
		{6, []string{lengths, named, "instance.speed=5"}},
		{math.Sqrt(200) / 2, []string{junctions, named, "instance.speed=2"}},
		{90, []string{roads, given(t, "rides", stamps), "instance.time_scale=2", "instance.boarding=2"}},
		{150, []string{roads, given(t, "rides", stamps), "instance.from=2024-01-01 23:58"}},
		{90, []string{roads, given(t, "rides", "d,t,d2,t2,pickup,dropoff|2024-01-01,23:59,2024-01-02,00:00:30,a,c"), `instance.columns={release=["d","t"], end=["d2","t2"]}`}},
		{quarterOfTheEquator * 36, []string{given(t, "rides", "release,pickup_lat,pickup_lon,dropoff_lat,dropoff_lon|0,0,10,0,100"), "instance.speed=100"}},
	} {
		got := timesOf(scenarios.Traced(t, 1, study(c.settings...)...)[0].Events, "dropoff")
		if len(got) != 1 || !testkit.Close(got[0], c.want) {
			t.Errorf("%q: it ends at %v, want %v", c.settings, got, c.want)
		}
	}
}

func TestVehiclesStartAtPickupsWrappingRound(t *testing.T) {
	roads, _ := ring(t)
	var starts []string
	for _, e := range scenarios.Traced(t, 1, study(roads, given(t, "rides", "release,pickup,dropoff|9,c,a|0,b,a"), "instance.vehicles=3")...)[0].Events {
		if e.Kind == "start" {
			starts = append(starts, e.Target)
		}
	}
	if !slices.Equal(starts, []string{"c", "b", "c"}) {
		t.Errorf("they start at %q", starts)
	}
}

func TestTwiceTheDemand(t *testing.T) {
	result := scenarios.Run(t, "problem=dispatch", "policies=nearest", "benchmark=none", "replications=400",
		"instance.family={name='city', n=50}", "arrivals.process=poisson", "arrivals.count=100")
	if got := result.Rows[0].Arrivals; math.Abs(got-100) > 4*math.Sqrt(100.0/400) {
		t.Errorf("%v rides come", got)
	}
}

func TestPlacesAtZeroAreDoubted(t *testing.T) {
	rides := given(t, "rides", "release,pickup_lat,pickup_lon,dropoff_lat,dropoff_lon|0,40,-74,40.1,-74|1,0,0,40,-74")
	for skip, want := range map[string]string{"false": "1 places lie at latitude 0", "true": "1 bad rows are skipped"} {
		if notes := trials.Open(t, study(rides, "instance.speed=30", "instance.skip_bad_rows="+skip)...).Notes; !strings.Contains(strings.Join(notes, "\n"), want) {
			t.Errorf("got %q, want %q", notes, want)
		}
	}
}

func TestReplayOfASweptParameterTakesOtherPolicies(t *testing.T) {
	s, dir := new(experiments.Scenario), t.TempDir()
	for key, value := range map[string]string{"problem": "dispatch", "policies": "batch", "benchmark": "none", "instance.family": "city", "sweep.policy.every": "[10, 60]"} {
		s.Set(key, value)
	}
	if _, err := experiments.Run(t.Context(), s, experiments.Options{Out: dir}); err != nil {
		t.Fatal(err)
	}
	again, err := experiments.Replay(t.Context(), dir, experiments.ReplayOptions{Labels: []string{"earliest"}})
	if err != nil || len(again.Rows) != 2 || again.Rows[0].Value != again.Rows[1].Value {
		t.Errorf("got %+v, %v", again, err)
	}
}

func TestCheckShowsALoggedEndOnTheRunsClock(t *testing.T) {
	roads, _ := ring(t)
	s := new(experiments.Scenario)
	for _, setting := range study(roads, given(t, "rides", "release,end,pickup,dropoff|2024-01-01 08:00,2024-01-01 08:05,a,b|2024-01-02 00:01,2024-01-02 00:03,a,b"), "instance.from=2024-01-02") {
		key, value, _ := strings.Cut(setting, "=")
		s.Set(key, value)
	}
	checked, err := experiments.Check(t.Context(), s, experiments.Options{})
	if shown := scenarios.JSON(t, checked); err != nil || !strings.Contains(shown, "180 (2024-01-02 00:03:00)") {
		t.Errorf("got %s, %v", shown, err)
	}
}
