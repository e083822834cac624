package experiments

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/policies/tours"
	"github.com/hindsight/hindsight/sim/routing"
)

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

// audit checks a run in the plane from its trace alone, and gives its cost.
func audit(t *testing.T, events []eventRow, calls map[string]call, quota float64, realTime bool) float64 {
	t.Helper()
	type point struct{ x, y, time float64 }
	servers, released, decided, ended := map[int64]point{}, map[int64]float64{}, map[int64]string{}, map[int64]bool{}
	var makespan, penalties, prize float64
	for _, e := range events {
		ok, c := true, calls[e.Type]
		switch e.Kind {
		case "arrive":
			released[*e.Request] = e.Time
			for _, other := range events[:e.Seq] {
				ok = ok && (other.Kind != "depart" || other.Time < e.Time)
			}
		case "accept", "reject":
			ok = decided[*e.Request] == "" && (!realTime || e.Time == released[*e.Request])
			if decided[*e.Request] = e.Kind; e.Kind == "reject" {
				penalties, ended[*e.Request] = penalties+c.penalty, true
			}
		default:
			was := servers[*e.Server]
			ok = math.Hypot(*e.X-was.x, *e.Y-was.y) <= e.Time-was.time+1e-9
			servers[*e.Server], makespan = point{*e.X, *e.Y, e.Time}, e.Time
			if e.Kind == "serve" {
				_, known := released[*e.Request]
				ok = ok && known && *e.X == c.x && *e.Y == c.y && !ended[*e.Request]
				prize, ended[*e.Request] = prize+c.prize, true
			}
		}
		if !ok {
			t.Fatalf("event %s breaks a rule", asJSON(t, e))
		}
	}
	for _, at := range servers {
		if at.x != 0 || at.y != 0 {
			t.Fatalf("a server ends at %v", at)
		}
	}
	if len(ended) != len(released) || prize < quota {
		t.Fatalf("%d of %d requests are settled, with the prize %v", len(ended), len(released), prize)
	}
	return makespan + penalties
}

func TestRoutingAgainstBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	const perKind = 250
	for _, kind := range []struct {
		policies           string
		low, height, delay float64
		servers            int
		quota              float64
		realTime           bool
	}{
		{"wogi,wogi-apx,replan,ignore,sqrt-log", -4, 4, 8, 1, 0, false}, {"wogi,wogi-apx,replan,ignore", -4, 4, 8, 1, 3, false},
		{"wogi,wogi-apx,replan,ignore", -4, 4, 8, 2, 0, false}, {"wogi,wogi-apx,replan,ignore", -4, 0, 8, 3, 2, false},
		{"wogi,emrin,ignore", 0, 0, 5, 1, 0, false}, {"emrin,reopt,replan", 0, 0, 5, 1, 0, true},
		{"reopt,replan,sqrt-log", -4, 0, 5, 1, 0, true}, {"sqrt-log", -4, 4, 0, 1, 0, true}, {"replan", -4, 4, 5, 2, 3, true},
	} {
		dir, instances, files := t.TempDir(), make([][]call, perKind), []string{}
		for i := range instances {
			// Whole numbers make ties, which are where these algorithms go wrong.
			draw := func(low, high float64) float64 {
				return math.Round((low+(high-low)*r.Float64())*float64(1+i%2*63)) / float64(1+i%2*63)
			}
			lines := []any{"x,y,release,penalty,prize"}
			for range 3 + r.IntN(4) {
				c := call{draw(kind.low, 4), draw(-kind.height, kind.height), draw(0, kind.delay) * draw(0, 3), []float64{draw(0, 2), draw(0, 9), draw(0, 9), math.Inf(1)}[r.IntN(4)], draw(1, 2)}
				instances[i], lines = append(instances[i], c), append(lines, fmt.Sprintf("%v,%v,%v,%v,%v", c.x, c.y, c.release, c.penalty, c.prize))
			}
			files = append(files, write(t, dir, fmt.Sprint(i), lines...))
		}
		runs, events := traced(t, "problem=routing", "policies="+kind.policies, "sweep.instance.requests="+asJSON(t, files),
			fmt.Sprintf("instance={servers=%d, quota=%v, real_time=%v}", kind.servers, kind.quota, kind.realTime))
		for i, run := range runs {
			calls := map[string]call{}
			for row, c := range instances[run.Point] {
				calls[fmt.Sprint(row)] = c
			}
			cost, best := audit(t, events[i], calls, kind.quota, kind.realTime), bestTours(instances[run.Point], kind.servers, kind.quota)
			proven := slices.Contains([]string{"wogi", "emrin", "reopt"}, run.Policy) || kind.delay == 0
			if !testkit.Close(cost, run.Value) || !testkit.Close(best, run.Benchmark) || cost < best-1e-9 ||
				proven && run.Guarantee == nil || run.Guarantee != nil && cost > *run.Guarantee*best+1e-9 {
				t.Fatalf("%+v on %v: %s, but the trace costs %v and the optimum %v", kind, instances[run.Point], asJSON(t, run), cost, best)
			}
		}
	}
}

func TestRoutingCasesByHand(t *testing.T) {
	dir := t.TempDir()
	file := func(key string, lines ...any) string {
		return "instance." + key + "=" + write(t, dir, fmt.Sprint(len(fmt.Sprint(lines...)), key), lines...)
	}
	square := file("graph", "from,to,length", "o,a,4", "a,b,4", "b,c,4", "c,o,4")
	for name, c := range map[string]struct {
		settings         []string
		value, benchmark float64
		kind             string
	}{
		"a late tie does not send WOGI out": {[]string{"policies=wogi", file("requests", "x,y,release,penalty", "10,1,0,6", "11,-2,0,3", "6,-4,0,10", "6,0,0,7", "8,1,1000,6")}, math.NaN(), math.NaN(), "optimum"},
		"Lemma 18, mended":                  {[]string{"policies=sqrt-log", file("requests", "x,release,penalty", "1,1000,3", "1,1001,3")}, 6, 6, "optimum"},
		"a turn in the middle of a leg":     {[]string{"policies=replan", "instance.speed=2", file("requests", "x,release", "4,0", "6,2.5")}, 7, 6, "optimum"},
		"a turn on an edge":                 {[]string{"policies=replan", square, file("requests", "location,release", "a,0", "b,5")}, 18, 16, "optimum"},
		"a matrix with names":               {[]string{"policies=ignore", file("distances", ",o,a,b", "o,0,3,4", "a,3,0,5", "b,4,5,0")}, 12, 12, "optimum"},
		"a detour that shortens":            {[]string{"policies=wogi", file("distances", "0 1 1", "1 0 10", "1 10 0")}, 24, 4, "bound"},
		"a quarter of the equator, in km/h": {[]string{"policies=ignore", "instance.origin=[0, 10]", "instance.speed=3600", file("requests", "lat,lon", "0,100")}, math.Pi * 6371.0088, math.Pi * 6371.0088, "optimum"},
	} {
		row := run(t, Options{}, append(c.settings, "problem=routing")...).Rows[0]
		if math.IsNaN(c.value) && *row.Ratio <= 2+1e-9 {
			continue
		}
		if !testkit.Close(row.Value, c.value) || !testkit.Close(row.Benchmark, c.benchmark) || string(row.BenchmarkKind) != c.kind || c.kind == "bound" && row.Guarantee != nil {
			t.Errorf("%s: %s", name, asJSON(t, row))
		}
	}
}

func TestGuaranteeNeedsTheExactBlackBox(t *testing.T) {
	rows := run(t, Options{}, "problem=routing", "policies=wogi,wogi-apx", `instance.family={name="uniform", n=30}`, "sweep.instance.family.dimensions=[2, 1]").Rows
	if rows[0].Guarantee != nil || *rows[1].Guarantee != 6 || *rows[2].Guarantee != 2 || rows[2].BenchmarkKind != "optimum" {
		t.Error(asJSON(t, rows))
	}
}

func TestPublishedTours(t *testing.T) {
	for name, optimum := range map[string]float64{
		"burma14": 3323, "ulysses16": 6859, "gr17": 2085, "bays29": 2020, "bayg29": 1610,
		"att48": 10628, "berlin52": 7542, "kroA100": 21282, "si175": 21407, "pr1002": 259045,
	} {
		if name == "pr1002" && testing.Short() {
			continue
		}
		rows := run(t, Options{}, "problem=routing", "policies=ignore,wogi-apx", "instance.requests="+testkit.Shared(t, "data/tsplib/"+name+".tsp")).Rows
		for i, row := range rows {
			tour := row.Value / float64(1+i) // WOGI waits as long as its tour takes
			exact := optimum == 3323 || optimum == 6859 || optimum == 2085
			if tour < optimum || tour > 1.03*optimum || row.Benchmark > optimum+1e-6 || row.Benchmark < 0.95*optimum || exact && (row.Benchmark != optimum || row.BenchmarkKind != "optimum") {
				t.Errorf("%s: %s", name, asJSON(t, row))
			}
		}
	}
	for name, optimum := range map[string]float64{"R101": 266.774361, "RC101": 238.914212} {
		row := run(t, Options{}, "problem=routing", "policies=wogi", "instance.limit=15", "instance.requests="+testkit.Shared(t, "data/solomon/"+name+".txt")).Rows[0]
		if math.Abs(row.Benchmark-optimum) > 1e-6 || *row.Guarantee != 2 {
			t.Errorf("%s: %s", name, asJSON(t, row))
		}
	}
}

func TestEveryTSPLIBLayoutAndDistance(t *testing.T) {
	// Cities 1 to 4, with d(1,2) = 10, d(1,3) = 11, d(1,4) = 13, d(2,3) = 17, d(2,4) = 12, d(3,4) = 15.
	cases := map[string]float64{}
	for layout, numbers := range map[string]string{
		"FULL_MATRIX": "0 10 11 13 10 0 17 12 11 17 0 15 13 12 15 0",
		"UPPER_ROW":   "10 11 13 17 12 15", "LOWER_COL": "10 11 13 17 12 15", "LOWER_ROW": "10 11 17 13 12 15", "UPPER_COL": "10 11 17 13 12 15",
		"UPPER_DIAG_ROW": "0 10 11 13 0 17 12 0 15 0", "LOWER_DIAG_COL": "0 10 11 13 0 17 12 0 15 0",
		"LOWER_DIAG_ROW": "0 10 0 11 17 0 13 12 15 0", "UPPER_DIAG_COL": "0 10 0 11 17 0 13 12 15 0",
	} {
		cases["DIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: "+layout+"\nEDGE_WEIGHT_SECTION\n"+numbers] = 10 + 17 + 11
	}
	for kind, distance := range map[string]float64{"EUC_2D": 5, "CEIL_2D": 6, "MAN_2D": 7, "MAX_2D": 4, "ATT": 2, "EUC_3D": 13, "MAN_3D": 19, "MAX_3D": 12, "XRAY1": 1200, "XRAY2": 1043} {
		cities := "1 0 0 0\n2 3 4.1 12"
		if strings.HasSuffix(kind, "2D") || kind == "ATT" {
			cities = "1 0 0\n2 3 4.1"
		}
		cases["DIMENSION : 2\nEDGE_WEIGHT_TYPE : "+kind+"\nNODE_COORD_SECTION\n"+cities+"\nEOF"] = 2 * distance
	}
	for text, want := range cases {
		if got := run(t, Options{}, "problem=routing", "policies=ignore", "instance.limit=2", "instance.requests="+testkit.File(t, "x", text)).Rows[0].Benchmark; got != want {
			t.Errorf("%s\ngives %v, want %v", text, got, want)
		}
	}
}

func TestBadRoutingInput(t *testing.T) {
	for _, c := range [][]string{
		{`x:3: column "release": must be`, "requests", "x,release\n1,0\n2,-1"},
		{`x:2: column "penalty": the number is missing`, "requests", "x,penalty\n1,\n2,1"},
		{"cannot be met", "requests", "x,prize\n1,2", "instance.quota=3"},
		{"must be given as [lat, lon]", "requests", "lat,lon\n1,2"},
		{`no path leads from the origin "a" to "c"`, "graph", "from,to,length\na,b,1\nc,d,1"},
		{"not square", "distances", "0,1,2\n1,0,2"},
		{"x:2: the matrix is not square", "distances", "0,1\n1,0,2"},
		{"must be symmetric", "distances", "0,1\n2,0"},
		{"has 1 cities, but DIMENSION is 3", "requests", "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0"},
		{"the requests lie on the line", "requests", "x\n-1\n1", "policies=emrin"},
		{"the requests lie in the plane", "requests", "x,y\n1,1", "policies=reopt"},
		{"does not fit the real-time version", "requests", "x\n1", "instance.real_time=true"},
	} {
		refused(t, c[0], append([]string{"problem=routing", "policies=wogi", "instance." + c[1] + "=" + testkit.File(t, "x", c[2])}, c[3:]...)...)
	}
}

type rogue struct {
	tours.Ignore
	release func(*routing.Fleet, int)
}

func (r *rogue) Release(f *routing.Fleet, k int) { r.release(f, k) }
func (r *rogue) Wake(*routing.Fleet)             {}

func TestARogueDriverIsStopped(t *testing.T) {
	for want, c := range map[string]struct {
		setting string
		release func(*routing.Fleet, int)
	}{
		"no such request has been released": {"seed=1", func(f *routing.Fleet, k int) { f.Drive(0, []int{k + 1}) }},
		"does not end at the origin":        {"seed=1", func(f *routing.Fleet, k int) { f.Drive(0, []int{k}) }},
		"accepted, but never served":        {"seed=1", func(f *routing.Fleet, k int) { f.Accept(k) }},
		"decisions are final":               {"seed=1", func(f *routing.Fleet, k int) { f.Accept(k); f.Reject(k) }},
		"must be accepted or rejected":      {"instance.real_time=true", func(*routing.Fleet, int) {}},
		"its penalty is infinite":           {"instance.penalty=inf", func(*routing.Fleet, int) {}},
		"short of the quota":                {"instance.quota=1", func(*routing.Fleet, int) {}},
		"when the clock stood":              {"seed=1", func(f *routing.Fleet, _ int) { f.WakeAt(-1) }},
	} {
		err := withPolicy(&rogue{release: c.release}, "problem=routing", "policies=replan", "instance.family=uniform", "instance.penalty=1", c.setting)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
