package experiments

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"github.com/parquet-go/parquet-go"

	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/metrics"
)

// frozenProblems are those of the first release.
var frozenProblems = []string{"matching", "adwords", "assignment", "rewards", "failure-aware", "allocation", "routing"}

// laterProblems came after it, and their folders have all its columns and more.
var laterProblems = []string{"weighted-matching", "dispatch"}

// The folders in testdata/format1 are never made again: every later version must open them, and meet the same arrivals.
func TestFormat1OpensAndReplays(t *testing.T) {
	for _, problem := range slices.Concat(frozenProblems, laterProblems) {
		dir := filepath.Join("testdata", "format1", problem)
		stored := readTable[eventRow](t, dir, "events")
		again := replayed(t, dir, ReplayOptions{})
		arrivals := func(events []eventRow) (list []string) {
			for _, e := range events {
				if e.Kind == "arrive" {
					list = append(list, fmt.Sprintf("%d %d %s %.9g %s", e.Point, e.Replication, e.Policy, e.Time, e.Type))
				}
			}
			return list
		}
		if want := arrivals(stored); len(want) == 0 || !reflect.DeepEqual(arrivals(readTable[eventRow](t, again, "events")), want) {
			t.Errorf("%s: the arrivals differ from the %d stored", problem, len(want))
		}
		old, err := Summarize(dir)
		if err != nil {
			t.Fatal(err)
		}
		replay, err := Summarize(again)
		if err != nil || len(replay.Rows) != len(old.Rows) {
			t.Fatal(problem, err)
		}
		for i, was := range old.Rows {
			is := replay.Rows[i]
			// A later version may tighten a bound, but never past what a policy earned.
			tighter := was.BenchmarkKind == metrics.Bound && is.Benchmark > was.Benchmark == old.Minimize && *is.Regret >= 0
			if is.Policy != was.Policy || is.Replications != was.Replications || !testkit.Close(is.Value, was.Value) ||
				!testkit.Close(is.Benchmark, was.Benchmark) && !tighter || (was.Feasible != nil) != slices.Contains(laterProblems, problem) {
				t.Errorf("%s: the replay gives\n%+v\nwhere the folder has\n%+v", problem, is.Summary, was.Summary)
			}
		}
	}
}

// The first release did not store allocation's online_bound.
func TestFormat1HasANullOnlineBound(t *testing.T) {
	result, err := Summarize(filepath.Join("testdata", "format1", "allocation"))
	if err != nil {
		t.Fatal(err)
	}
	figures := result.Rows[0].Figures
	if len(figures) != 3 || figures[2].Name != "online_bound" || !math.IsNaN(figures[2].Value.(float64)) || math.IsNaN(figures[0].Value.(float64)) {
		t.Errorf("the folder has the figures %v", figures)
	}
}

// The first release did not store routing's wait.
func TestFormat1HasANullWaitUntilItIsReplayed(t *testing.T) {
	wait := func(dir string) float64 {
		result, err := Summarize(dir)
		if err != nil {
			t.Fatal(err)
		}
		figures := result.Rows[0].Figures
		if len(figures) != 3 || figures[2].Name != "wait" {
			t.Fatalf("%s has the figures %v", dir, figures)
		}
		return figures[2].Value.(float64)
	}
	dir := filepath.Join("testdata", "format1", "routing")
	stored, again := wait(dir), wait(replayed(t, dir, ReplayOptions{}))
	if !math.IsNaN(stored) || math.IsNaN(again) || again <= 0 {
		t.Errorf("the folder has the wait %v, and its replay %v", stored, again)
	}
}

// storedSummary reads summary.parquet as its own version wrote it.
func storedSummary(t *testing.T, dir string) (rows []map[string]any) {
	t.Helper()
	file, err := os.Open(filepath.Join(dir, "summary.parquet"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	reader := parquet.NewReader(file)
	for range reader.NumRows() {
		row := map[string]any{}
		if err := reader.Read(&row); err != nil {
			t.Fatal(err)
		}
		rows = append(rows, row)
	}
	return rows
}

// A column that a folder lacks is null, unless the stored runs give it.
func TestFormat1GivesItsStoredSummaryAndAReport(t *testing.T) {
	notInTheRuns := []string{"feasible", "ratio_feasible", "exact", "exact_cases", "value_fraction", "benchmark_fraction", "ratio_fraction"}
	for _, name := range slices.Concat(frozenProblems, laterProblems, []string{"worst/result", "worst/sample"}) {
		dir := filepath.Join("testdata", "format1", name)
		result, err := Summarize(dir)
		stored := storedSummary(t, dir)
		if err != nil || len(result.Rows) != len(stored) {
			t.Fatal(name, err)
		}
		for i, row := range result.Rows {
			var now map[string]any
			text, err := json.Marshal(row)
			if err := errors.Join(err, json.Unmarshal(text, &now)); err != nil {
				t.Fatal(err)
			}
			for column, was := range stored[i] {
				if high, ok := was.(float64); ok && column == "ratio_high" && !result.Minimize {
					was = min(high, max(1, *row.Ratio)) // the first release let an interval pass what is possible
				}
				if is, kept := now[column]; !kept || !sameCell(was, is) {
					t.Errorf("%s, row %d: %s was %v, and is %v", name, i, column, was, is)
				}
			}
			for _, column := range notInTheRuns {
				if _, had := stored[i][column]; !had && now[column] != nil {
					t.Errorf("%s, row %d: %s is %v", name, i, column, now[column])
				}
			}
		}
		pageHas(t, dir, `id="finding"`)
	}
	pageHas(t, filepath.Join("testdata", "format1", "worst"), "ranking gets 0.7222", `id="graph-0-hindsight"`)
	pageHas(t, filepath.Join("testdata", "format1", "dispatch"), `id="paths-1-hindsight"`, "Served share by vehicles", "time (minutes)")
}

func sameCell(was, is any) bool {
	if number, ok := was.(float64); ok {
		again, ok := is.(float64)
		return ok && testkit.Close(number, again)
	}
	return fmt.Sprint(was) == fmt.Sprint(is)
}
