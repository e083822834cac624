package experiments

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"

	"github.com/hindsight/hindsight/internal/catalogue"
	"github.com/hindsight/hindsight/internal/testkit"
)

// fataler is a *testing.T or a *rapid.T.
type fataler interface {
	Helper()
	Fatal(...any)
}

// scenario is built from lines of the form key=value.
func scenario(settings ...string) *Scenario {
	s := new(Scenario)
	for _, setting := range settings {
		key, value, _ := strings.Cut(setting, "=")
		s.Set(key, value)
	}
	return s
}

func run(t fataler, o Options, settings ...string) *Result {
	t.Helper()
	r, err := Run(context.Background(), scenario(settings...), o)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// refused checks that a scenario is bad input, with a message that holds want, and that nothing is written.
func refused(t *testing.T, want string, settings ...string) {
	t.Helper()
	out := filepath.Join(t.TempDir(), "out")
	_, err := Run(context.Background(), scenario(settings...), Options{Out: out})
	if _, isInput := err.(*InputError); !isInput || !strings.Contains(err.Error(), want) { //nolint:errorlint // it must be outermost
		t.Errorf("%q: got %v, want an input error with %q", settings, err, want)
	}
	if _, err := os.Stat(out); err == nil {
		t.Errorf("%q: something was written", settings)
	}
}

// write replaces a file in dir, and gives its path.
func write(t fataler, dir, name string, lines ...any) string {
	t.Helper()
	var b strings.Builder
	for _, line := range lines {
		fmt.Fprintln(&b, line)
	}
	path := filepath.Join(dir, name)
	if err := os.WriteFile(path, []byte(b.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

type runRow struct {
	Point       int64    `parquet:"point"`
	Replication int64    `parquet:"replication"`
	Policy      string   `parquet:"policy"`
	Arrivals    int64    `parquet:"arrivals"`
	Value       float64  `parquet:"value"`
	Benchmark   float64  `parquet:"benchmark"`
	Guarantee   *float64 `parquet:"guarantee"`
}

type eventRow struct {
	Point       int64    `parquet:"point"`
	Replication int64    `parquet:"replication"`
	Policy      string   `parquet:"policy"`
	Seq         int64    `parquet:"seq"`
	Time        float64  `parquet:"time"`
	Kind        string   `parquet:"kind"`
	Request     *int64   `parquet:"request"`
	Type        string   `parquet:"type,optional"`
	Target      string   `parquet:"target,optional"`
	Value       float64  `parquet:"value"`
	Server      *int64   `parquet:"server"`
	X           *float64 `parquet:"x"`
	Y           *float64 `parquet:"y"`
	Price       *float64 `parquet:"price"`
}

func readTable[T any](t fataler, dir, table string) []T {
	t.Helper()
	paths, _ := filepath.Glob(filepath.Join(dir, table, "*.parquet"))
	if len(paths) == 0 {
		t.Fatal("no parts of ", table)
	}
	var rows []T
	for _, path := range paths {
		part, err := parquet.ReadFile[T](path)
		if err != nil {
			t.Fatal(err)
		}
		rows = append(rows, part...)
	}
	return rows
}

type runKey struct {
	point, replication int64
	policy             string
}

// traced runs a scenario with every event stored, and gives its runs, each with its events.
func traced(t *testing.T, settings ...string) ([]runRow, [][]eventRow) {
	t.Helper()
	dir := t.TempDir()
	run(t, Options{Out: dir, Trace: TraceAll}, settings...)
	byRun := map[runKey][]eventRow{}
	for _, e := range readTable[eventRow](t, dir, "events") {
		key := runKey{e.Point, e.Replication, e.Policy}
		if int(e.Seq) != len(byRun[key]) || e.Seq > 0 && e.Time < byRun[key][e.Seq-1].Time {
			t.Fatalf("%v: event %d is out of order", key, e.Seq)
		}
		byRun[key] = append(byRun[key], e)
	}
	runs := readTable[runRow](t, dir, "runs")
	events := make([][]eventRow, len(runs))
	for i, r := range runs {
		events[i] = byRun[runKey{r.Point, r.Replication, r.Policy}]
		sum := 0.0
		for _, e := range events[i] {
			sum += e.Value
		}
		if !testkit.Close(sum, r.Value) {
			t.Fatalf("%+v: its events sum to %v", r, sum)
		}
	}
	return runs, events
}

// problems lists those that the catalogue has before any test adds its own.
var problems = func() (list []*catalogue.Problem) {
	for _, entry := range catalogue.All() {
		list = append(list, entry.Problem)
	}
	return list
}()
