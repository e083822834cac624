package experiments

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/policies/greedy"
)

// everyProblem has a small random study of each, from a file.
func everyProblem(t *testing.T, dir string) map[string][]string {
	edges := "instance.edges=" + write(t, dir, "e.csv", "type,node,bid,probability,budget,stock", "a,x,1.5,0.5,4,5", "a,y,1,0.2,3,", "b,x,2,0.9,,2", "=1+1,<b>y,0.25,1,1,9")
	studies := map[string][]string{
		"matching": {edges, "policies=ranking,greedy"}, "adwords": {edges, "policies=ranking,dpa"}, "assignment": {edges, "policies=greedy,primal-dual"},
		"rewards": {edges, "policies=ranking,balance"}, "failure-aware": {edges, "policies=ranking,greedy"},
		"allocation": {"policies=dpa,first-come", "instance.options=" + write(t, dir, "o.csv", "type,value,seats", "a,1,1", "b,3,1"),
			"instance.resources=" + write(t, dir, "r.csv", "resource,capacity,cost", "seats,2,0", "seats,2,0.5")},
		"weighted-matching": {"policies=exponential,haeupler", "instance.disposal=true", "arrivals.noise=0.3",
			"instance.edges=" + write(t, dir, "values.csv", "type,node,value", "a,x,1.5", "a,y,1", "b,x,2", "=1+1,<b>y,0.25")},
		"dispatch": {"policies=nearest,insertion:rebalance=true", "arrivals.horizon=12", "instance.vehicles=2", "instance.patience=3", "instance.least_fleet=true",
			"instance.rides=" + write(t, dir, "rides.csv", "release,pickup,dropoff,fare", "0,a,<b>c,2", "1,=1+1,a,1", "2,<b>c,=1+1,3"),
			"instance.roads=" + write(t, dir, "roads.csv", "from,to,time", "a,=1+1,1", "=1+1,<b>c,2", "<b>c,a,1.5")},
		"routing": {"policies=wogi,replan", "arrivals.horizon=6", "instance.requests=" + write(t, dir, "p.csv", "x,y,penalty", "1,0,inf", "0,2,1", "-1,-1,3", "2,2,5")},
	}
	for name := range studies {
		studies[name] = append(studies[name], "problem="+name, "replications=40", "arrivals.count=8", `sweep.arrivals.process=["poisson", "iid"]`)
	}
	return studies
}

func replayed(t *testing.T, dir string, o ReplayOptions) string {
	t.Helper()
	o.Out, o.Note = t.TempDir(), func(note string) {
		firstRelease := strings.Contains(dir, "format1") // its bounds may since have been tightened
		tighter := firstRelease && strings.Contains(note, "a tighter benchmark")
		expected := strings.Contains(note, "are ignored") || strings.HasPrefix(note, "the instance of replication") // one table serves all the problems
		if !tighter && !expected {
			t.Error(note)
		}
	}
	if _, err := Replay(context.Background(), dir, o); err != nil {
		t.Fatal(err)
	}
	return o.Out
}

func TestReplayOfEveryProblem(t *testing.T) {
	for _, p := range problems {
		inputs, first, full, moved := t.TempDir(), filepath.Join(t.TempDir(), "first"), t.TempDir(), filepath.Join(t.TempDir(), "moved")
		settings := everyProblem(t, inputs)[p.Name]
		other := run(t, Options{Out: full, Trace: TraceAll}, settings...).Rows[1].Policy
		run(t, Options{Out: first, Trace: 3}, append(settings, "policies="+readTable[runRow](t, full, "runs")[0].Policy)...)
		if err := errors.Join(os.Rename(first, moved), os.RemoveAll(inputs)); err != nil {
			t.Fatal(err)
		}
		if again := replayed(t, moved, ReplayOptions{}); !reflect.DeepEqual(readTable[eventRow](t, again, "events"), readTable[eventRow](t, moved, "events")) {
			t.Errorf("%s: the events differ", p.Name)
		}
		one := replayed(t, moved, ReplayOptions{Labels: []string{other}, Replication: new(25)})
		want := slices.DeleteFunc(readTable[eventRow](t, full, "events"), func(e eventRow) bool { return e.Policy != other || e.Replication != 25 })
		if len(want) == 0 || !reflect.DeepEqual(readTable[eventRow](t, replayed(t, one, ReplayOptions{}), "events"), want) {
			t.Errorf("%s: %s does not meet the recorded arrivals", p.Name, other)
		}
	}
}

func TestReplayOfAdversaries(t *testing.T) {
	for _, c := range [][4]string{
		{"matching", "retire-least-loaded", "ranking", "greedy"}, {"adwords", "big-last-bid", "greedy", "balance"}, {"assignment", "large-bid", "greedy", "primal-dual"},
		{"failure-aware", "same-node", "ranking", "greedy"}, {"routing", "line-follower", "reopt", "replan"}, {"routing", "split-space", "replan", "sqrt-log:n=2"},
	} {
		dir := t.TempDir()
		run(t, Options{Out: dir, Trace: TraceAll}, "problem="+c[0], "arrivals.adversary="+c[1], "policies="+c[2]+","+c[3], "replications=4")
		again := replayed(t, dir, ReplayOptions{ArrivalsOf: c[2]})
		of := func(dir, policy string) (arrivals []string) {
			for _, e := range readTable[eventRow](t, dir, "events") {
				if e.Policy == policy && e.Kind == "arrive" {
					arrivals = append(arrivals, asJSON(t, []any{e.Time, e.Type, e.X}))
				}
			}
			return arrivals
		}
		if want := of(dir, c[2]); !slices.Equal(of(again, c[3]), want) || !slices.Equal(of(replayed(t, again, ReplayOptions{}), c[3]), want) {
			t.Errorf("%s: %s does not meet the sequence of %s", c[1], c[3], c[2])
		}
		if _, err := Replay(context.Background(), dir, ReplayOptions{Labels: c[3:]}); err == nil || !strings.Contains(err.Error(), "--arrivals-of") {
			t.Errorf("%s: %v", c[1], err)
		}
	}
}

func TestReplayTellsOfADifference(t *testing.T) {
	dir := t.TempDir()
	run(t, Options{Out: dir, Policies: []Policy{{Name: "mine", New: func() any { return new(greedy.Matching) }}}}, "problem=matching", "policies=mine", "instance.family=zipf", "replications=5")
	note, o := "", ReplayOptions{}
	o.Policies, o.Note = []Policy{{Name: "mine", New: func() any { return new(greedy.Random) }}}, func(n string) { note = n }
	if _, err := Replay(context.Background(), dir, o); err != nil || !strings.Contains(note, "of the 5 runs that were compared differ") {
		t.Errorf("%v, with the note %q", err, note)
	}
}

func TestTaxiLogsAgreeInEveryFormat(t *testing.T) {
	var results []string
	for _, file := range []string{"greenTaxiData.csv", "greenTaxiData.duckdb.parquet", "greenTaxiData.polars.parquet"} {
		results = append(results, asJSON(t, run(t, Options{}, "problem=routing", "policies=wogi,replan", "instance.requests="+testkit.Shared(t, "data/logs/"+file),
			`instance.columns={lat="pickupLatitude", lon="pickupLongitude", release="lpepPickupDatetime", penalty="fareAmount"}`, "instance.from=2016-01-08T18:00", "instance.to=2016-01-08T19:00",
			"instance.origin=[40.75, -73.95]", "instance.speed=25", "instance.penalty_scale=60", "instance.skip_bad_rows=true")))
	}
	if results[0] != results[1] || results[0] != results[2] || !strings.Contains(results[0], "25 types") {
		t.Error(strings.Join(results, "\n"))
	}
}

// FuzzInstance feeds every parser of ours. Nothing may panic or hang.
func FuzzInstance(f *testing.F) {
	for problem, seeds := range [][]string{
		{"type,node,weight\na,b,1", "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1", "# c\n1 2\n", `{"type": "a", "node": 1}`, "t\n\ntype;node;weight\n\"a\"\"\";b;1.000,5 €"},
		{"x,release\n1,2024-01-02T10:00:00+01:00\n2,13/1/24 1:00 pm", "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n1 2 3",
			"DIMENSION: 2\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 1 1\n2 2 2", "XCOORD. READY\n0 1 1 0 0 9 0\n1 2 2 1 1 9 1"},
		{",a,b\na,0,1\nb,1,0"},
		{"1\n1\n0 1 5\n1\n0 1 0 10\n0 [ 0 1 0 ] 0.5", "type,value,r\na,1,50%"},
	} {
		for _, seed := range seeds {
			f.Add(uint8(problem), []byte(seed))
		}
	}
	path := filepath.Join(f.TempDir(), "input")
	f.Fuzz(func(t *testing.T, problem uint8, data []byte) {
		if err := os.WriteFile(path, data, 0o600); err != nil {
			t.Fatal(err)
		}
		_, err := loadPlan(context.Background(), scenario([][]string{
			{"problem=matching", "policies=greedy", "instance.edges=" + path}, {"problem=routing", "policies=ignore", "instance.requests=" + path, "instance.skip_bad_rows=true"},
			{"problem=routing", "policies=ignore", "instance.distances=" + path}, {"problem=allocation", "policies=first-come", "instance.options=" + path, "instance.capacity=1"},
		}[problem%4]...), Options{})
		if err != nil && err.Error() == "" {
			t.Error("an error without a message")
		}
	})
}
