package experiments

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/sim/online"
)

// replayOne runs a study, and replays one replication. It gives the replay's folder and notes.
func replayOne(t *testing.T, replication int, settings ...string) (dir, notes string) {
	t.Helper()
	study, dir := filepath.Join(t.TempDir(), "study"), filepath.Join(t.TempDir(), "replay")
	run(t, Options{Out: study}, append(settings, fmt.Sprint("replications=", replication+1))...)
	o := Options{Out: dir, Note: func(note string) { notes += note + "\n" }}
	if _, err := Replay(t.Context(), study, ReplayOptions{Options: o, Replication: &replication}); err != nil {
		t.Fatal(err)
	}
	if err := os.RemoveAll(study); err != nil { // the replay's folder must be enough
		t.Fatal(err)
	}
	return dir, notes
}

// runsAsSaved checks that a written scenario's last replication has the very figures of the given runs.
func runsAsSaved(t *testing.T, dir string, want []runRow) {
	t.Helper()
	s, err := Load(filepath.Join(dir, savedScenario))
	if err != nil {
		t.Fatal(err)
	}
	if s.root.Get("instance", "family") != nil {
		t.Fatal("the scenario still has a family")
	}
	out := t.TempDir()
	if _, err := Run(t.Context(), s, Options{Out: out}); err != nil {
		t.Fatal(err)
	}
	runs := readTable[runRow](t, out, "runs")
	// An LP starts from a basis that a study's replications share, which can move its last digit.
	// With the requests as a log, it starts afresh, as that of a redrawn instance does.
	s.Set("arrivals.process", "replay")
	s.Set("arrivals.file", filepath.Join(dir, "arrivals.csv"))
	s.Set("replications", "1")
	logged, err := Run(t.Context(), s, Options{})
	if err != nil {
		t.Fatal(err)
	}
	for i, got := range runs[len(runs)-len(want):] {
		w := want[i]
		if got.Policy != w.Policy || got.Value != w.Value || got.Arrivals != w.Arrivals || !near(got.Benchmark, w.Benchmark) {
			t.Errorf("the tables give %+v, but the replication had %+v", got, w)
		}
		if benchmark := logged.Rows[i].Benchmark; benchmark != w.Benchmark {
			t.Errorf("the tables and the log give the benchmark %v, but the replication had %v", benchmark, w.Benchmark)
		}
	}
}

// savedProblems has, for each problem, policies that draw nothing, and keys whose defaults would give other figures.
var savedProblems = map[string][]string{
	"matching":          {"policies=greedy,balance", "instance.family.weighted=true", "instance.capacity=2", "instance.mirror=true"},
	"weighted-matching": {"policies=greedy", "instance.disposal=true"},
	"adwords":           {"policies=greedy,msvv", "instance.family.max_bid=7", "instance.decimals=3"},
	"assignment":        {"policies=greedy,primal-dual", "instance.family.usage_spread=2", "instance.stock=1.5", "instance.fractional=true"},
	"rewards":           {"policies=greedy", "instance.family.max_probability=0.9", "instance.benchmark=s-opt", "instance.outcomes=budgets"},
	"failure-aware":     {"policies=greedy", "instance.family.max_probability=0.9", "instance.picks=2", "instance.capacity=2"},
	"allocation":        {"policies=first-come", "instance.family.options=2", "instance.family.extra_cost=0.1"},
	"routing":           {"policies=replan,wogi", "instance.family.max_penalty=2", "instance.penalty_scale=0.7", "instance.speed=3", "instance.origin=[0.1,0.2]", "instance.servers=2"},
	"dispatch":          {"policies=nearest,insertion", "instance.vehicles=2", "instance.seats=2", "instance.speed=3", "instance.time_scale=0.7", "instance.boarding=0.01", "instance.fare=2.5"},
}

// smallFamily gives the settings of a small redrawn family, without the keys that it does not take.
func smallFamily(problem string, family online.Family) []string {
	settings := slices.Concat([]string{"problem=" + problem, "instance.family.name=" + family.Name, "instance.family.redraw=true"}, savedProblems[problem],
		[]string{"instance.family.n=8", "instance.family.degree=1", "instance.family.seats=4", "instance.family.blocks=4", "instance.family.w=5"})
	return slices.DeleteFunc(settings, func(setting string) bool {
		key, ofFamily := strings.CutPrefix(setting, "instance.family.")
		key, _, _ = strings.Cut(key, "=")
		takes := slices.ContainsFunc(family.Params, func(p online.Param) bool { return p.Name == key })
		return ofFamily && !takes && key != "name" && key != "redraw"
	})
}

func TestEveryRedrawnFamilyRunsAgainFromItsTables(t *testing.T) {
	for _, problem := range problems {
		for i, family := range problem.Families {
			t.Run(problem.Name+"/"+family.Name, func(t *testing.T) {
				t.Parallel()
				settings := smallFamily(problem.Name, family)
				if i%2 == 1 && family.Name != "airline" { // the airline brings a process of its own
					settings = append(settings, "arrivals={process='poisson', count=12, horizon=7}")
				}
				dir, notes := replayOne(t, 2, settings...)
				if !strings.Contains(notes, "the instance of replication 2 is in "+filepath.Join(dir, "instance")) {
					t.Fatal(notes)
				}
				runsAsSaved(t, filepath.Join(dir, "instance"), readTable[runRow](t, dir, "runs"))
			})
		}
	}
}

func TestASavedInstanceKeepsItsForecastAndItsSweep(t *testing.T) {
	history := write(t, t.TempDir(), "past.csv", "type", 0, 0, 1, 3, 3, 3)
	dir, _ := replayOne(t, 3, "problem=matching", "instance.family={name='erdos-renyi', n=12, degree=2, redraw=true}", "arrivals.process=iid",
		"arrivals.history="+history, "policies=min-predicted-degree,ranking", "sweep.instance.capacity=1,2")
	runs := readTable[runRow](t, dir, "runs")
	runsAsSaved(t, filepath.Join(dir, "instance", "point-0"), runs[:2])
	runsAsSaved(t, filepath.Join(dir, "instance", "point-1"), runs[2:])
}

// A draw on the line may lie on one side of the origin, and its table is then read as a half-line.
func TestADrawOnTheLineRunsAgain(t *testing.T) {
	for replication := range 8 {
		dir, _ := replayOne(t, replication, "problem=routing", "policies=replan,ignore",
			"instance.family={name='uniform', n=3, dimensions=1, low=-0.3, redraw=true}")
		runsAsSaved(t, filepath.Join(dir, "instance"), readTable[runRow](t, dir, "runs"))
	}
}

func TestSavedTablesKeepNamesAndOrder(t *testing.T) {
	in, out := t.TempDir(), t.TempDir()
	settings := []string{
		"problem=matching", "policies=greedy",
		"instance.types=" + write(t, in, "t.csv", "type,count,group", `"z, ""last""",2,"a,b"`, "alone,1,", `"#1;2",1,x y`, "10,1,", "9,3,"),
		"instance.nodes=" + write(t, in, "n.csv", "node,weight", "unused,1", `"é,'",0.30000000000000004`, `"#2",1e-9`),
		"instance.edges=" + write(t, in, "e.csv", "type,node", `"z, ""last""","#2"`, `"z, ""last""","é,'"`, `"#1;2","#2"`, `9,"é,'"`),
	}
	run(t, Options{Out: out}, settings...)
	s, err := newInstanceSaver(t.Context(), Options{Out: out}, 0)
	if err != nil {
		t.Fatal(err)
	}
	defer s.plan.close()
	dir := filepath.Join(out, "instance")
	if err := s.save(t.Context(), s.plan.first, s.plan.sweep.scenarioOf(0), dir); err != nil {
		t.Fatal(err)
	}
	runsAsSaved(t, dir, readTable[runRow](t, out, "runs"))
	for file, want := range map[string]string{
		"types.csv": "type,count,group\n\"z, \"\"last\"\"\",2,\"a,b\"\nalone,1,\n\"#1;2\",1,\"x y\"\n10,1,\n9,3,\n",
		"nodes.csv": "node,weight,capacity\nunused,1,1\n\"é,'\",0.30000000000000004,1\n\"#2\",1e-09,1\n",
	} {
		if got, _ := os.ReadFile(filepath.Join(dir, file)); string(got) != want {
			t.Errorf("%s has\n%swant\n%s", file, got, want)
		}
	}
}

func TestAnInstanceThatCannotBeWrittenIsNoFailure(t *testing.T) {
	dir, notes := replayOne(t, 1, "problem=matching", "policies=greedy", "instance.family={name='erdos-renyi', n=2, p=0, redraw=true}")
	if !strings.Contains(notes, "no scenario can run them") {
		t.Errorf("a table of no edges does not load, but the notes are %q", notes)
	}
	s, err := newInstanceSaver(t.Context(), Options{Out: dir}, 1)
	if err != nil {
		t.Fatal(err)
	}
	defer s.plan.close()
	problem := *s.plan.first.Problem
	s.plan.first.Problem = &problem
	for want, save := range map[string]func(any, *online.Output) error{
		"the problem matching has no Save": nil,
		"is not written out: too odd":      func(any, *online.Output) error { return errors.New("too odd") },
		"no instance is given":             func(any, *online.Output) error { return nil },
	} {
		problem.Save = save
		err := s.save(t.Context(), s.plan.first, s.plan.sweep.scenarioOf(0), dir+"/again")
		if _, isNote := errors.AsType[unsaved](err); !isNote || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want a note with %q", err, want)
		}
		if _, err := os.Stat(filepath.Join(dir, "again", savedScenario)); err == nil {
			t.Errorf("%s: a scenario was left", want)
		}
	}
}

func TestAnInstanceThatIsDrawnOnceIsNotWritten(t *testing.T) {
	dir, notes := replayOne(t, 1, "problem=matching", "policies=ranking", "instance.family={name='zipf', n=5}")
	if _, err := os.Stat(filepath.Join(dir, "instance")); err == nil || notes != "" {
		t.Errorf("%v, with the notes %q", err, notes)
	}
}
