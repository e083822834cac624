//go:build integration

package notebooks

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func TestMain(m *testing.M) {
	if err := withSimulate(m); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

// withSimulate runs the tests with a freshly built simulate first on the PATH.
// The notebooks get that program and the repository's Python package, which need not be installed.
func withSimulate(m *testing.M) error {
	bin, err := os.MkdirTemp("", "notebooks")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(bin) }()
	if out, err := exec.Command("go", "build", "-o", bin, "../../cmd/simulate").CombinedOutput(); err != nil {
		return fmt.Errorf("building simulate: %w\n%s", err, out)
	}
	python, err := filepath.Abs("../../python")
	if err != nil {
		return err
	}
	err = errors.Join(
		os.Setenv("PATH", bin+string(os.PathListSeparator)+os.Getenv("PATH")),
		os.Setenv("PYTHONPATH", python),
		os.Setenv("HINDSIGHT_SIMULATE", filepath.Join(bin, "simulate")),
	)
	if err != nil {
		return err
	}
	m.Run()
	return nil
}

// run returns the standard output of a command that must succeed.
func run(t *testing.T, name string, args ...string) []byte {
	t.Helper()
	var stderr bytes.Buffer
	cmd := exec.CommandContext(t.Context(), name, args...)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s%s", cmd, err, out, &stderr)
	}
	return out
}

func decode[T any](t *testing.T, data []byte) (v T) {
	t.Helper()
	if err := json.Unmarshal(data, &v); err != nil {
		t.Fatal(err)
	}
	return v
}

type notebook struct {
	Cells []struct {
		Outputs []struct{ Data map[string]any }
	}
}

// newFigure finds the calls that make a figure. A study's plot makes one unless it is given axes.
var newFigure = regexp.MustCompile(`plt\.subplots\(|study\.plot\([^)]*\)`)

func countFigures(source []byte) (figures int) {
	for _, call := range newFigure.FindAll(source, -1) {
		if !bytes.Contains(call, []byte("ax=")) {
			figures++
		}
	}
	return figures
}

func TestNotebooksRunAndPlot(t *testing.T) {
	paths, err := filepath.Glob("*.ipynb")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no notebooks: %v", err)
	}
	for _, path := range paths {
		t.Run(path, func(t *testing.T) {
			source, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			for i, cell := range decode[notebook](t, source).Cells {
				if len(cell.Outputs) > 0 {
					t.Errorf("cell %d has stored outputs: clear them", i)
				}
			}
			picture, err := os.Stat("../../docs/pictures/" + strings.TrimSuffix(path, ".ipynb") + ".png")
			if err != nil || picture.Size() >= 60_000 {
				t.Errorf("the manual needs a picture of it, under 60 kB: run pictures.py (%v)", err)
			}
			dir := t.TempDir()
			run(t, "python3", "-m", "nbconvert", "--to", "notebook", "--execute", "--output-dir", dir,
				"--ExecutePreprocessor.timeout=120", path)
			executed, err := os.ReadFile(filepath.Join(dir, path))
			if err != nil {
				t.Fatal(err)
			}
			plots := 0
			for _, cell := range decode[notebook](t, executed).Cells {
				for _, output := range cell.Outputs {
					if output.Data["image/png"] != nil {
						plots++
					}
				}
			}
			if want := countFigures(source); plots == 0 || plots != want {
				t.Errorf("it makes %d figures, and shows %d", want, plots)
			}
		})
	}
}

func TestReadersAgree(t *testing.T) {
	// Between them, these have every table, every column of a trace, and swept
	// keys of every type. Each is what follows "simulate run".
	studies := map[string][]string{
		"matching": {"triangle --set instance.family.n=20", "adaptive-half"},
		"adwords": {"--problem adwords --policy greedy,ranking,dpa --arrivals permutation --set instance.count=10" +
			" --set instance.family.name=upper-triangular --set instance.family.n=10"},
		"assignment":    {"assignment-bounds"},
		"rewards":       {"rewards-ranking"},
		"failure-aware": {"failure-example"},
		"allocation": {"--problem allocation --policy fia,bid-price,first-come --set instance.family.name=packing" +
			" --set instance.family.n=200 --set instance.family.extra_cost=0.05 --arrivals iid"},
		"weighted-matching": {"which-weighted --set instance.family.n=30"},
		"dispatch":          {"fleet --set instance.family.n=50"},
		"routing":           {"wogi", "half-line-adversary"},
	}
	problems := decode[[]struct{ Name string }](t, run(t, "simulate", "list", "problems", "--json"))
	if len(problems) != len(studies) {
		t.Errorf("there are %d problems, and studies for %d", len(problems), len(studies))
	}
	script := []string{"check_tables.py"}
	root := t.TempDir()
	for _, problem := range problems {
		if len(studies[problem.Name]) == 0 {
			t.Errorf("no study for %s", problem.Name)
		}
		for i, study := range studies[problem.Name] {
			dir := filepath.Join(root, fmt.Sprint(problem.Name, "-", i))
			run(t, "simulate", append(strings.Fields("run "+study), "--replications", "3", "--trace", "all", "--out", dir)...)
			script = append(script, dir)
		}
	}
	report := string(run(t, "python3", script...))
	t.Log("\n" + report)
	for _, table := range []string{"summary", "runs", "events", "hindsight", "sequences"} {
		if !strings.Contains(report, " "+table+" ") {
			t.Errorf("no folder had a table of %s", table)
		}
	}
}
