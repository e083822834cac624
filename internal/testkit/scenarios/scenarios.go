// Package scenarios plays whole scenarios for the tests that lie beside a problem or a policy.
package scenarios

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/experiments"
	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/internal/testkit/trials"
)

// Run plays a scenario of settings, each key=value, with no result folder.
func Run(t *testing.T, settings ...string) *experiments.Result {
	t.Helper()
	scenario := new(experiments.Scenario)
	for _, setting := range settings {
		key, value, _ := strings.Cut(setting, "=")
		scenario.Set(key, value)
	}
	result, err := experiments.Run(t.Context(), scenario, experiments.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// Traced gives each policy's run in so many replications. A run's events must be in order of time, and sum to its value.
func Traced(t *testing.T, replications int, settings ...string) (all []trials.Run) {
	t.Helper()
	study := trials.Open(t, settings...)
	for replication := range replications {
		runs, err := study.Trace(replication)
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, runs...)
	}
	for _, run := range all {
		sum := 0.0
		for i, e := range run.Events {
			if i > 0 && e.Time < run.Events[i-1].Time {
				t.Fatalf("%+v: event %d is out of order", run.Run, i)
			}
			sum += e.Value
		}
		if !testkit.Close(sum, run.Value) {
			t.Fatalf("%+v: its events sum to %v", run.Run, sum)
		}
	}
	return all
}

// Stopped checks that the first run of a policy ends with an error that holds want.
func Stopped(t *testing.T, want string, policy any, settings ...string) {
	t.Helper()
	study, err := trials.Load(policy, append([]string{"policies=own"}, settings...)...)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := study.Trace(0); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want an error with %q", err, want)
	}
}

// Lines writes a file with a line for each value, and gives its path.
func Lines(t *testing.T, name string, lines ...any) string {
	t.Helper()
	var text strings.Builder
	for _, line := range lines {
		fmt.Fprintln(&text, line)
	}
	return testkit.File(t, name, text.String())
}

// JSON spells a value out, pointers and all.
func JSON(t *testing.T, v any) string {
	t.Helper()
	text, err := json.Marshal(v)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}
