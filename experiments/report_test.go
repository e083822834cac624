package experiments

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit"
)

func storedStudy(t *testing.T, scenario string) string {
	t.Helper()
	s, err := Load(testkit.File(t, "study.toml", scenario))
	if err != nil {
		t.Fatal(err)
	}
	dir := filepath.Join(t.TempDir(), "out")
	if _, err := Run(t.Context(), s, Options{Out: dir, Trace: 1}); err != nil {
		t.Fatal(err)
	}
	return dir
}

// reportFile makes a report with its plots, and gives one of its files.
func reportFile(t *testing.T, dir string, o ReportOptions, name string) string {
	t.Helper()
	out := t.TempDir()
	o.Out, o.Plots = filepath.Join(out, "report.html"), []string{"svg"}
	if err := Report(t.Context(), dir, o); err != nil {
		t.Fatal(err)
	}
	text, err := os.ReadFile(filepath.Join(out, name))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func pageHas(t *testing.T, dir string, texts ...string) {
	t.Helper()
	page := reportFile(t, dir, ReportOptions{}, "report.html")
	for _, text := range texts {
		if !strings.Contains(page, text) {
			t.Errorf("the page lacks %q", text)
		}
	}
}

// A graph of another replication or point would lack some of the edges that hindsight used.
func TestTheReportDrawsTheGraphThatWasPlayed(t *testing.T) {
	dir := replayed(t, storedStudy(t, `problem = "matching"
policies = ["greedy"]
replications = 5
instance.family = { name = "erdos-renyi", redraw = true }
sweep = { "instance.family.n" = [20, 30] }`), ReplayOptions{Replication: new(3)})
	pictures, done := storedPictures(dir, "matching")
	defer done()
	for replication, wantAll := range map[int]bool{3: true, 0: false} {
		edges := map[string]bool{}
		for point := range 2 {
			picture, types, err := pictures(point, replication, "greedy")
			if err != nil {
				t.Fatal(err)
			}
			for typ, name := range types {
				nodes, _ := picture.Edges(typ)
				for _, v := range nodes {
					edges[fmt.Sprint(point, " ", name, " ", picture.Nodes[v])] = true
				}
			}
		}
		all := true
		for _, e := range readTable[eventRow](t, dir, "hindsight") {
			all = all && (e.Kind != "assign" || edges[fmt.Sprint(e.Point, " ", e.Type, " ", e.Target)])
		}
		if all != wantAll {
			t.Errorf("the graph of replication %d has all edges of the run: %v", replication, all)
		}
	}
	pageHas(t, dir, "in replication 3", `id="graph-1-hindsight"`)
}

func TestTheReportDrawsEachPolicysOwnGame(t *testing.T) {
	dir := storedStudy(t, `problem = "matching"
policies = ["greedy", "random"]
replications = 2
arrivals = { adversary = "retire-least-loaded", rounds = 2 }`)
	for _, folder := range []string{dir, replayed(t, dir, ReplayOptions{ArrivalsOf: "greedy"})} {
		pageHas(t, folder, "greedy loses 2.", "It is lost. Hindsight gives it to node")
	}
	pageHas(t, dir, "on the requests that random met")
}

func TestTheReportDoesWithoutAChangedInput(t *testing.T) {
	dir := storedStudy(t, fmt.Sprintf("problem = 'matching'\npolicies = ['greedy']\ninstance.edges = '%s'", testkit.File(t, "e.csv", "type,node\na,x\n")))
	if err := os.WriteFile(filepath.Join(dir, "inputs", "e.csv"), []byte("type,node\na,y\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	pageHas(t, dir, "greedy gets 1.0000", "The instance is not drawn", "is not the file that the study read")
}

func TestTheReportDrawsAWorstCase(t *testing.T) {
	s, dir := new(Scenario), filepath.Join(t.TempDir(), "worst")
	s.Set("problem", "matching")
	s.Set("policies", `["ranking"]`)
	if _, err := Worst(t.Context(), s, WorstOptions{Size: 2, Effort: 0.05, Out: dir}); err != nil {
		t.Fatal(err)
	}
	pageHas(t, dir, "On the worst instance that the search found, ranking gets 0.7500", "ranking loses 1.", "type,node\n", "the worst of 20 runs")
}

func TestTitlesAreSetOrDropped(t *testing.T) {
	dir := filepath.Join("testdata", "format1", "matching")
	const name = "report-plots/ratios-0.svg"
	for title, o := range map[string]ReportOptions{"Ratios": {}, "Mine": {Titles: map[string]string{"ratios-0": "Mine"}}, "": {NoTitles: true}} {
		svg := reportFile(t, dir, o, name)
		for _, text := range []string{"Ratios", "Mine"} {
			if strings.Contains(svg, ">"+text+"<") != (text == title) {
				t.Errorf("with %+v, the title %s is there: %v", o, text, text != title)
			}
		}
	}
	err := Report(t.Context(), dir, ReportOptions{Out: filepath.Join(t.TempDir(), "r.html"), Titles: map[string]string{"ratios-9": "x"}})
	if !strings.Contains(fmt.Sprint(err), `no plot "ratios-9"; it has finding, `) {
		t.Error(err)
	}
}
