package report

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/output/chart"
)

// Package experiments imports this one, so only an external test can call it. engine_test.go sets these.
var (
	RunScenario func(ctx context.Context, file, out string, trace int) error
	Summarize   func(dir string) (Summary, error)
)

var problems = []string{"matching", "adwords", "assignment", "rewards", "failure-aware", "allocation", "routing"}

func frozen(problem string) string {
	return filepath.Join("..", "..", "..", "experiments", "testdata", "format1", problem)
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// run stores a study, given as the text of its scenario and of its file in.csv.
func run(t *testing.T, scenario, input string, trace int) string {
	t.Helper()
	dir := t.TempDir()
	check(t, os.WriteFile(filepath.Join(dir, "s.toml"), []byte(scenario), 0o666))
	check(t, os.WriteFile(filepath.Join(dir, "in.csv"), []byte(input), 0o666))
	check(t, RunScenario(t.Context(), filepath.Join(dir, "s.toml"), filepath.Join(dir, "out"), trace))
	return filepath.Join(dir, "out")
}

func open(t *testing.T, dir string) *Report {
	t.Helper()
	s, err := Summarize(dir)
	check(t, err)
	r, err := New(t.Context(), dir, s)
	check(t, err)
	return r
}

func html(t *testing.T, r *Report) string {
	t.Helper()
	var b strings.Builder
	check(t, r.WriteHTML(&b))
	return b.String()
}

func contains(t *testing.T, page string, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if !strings.Contains(page, text) {
			t.Errorf("the page lacks %q", text)
		}
	}
}

func named(t *testing.T, r *Report, name string) *plot {
	t.Helper()
	for _, c := range r.plots() {
		if c.Name == name {
			return c
		}
	}
	t.Fatalf("there is no plot %s", name)
	return nil
}

func marksOf(c *plot, shape chart.Shape) []chart.Mark {
	return slices.DeleteFunc(slices.Clone(c.Marks), func(m chart.Mark) bool { return m.Shape != shape })
}

// symbols lists the places of those of a style.
func symbols(c *plot, style chart.Style) (at []chart.Point) {
	for _, m := range marksOf(c, chart.Symbols) {
		if m.Style == style {
			at = append(at, m.At...)
		}
	}
	return at
}

func legend(c *plot) string {
	var texts []string
	for _, k := range c.Keys {
		texts = append(texts, k.Text)
	}
	return strings.Join(texts, " | ")
}

func lastOf(m chart.Mark) chart.Point { return m.At[len(m.At)-1] }

// Greedy gives ann the desk, which is all that bo can use.
const (
	twoRequests = `problem = "matching"
policies = ["greedy"]
instance.edges = "in.csv"`
	twoRequestsEdges = "type,node\nann,desk\nann,sofa\nbo,desk\n"

	oneTrip = `problem = "routing"
policies = ["replan"]
instance.requests = "in.csv"`
)
