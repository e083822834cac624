package experiments

import (
	"fmt"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

// The folders in testdata/format1 are never made again: every later version must open them, and meet the same arrivals.
func TestFormat1OpensAndReplays(t *testing.T) {
	for _, p := range problems {
		dir := filepath.Join("testdata", "format1", p.Name)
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
			t.Errorf("%s: the arrivals differ from the %d stored", p.Name, len(want))
		}
		table := func(dir string) string {
			result, err := Summarize(dir)
			if err != nil {
				t.Fatal(err)
			}
			var text strings.Builder
			for _, row := range result.Rows {
				fmt.Fprintf(&text, "%s %d %.9g %.9g\n", row.Policy, row.Replications, row.Value, row.Benchmark)
			}
			return text.String()
		}
		if got, want := table(again), table(dir); got != want {
			t.Errorf("%s: the replay gives\n%swhere the folder has\n%s", p.Name, got, want)
		}
	}
}
