//go:build integration

package examples_test

import (
	"encoding/json"
	"math"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
)

// A row is one of the summary.
type row = map[string]any

func (p program) summary(t *testing.T, args ...string) (rows []row) {
	t.Helper()
	if err := json.Unmarshal([]byte(p.run(t, slices.Concat(args, []string{"--json"})...)), &rows); err != nil {
		t.Fatal(err)
	}
	if len(rows) == 0 {
		t.Fatalf("%q gives no rows", args)
	}
	return rows
}

func holds(t *testing.T, text string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(text, want) {
			t.Errorf("%q is not in:\n%.2000s", want, text)
		}
	}
}

func same(t *testing.T, what string, got, want any) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func near(t *testing.T, what string, got any, want float64) {
	t.Helper()
	if v, ok := got.(float64); !ok || !(math.Abs(v-want) <= 1e-9*math.Abs(want)) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

// storedSum sums the values in a table of events, over one policy's rows at point 0.
func (p program) storedSum(t *testing.T, table, policy string) (sum float64) {
	t.Helper()
	type event struct {
		Point  int64   `parquet:"point"`
		Policy string  `parquet:"policy"`
		Value  float64 `parquet:"value"`
	}
	parts, err := filepath.Glob(filepath.Join(p.dir, table, "*.parquet"))
	if err != nil {
		t.Fatal(err)
	}
	for _, part := range parts {
		events, err := parquet.ReadFile[event](part)
		if err != nil {
			t.Fatal(err)
		}
		for _, e := range events {
			if e.Point == 0 && e.Policy == policy {
				sum += e.Value
			}
		}
	}
	return sum
}

// driveProduct tries all that does not depend on the problem. It leaves 40 traced replications in the folder "whole".
func driveProduct(t *testing.T, p program, problem, scenario, policy string, smaller ...string) []row {
	run := func(args ...string) []string { return slices.Concat([]string{"run", scenario}, smaller, args) }
	whole := p.summary(t, run("--replications", "40", "--trace", "all", "--out", "whole", "--workers", "1")...)

	t.Run("list and check", func(t *testing.T) {
		holds(t, p.run(t, "list", "problems"), problem, "matching")
		holds(t, p.run(t, "list", "policies"), "Policies for "+problem, policy)
		holds(t, p.run(t, "check", scenario), problem, policy)
	})
	t.Run("traces", func(t *testing.T) {
		near(t, "the mean of the events", whole[0]["value"], p.storedSum(t, "whole/events", whole[0]["policy"].(string))/40)
		same(t, "untraced, with two workers", p.summary(t, run("--replications", "40", "--trace", "0", "--workers", "2")...), whole)
	})
	t.Run("replay", func(t *testing.T) {
		same(t, "the replay", p.summary(t, "replay", "whole"), whole)
		same(t, "the stored summary", p.summary(t, "summary", "whole"), whole)
	})
	t.Run("resume", func(t *testing.T) {
		p.run(t, run("--replications", "15", "--out", "resumed")...)
		same(t, "the resumed study", p.summary(t, run("--replications", "40", "--out", "resumed", "--resume")...), whole)
	})
	t.Run("shards", func(t *testing.T) {
		p.run(t, run("--replications", "40", "--out", "shards", "--shard", "1/2")...)
		p.run(t, run("--replications", "40", "--out", "shards", "--shard", "0/2")...)
		same(t, "the merged shards", p.summary(t, "summary", "shards"), whole)
	})
	t.Run("submit", func(t *testing.T) {
		holds(t, p.run(t, "submit", scenario, "--dry-run", "--tasks", "2", "--out", "cluster"), "sbatch", filepath.Base(p.path), "--shard")
	})
	t.Run("report", func(t *testing.T) {
		p.run(t, "report", "whole")
		holds(t, read(t, p.dir, "whole/report.html"), problem, policy, "<svg")
	})
	t.Run("reproduce", func(t *testing.T) {
		for _, verdict := range p.summary(t, "reproduce", scenario) {
			same(t, "the claim and its rival", []any{verdict["pass"], verdict["rival_pass"]}, []any{true, false})
		}
	})
	t.Run("arrival processes", func(t *testing.T) {
		p.write(t, "plain.csv", "time,type\n0,a\n1,b\n2,a\n3,a\n")
		for _, process := range []string{"adversarial", "replay", "permutation", "iid", "poisson", "heterogeneous"} {
			args := []string{"run", "--problem", problem, "--policy", policy, "--arrivals", process, "--set", "arrivals.file=plain.csv"}
			if process == "heterogeneous" {
				args = append(args, "--set", "arrivals.groups.default.distribution=uniform")
			}
			if problem == "repairman" {
				p.write(t, "types.csv", "type,mean_service\na,0.1\nb,0.3\n")
				args = append(args, "--instance", "types.csv")
			}
			arrivals := p.summary(t, args...)[0]["arrivals"].(float64)
			if math.Abs(arrivals-4) > 0.26 { // 4 standard errors of a Poisson mean, over 1,000 replications
				t.Errorf("%s brings %v requests, want 4", process, arrivals)
			}
		}
	})
	return whole
}

func TestSkiRentalHasTheWholeProduct(t *testing.T) {
	p := buildOutside(t, "skirental")
	whole := driveProduct(t, p, "ski-rental", "seasons.toml", "threshold")
	near(t, "the benchmark", whole[0]["benchmark"], 5)
	near(t, "the mean of the events in hindsight", p.storedSum(t, "whole/hindsight", "hindsight")/40, 5)

	season := []string{"run", "seasons.toml", "--set", "arrivals.count=20"}
	t.Run("a sweep of a parameter", func(t *testing.T) {
		holds(t, p.run(t, "list", "policies"), "share=1")
		var costs []any
		for _, r := range p.summary(t, append(season, "--policy", "threshold", "--set", "sweep.policy.share=[0.5,1,3]")...) {
			costs = append(costs, r["value"])
		}
		same(t, "the costs", costs, []any{14.0, 19.0, 20.0})
	})
	t.Run("precision", func(t *testing.T) {
		r := p.summary(t, append(season, "--policy", "random", "--set", "precision=0.01", "--replications", "100000")...)[0]
		if half := (r["ratio_high"].(float64) - r["ratio_low"].(float64)) / 2; half > 0.01 || half < 0.009 {
			t.Errorf("it stopped at a half-width of %v", half)
		}
	})
}

func TestRepairmanHasTheWholeProduct(t *testing.T) {
	p := buildOutside(t, "repairman")
	whole := driveProduct(t, p, "repairman", "square.toml", "sqm", "--set", "arrivals.count=200", "--set", "arrivals.horizon=400")
	same(t, "the ratio", whole[0]["ratio"], nil)

	t.Run("a log with marks", func(t *testing.T) {
		type call struct {
			Time    float64 `parquet:"time"`
			X       float64 `parquet:"x"`
			Y       float64 `parquet:"y"`
			Service float64 `parquet:"service"`
		}
		p.write(t, "calls.csv", "time,x,y,service\n0,0.5,1,2\n1,0.5,0.75,1\n")
		if err := parquet.WriteFile(filepath.Join(p.dir, "calls.parquet"), []call{{0, 0.5, 1, 2}, {1, 0.5, 0.75, 1}}); err != nil {
			t.Fatal(err)
		}
		for _, log := range []string{"calls.csv", "calls.parquet"} {
			rows := p.summary(t, "run", "--problem", "repairman", "--policy", "fcfs,sqm", "--set", "arrivals.file="+log)
			near(t, log+" by fcfs", rows[0]["value"], 2.5+2.75)
			near(t, log+" by sqm", rows[1]["value"], 2.5+3.25)
		}
		p.write(t, "bad.csv", "time,x,y,service\n0,0.5,1,2\n1,7,0.75,1\n")
		_, notes, _ := p.try("run", "--problem", "repairman", "--policy", "nn", "--set", "arrivals.file=bad.csv")
		holds(t, notes, "bad.csv:3", "from 0 to 1")
	})
	t.Run("precision without a benchmark", func(t *testing.T) {
		r := p.summary(t, "run", "--problem", "repairman", "--policy", "nn", "--arrivals", "poisson", "--set", "arrivals.count=3", "--set", "precision=0.04")[0]
		half := (r["value_high"].(float64) - r["value_low"].(float64)) / 2
		if share := half / r["value"].(float64); share > 0.04 || share < 0.032 {
			t.Errorf("it stopped at a half-width of %v of the value", share)
		}
	})
}
