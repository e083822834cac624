package cli

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
	"github.com/spf13/pflag"

	"github.com/hindsight/hindsight/experiments"
	"github.com/hindsight/hindsight/internal/testkit"
)

var update = flag.Bool("update", false, "add what is new to testdata/interface.list, and rewrite the manual's sample output")

// Users' scripts may hold any of these lines, so none may ever go, and -update only adds.
func TestInterfaceOnlyGrows(t *testing.T) {
	var now []string
	for _, cmd := range rootCommand(nil, nil).Commands() {
		now = append(now, "command "+cmd.Name())
		cmd.Flags().VisitAll(func(f *pflag.Flag) {
			now = append(now, fmt.Sprintf("flag %s --%s %s, default %q", cmd.Name(), f.Name, f.Value.Type(), f.DefValue))
		})
	}
	var items []experiments.Item
	if err := json.Unmarshal([]byte(succeeds(t, "list", "--json")), &items); err != nil {
		t.Fatal(err)
	}
	for _, item := range items {
		name := strings.Join(strings.Fields(item.Kind+" "+item.Problem+" "+item.Name), " ")
		now = append(now, name)
		for _, p := range item.Parameters {
			now = append(now, fmt.Sprintf("%s %s, default %v", name, p.Name, p.Default))
		}
		if item.Kind == "problem" {
			now = slices.Concat(now, keysOf(t, item.Name), columnsOf(t, item.Name, items))
		}
	}

	slices.Sort(now)
	if err := testkit.CheckGrowing("../testdata/interface.list", slices.Compact(now), *update); err != nil {
		t.Error(err)
	}
}

// keysOf takes a problem's keys from the refusal of one that is like none of them.
func keysOf(t *testing.T, problem string) (keys []string) {
	for _, section := range []string{"", "instance.", "arrivals."} {
		scenario := new(experiments.Scenario)
		scenario.Set("problem", problem)
		scenario.Set("policies", "[]")
		scenario.Set(section+"zzzzzzzzzzzz", "1")
		_, err := experiments.Run(t.Context(), scenario, experiments.Options{Policies: []experiments.Policy{{Name: "none"}}})
		_, list, found := strings.Cut(fmt.Sprint(err), ", out of ")
		if !found {
			t.Fatalf("%s, %s: %v", problem, section, err)
		}
		for key := range strings.SplitSeq(list, ", ") {
			if section == "instance." {
				keys = append(keys, "key "+section+key+" of "+problem)
			} else {
				keys = append(keys, "key "+section+key)
			}
		}
	}
	return keys
}

// columnsOf replays a problem's stored folder. Without one, it runs the first policy on the first family.
func columnsOf(t *testing.T, problem string, items []experiments.Item) (columns []string) {
	dir, stored := t.TempDir(), filepath.Join(testkit.Root(), "experiments", "testdata", "format1", problem)
	first := func(kind string) string {
		return items[slices.IndexFunc(items, func(item experiments.Item) bool { return item.Kind == kind && item.Problem == problem })].Name
	}
	if _, err := os.Stat(stored); err == nil {
		succeeds(t, "replay", stored, "--out", dir)
	} else {
		succeeds(t, "run", "--problem", problem, "--policy", first("policy"), "--set", "instance.family="+first("family"), "--replications", "1", "--out", dir)
	}
	for table, pattern := range map[string]string{"summary": "summary.parquet", "runs": "runs/part-*", "events": "events/part-*"} {
		paths, _ := filepath.Glob(filepath.Join(dir, pattern))
		data, _ := os.ReadFile(append(paths, "")[0])
		file, err := parquet.OpenFile(strings.NewReader(string(data)), int64(len(data)))
		if err != nil {
			t.Fatalf("%s, %s: %v", problem, table, err)
		}
		for _, field := range file.Schema().Fields() {
			columns = append(columns, fmt.Sprintf("column %s %s.%s %s", problem, table, field.Name(), field.Type().Kind()))
		}
	}
	return columns
}
