package experiments

import (
	"fmt"
	"math"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/metrics"
)

// frozenProblems are those of the first release.
var frozenProblems = []string{"matching", "adwords", "assignment", "rewards", "failure-aware", "allocation", "routing"}

// The folders in testdata/format1 are never made again: every later version must open them, and meet the same arrivals.
func TestFormat1OpensAndReplays(t *testing.T) {
	for _, problem := range frozenProblems {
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
				!testkit.Close(is.Benchmark, was.Benchmark) && !tighter || was.Feasible != nil {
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
