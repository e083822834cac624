package experiments_test

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/experiments"
	"github.com/hindsight/hindsight/internal/output/inspection"
	"github.com/hindsight/hindsight/internal/testkit"
)

func TestCheckTellsHowALogWasRead(t *testing.T) {
	const (
		edges = "type,node\n1,x\n2,y\n"
		log   = "type,time,who\n2.0,2024-03-01 10:00,a\n1,2024-03-01 09:00,b\n1,2024-03-01 09:30,c\n"
	)
	for _, c := range []struct{ name, log, key, value, want string }{
		{"whole", log, "seed", "1",
			"3=3+0, 3 arrive by 3600, [0 (2024-03-01 09:00:00) 3600 (2024-03-01 10:00:00)], first [2 3600 (2024-03-01 10:00:00)], ignored [who]"},
		{"window", log, "arrivals.from", "2024-03-01 09:15",
			"3=2+1, 2 arrive by 2700, [900 (2024-03-01 09:30:00) 2700 (2024-03-01 10:00:00)], first [2 2700 (2024-03-01 10:00:00)], ignored [who]"},
		{"limit, which keeps the first in time", log, "arrivals.limit", "2",
			"3=2+1, 2 arrive by 1800, [0 (2024-03-01 09:00:00) 1800 (2024-03-01 09:30:00)], first [1 0 (2024-03-01 09:00:00)], ignored [who]"},
		{"joined columns", "Date,Time,type\n2024-03-01,23:00,1\n2024-03-02,01:00,2\n", "seed", "1",
			"2=2+0, 2 arrive by 7200, [0 (2024-03-01 23:00:00) 7200 (2024-03-02 01:00:00)], first [1 0 (2024-03-01 23:00:00)], ignored []"},
		{"an epoch", "type,time\n1,86400000\n2,86400250\n", "arrivals.time_unit", "ms",
			"2=2+0, 2 arrive by 0.25, [0 (1970-01-02 00:00:00) 0.25 (1970-01-02 00:00:00.25)], first [1 0 (1970-01-02 00:00:00)], ignored []"},
		{"bad rows", "type,time\n1,5\n2,soon\n2,7.5\n", "arrivals.skip_bad_rows", "true",
			"3=2+1, 2 arrive by 7.5, [5 7.5], first [1 5], ignored []"},
		{"a sweep that reads it alike", "type\n1\n2\n", "sweep.arrivals.horizon", "[4, 8]",
			"2=2+0, 2 arrive by 4, [], first [1], ignored []"},
	} {
		s := new(experiments.Scenario)
		s.Set("problem", "matching")
		s.Set("instance.edges", testkit.File(t, "edges.csv", edges))
		s.Set("arrivals.file", testkit.File(t, "log.csv", c.log))
		s.Set(c.key, c.value)
		checked, err := experiments.Check(t.Context(), s, experiments.Options{})
		if err != nil {
			t.Fatalf("%s: %v", c.name, err)
		}
		text, _ := checked.MarshalJSON() // without it, Unmarshal fails
		var found inspection.Findings
		err = json.Unmarshal(text, &found)
		if err != nil || len(found.Inputs) != 2 {
			t.Fatalf("%s: %+v, %v", c.name, found, err)
		}
		in, pt := found.Inputs[1], found.Points[0]
		got := fmt.Sprintf("%d=%d+%d, %v arrive by %v, %v, first %v, ignored %v",
			in.RowsRead, in.RowsKept, in.RowsSkipped, pt.Arrivals, pt.Horizon, in.Span, in.FirstRows[0], in.Ignored)
		if got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", c.name, got, c.want)
		}
	}
}

func TestCheckShowsOnlyTheTimestampIfTheClockHasNoStart(t *testing.T) {
	s := new(experiments.Scenario)
	s.Set("problem", "routing")
	s.Set("instance.requests", testkit.File(t, "calls.csv", "Stamp,time,x,y\n2024-03-01,08:00:00,1,2\n2024-03-02,09:00:00,3,4\n"))
	s.Set("instance.columns.release", "time")
	checked, err := experiments.Check(t.Context(), s, experiments.Options{})
	if err == nil || !strings.Contains(err.Error(), `"Stamp" may have the day`) {
		t.Fatalf("got the error %v, want a question about Stamp", err)
	}
	text, _ := checked.MarshalJSON() // without it, Unmarshal fails
	var found inspection.Findings
	err = json.Unmarshal(text, &found)
	if err != nil || len(found.Inputs) != 1 {
		t.Fatalf("%+v, %v", found, err)
	}
	if got, want := fmt.Sprint(found.Inputs[0].FirstRows), "[[1 2 08:00:00]]"; got != want {
		t.Errorf("the first rows are %s, want %s", got, want)
	}
}

func TestABuiltInTableIsResumedAndReplayedAndLeavesNothingBehind(t *testing.T) {
	out, home := filepath.Join(t.TempDir(), "out"), t.TempDir()
	for _, variable := range []string{"XDG_CACHE_HOME", "HOME", "LocalAppData", "TMPDIR", "TMP"} {
		t.Setenv(variable, home)
	}
	s, err := experiments.Load("wogi")
	if err != nil {
		t.Fatal(err)
	}
	for _, replications := range []string{"2", "3"} {
		s.Set("replications", replications)
		if _, err := experiments.Run(t.Context(), s, experiments.Options{Out: out, Resume: true}); err != nil {
			t.Fatal(err)
		}
	}
	if _, err := os.Stat(filepath.Join(out, "inputs", "wogi.csv")); err != nil {
		t.Error(err)
	}
	if _, err := experiments.Replay(t.Context(), out, experiments.ReplayOptions{}); err != nil {
		t.Error(err)
	}
	if left, err := os.ReadDir(home); len(left) > 0 || err != nil {
		t.Errorf("left behind: %v, %v", left, err)
	}
}
