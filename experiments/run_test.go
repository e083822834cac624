package experiments

import (
	"context"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/output/store"
)

var sample = []string{
	"problem=matching", "policies=ranking,random,greedy", "replications=300",
	`instance.family={name="zipf", n=40, redraw=true}`, `sweep.arrivals.process=["poisson", "permutation"]`,
}

func asJSON(t *testing.T, v any) string {
	t.Helper()
	text, err := json.Marshal(v)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestFiguresDependOnTheScenarioAlone(t *testing.T) {
	one, many := t.TempDir(), t.TempDir()
	want := asJSON(t, run(t, Options{Workers: 1, Out: one, Trace: 50}, sample...))
	for _, o := range []Options{{Workers: 5, Out: many, Trace: 50}, {Workers: 2}, {Workers: 3, Out: t.TempDir(), Trace: TraceAll}} {
		if got := asJSON(t, run(t, o, sample...)); got != want {
			t.Errorf("with %+v:\n%s\nwant\n%s", o, got, want)
		}
	}
	if !reflect.DeepEqual(readTable[eventRow](t, one, "events"), readTable[eventRow](t, many, "events")) {
		t.Error("the events depend on the workers")
	}
	if again, err := Summarize(many); err != nil || asJSON(t, again) != want {
		t.Errorf("the stored runs give another summary: %v", err)
	}
	alone, together := run(t, Options{}, append(sample, "policies=random")...).Rows[1], run(t, Options{}, sample...).Rows[4]
	alone.TiedWithBest = together.TiedWithBest
	if asJSON(t, alone) != asJSON(t, together) {
		t.Errorf("a policy's figures depend on the others:\n%s\n%s", asJSON(t, alone), asJSON(t, together))
	}
	if asJSON(t, run(t, Options{}, append(sample, "seed=2")...)) == want {
		t.Error("the seed changes nothing")
	}
}

// On this graph Ranking gets 1 or 2 with equal chance, and the optimum is 2.
func TestIntervalsCoverRankingsKnownRatio(t *testing.T) {
	const studies = 1500
	seeds := make([]int, studies)
	for i := range seeds {
		seeds[i] = i
	}
	covered := 0.0
	for _, row := range run(t, Options{}, "problem=matching", "policies=ranking", "replications=200",
		`instance.family={name="upper-triangular", n=2}`, "sweep.seed="+asJSON(t, seeds)).Rows {
		if *row.RatioLow <= 0.75 && 0.75 <= *row.RatioHigh {
			covered++
		}
	}
	if math.Abs(covered/studies-0.95) > 4*math.Sqrt(0.95*0.05/studies) {
		t.Errorf("%v of %d intervals cover", covered, studies)
	}
}

func TestFolderStandsAlone(t *testing.T) {
	dir, out := t.TempDir(), t.TempDir()
	write(t, dir, "edges.csv", "type,node", "a,x", "b,x", "b,y")
	write(t, dir, "log.csv", "time,type", "2024-01-01T10:00:30Z,a", "2024-01-01T10:00:00Z,b", "2024-01-01T10:00:30Z,stranger")
	s, err := Load(write(t, dir, "s.toml", `problem = "matching"`, `policies = ["greedy"]`,
		`instance.edges = "edges.csv"`, `[sweep]`, `arrivals.file = ["log.csv"]`))
	if err != nil {
		t.Fatal(err)
	}
	var notes []string
	r, err := Run(context.Background(), s, Options{Out: out, Trace: 1, Note: func(n string) { notes = append(notes, n) }})
	if err != nil || r.Rows[0].Replications != 1 || *r.Rows[0].Ratio != 0.5 || len(notes) != 2 {
		t.Fatalf("%s, %v, notes %q", asJSON(t, r), err, notes)
	}
	var got []string
	for _, e := range readTable[eventRow](t, out, "events") {
		got = append(got, asJSON(t, []any{e.Time, e.Kind, e.Request, e.Type, e.Target, e.Value}))
	}
	if want := []string{
		`[0,"arrive",0,"b","",0]`, `[0,"assign",0,"b","x",1]`, `[30,"arrive",1,"a","",0]`, `[30,"reject",1,"a","",0]`,
		`[30,"arrive",2,"stranger","",0]`, `[30,"reject",2,"stranger","",0]`,
	}; !slices.Equal(got, want) {
		t.Errorf("events %q", got)
	}
	study, err := store.ReadStudy(out)
	if err != nil {
		t.Fatal(err)
	}
	for _, in := range study.Inputs {
		copied, _ := os.ReadFile(filepath.Join(out, in.Stored))
		if original, _ := os.ReadFile(in.Original); string(copied) != string(original) || !strings.Contains(string(study.Scenario), in.Stored) {
			t.Errorf("%+v is not stored, or not in %s", in, study.Scenario)
		}
	}
	if _, err := Run(context.Background(), s, Options{Out: out}); len(study.Inputs) != 2 || err == nil {
		t.Errorf("%d inputs; a second run into the folder gave %v", len(study.Inputs), err)
	}
}

func TestMistakesInAScenario(t *testing.T) {
	base := []string{"problem=matching", "policies=greedy", "instance.family=complete"}
	for setting, want := range map[string]string{
		"problem=matchnig":                      `did you mean "matching"`,
		"policies=gredy":                        `did you mean "greedy"`,
		"policies=greedy,greedy":                "listed twice",
		"policies=greedy:x=1":                   `unknown key "x"`,
		"replications=0":                        "replications: must be a whole number",
		"seed=-1":                               "seed: must be a whole number",
		"instance.family.nn=3":                  `did you mean "n"`,
		"instance.family.n=1e7":                 "past the limit",
		"instance.capacity=1.5":                 "instance.capacity: must be a whole number",
		"arrivals.process=replay":               "replay needs a log",
		"arrivals.process=heterogeneous":        "needs [arrivals.groups.NAME]",
		"arrivals.file=nowhere.txt":             "nowhere.txt: no such file",
		"sweep.instance.family.n=[2, 0]":        "at point 1, where instance.family.n = 0",
		"sweep.problem=matching":                "cannot be swept",
		"arrivals.groups.a.distribution=normal": `unknown name "normal"`,
	} {
		refused(t, want, append(base, setting)...)
	}
	s, err := Load(write(t, t.TempDir(), "s.toml", `problem = "matching"`, `policies = ["greedy"]`, ``, `[instance]`, `egdes = "x"`))
	if err == nil {
		_, err = Run(context.Background(), s, Options{})
	}
	if err == nil || !strings.Contains(err.Error(), `s.toml:5: instance.egdes: unknown key "egdes": did you mean "edges"?`) {
		t.Error(err)
	}
}

func TestProfilesAndGroupsFromAScenario(t *testing.T) {
	dir := t.TempDir()
	base := []string{"problem=matching", "policies=greedy", "replications=2000", "instance.edges=" + write(t, dir, "e.csv", "type,node,group", "a,x,early", "b,x,late")}
	for name, c := range map[string]struct {
		settings   []string
		count, sum float64 // of b's arrivals and their times, a run
	}{
		"rates":   {[]string{"arrivals.horizon=4", "arrivals.profile=" + write(t, dir, "r.csv", "time,type,rate", "0,a,1", "2,b,3", "1,b,1", "3,b,0")}, 4, 1.5 + 7.5},
		"periods": {[]string{"arrivals.profile=" + write(t, dir, "p.csv", "period,type,probability", "0,a,0.5", "0,b,0.5", "3,b,25%")}, 0.75, 0.75},
		"groups":  {[]string{`arrivals.groups={early={distribution="uniform", to=0.1}, late={distribution="beta", alpha=4, beta=1}}`}, 1, 0.8},
	} {
		runs, events := traced(t, append(base, c.settings...)...)
		var count, sum float64
		for _, e := range slices.Concat(events...) {
			if e.Kind == "arrive" && e.Type == "b" {
				count, sum = count+1, sum+e.Time
			}
		}
		// Both have a variance of at most that of a compound Poisson with times below 3.
		if n := float64(len(runs)); math.Abs(count/n-c.count) > 4*math.Sqrt(c.count/n) || math.Abs(sum/n-c.sum) > 4*math.Sqrt(3*c.sum/n) {
			t.Errorf("%s: %v arrivals whose times sum to %v", name, count/n, sum/n)
		}
	}
}

func TestAFalseClaimFails(t *testing.T) {
	r := run(t, Options{}, "problem=matching", "policies=ranking,greedy", "replications=10000", `instance.family={name="upper-triangular", n=2}`)
	for claim, want := range map[string]bool{
		`equals=0.75`: true, `equals=0.78`: false, `equals=0.78, allowance=0.03`: true, `at_least=0.78`: false, `at_most=0.72`: false,
		`at_least="guarantee"`: true, `measure="worst_ratio", at_least=0.6`: false, `minus_policy="greedy", at_most=0`: false,
	} {
		node := config.ParseValue(`{text="t", source="s", policy="ranking", `+claim+`}`, config.Origin{})
		if v, err := judge(config.Read(node, ""), r); err != nil || v.Pass != want {
			t.Errorf("%s: %+v, %v", claim, v, err)
		}
	}
}
