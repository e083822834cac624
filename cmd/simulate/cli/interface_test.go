package cli

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
	"github.com/spf13/pflag"

	"github.com/hindsight/hindsight/experiments"
	"github.com/hindsight/hindsight/internal/output/inspection"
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
	now = slices.Concat(now, nestedKeys(t), sequenceColumns(t),
		jsonKeys("json list", reflect.TypeFor[experiments.Item]()),
		jsonKeys("json reproduce", reflect.TypeFor[experiments.Verdict]()),
		jsonKeys("json check", reflect.TypeFor[inspection.Findings]()))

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
	for _, table := range []string{"summary", "runs", "events", "hindsight"} {
		columns = append(columns, tableColumns(t, problem, dir, table)...)
	}
	return columns
}

// sequenceColumns gives those of the table that only an adaptive adversary fills.
func sequenceColumns(t *testing.T) []string {
	dir := t.TempDir()
	succeeds(t, "run", "--problem", "adwords", "--policy", "greedy", "--arrivals", "adversarial",
		"--set", "arrivals.adversary=big-last-bid", "--replications", "1", "--out", dir)
	return tableColumns(t, "adwords", dir, "sequences")
}

func tableColumns(t *testing.T, problem, dir, table string) (columns []string) {
	parts, _ := filepath.Glob(filepath.Join(dir, table, "*.parquet"))
	path := filepath.Join(dir, table+".parquet")
	if len(parts) > 0 {
		path = parts[0]
	}
	data, _ := os.ReadFile(path)
	file, err := parquet.OpenFile(strings.NewReader(string(data)), int64(len(data)))
	if err != nil {
		t.Fatalf("%s, %s: %v", problem, table, err)
	}
	for _, field := range file.Schema().Fields() {
		columns = append(columns, fmt.Sprintf("column %s %s.%s %s", problem, table, field.Name(), field.Type().Kind()))
	}
	return columns
}

// nestedKeys takes the keys of a claim, and those of a file that is given as a table, from their refusals.
func nestedKeys(t *testing.T) (keys []string) {
	const start = "problem = 'matching'\npolicies = ['greedy']\n"
	edges := testkit.File(t, "edges.csv", "type,node\na,x\n")
	for prefix, scenario := range map[string]string{
		"claims.":         "instance.family = 'complete'\n[[claims]]\npolicy = 'greedy'\nequals = 1\nzzzzzzzzzzzz = 1",
		"instance.edges.": "[instance.edges]\nfile = '" + edges + "'\nzzzzzzzzzzzz = 1\n[[claims]]\npolicy = 'greedy'\nequals = 1",
	} {
		_, err := experiments.Reproduce(t.Context(), []string{testkit.File(t, "study.toml", start+scenario)}, nil)
		_, list, found := strings.Cut(fmt.Sprint(err), ", out of ")
		if !found {
			t.Fatalf("%s: %v", prefix, err)
		}
		for key := range strings.SplitSeq(list, ", ") {
			keys = append(keys, "key "+prefix+key)
		}
	}
	return keys
}

// jsonKeys lists the keys of the objects that a command prints with --json, and of the objects within them.
func jsonKeys(prefix string, typ reflect.Type) (keys []string) {
	if typ.Kind() == reflect.Slice {
		typ = typ.Elem()
	}
	if typ.Kind() != reflect.Struct {
		return nil
	}
	for field := range typ.Fields() {
		name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		keys = append(keys, prefix+" "+name)
		keys = append(keys, jsonKeys(prefix+" "+name, field.Type)...)
	}
	return keys
}
