package experiments

import (
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/input/demand"
	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/policies"
)

// These freeze what a seed gives. They show that a figure has not moved; other tests show that it is right.

// The arrivals and instances of a seed are promised for good, so this file may only grow.
func TestSeededArrivalsAndInstances(t *testing.T) {
	dir, text := t.TempDir(), new(strings.Builder)
	types := "instance.edges=" + write(t, dir, "e.csv", "type,node,count,group", "a,x,3,early", "b,x,2,late", "c,y,1,late")
	processes := map[string][]string{
		"adversarial": {"arrivals.process=adversarial"},
		"replay":      {"arrivals.file=" + write(t, dir, "log.csv", "time,type", "3,b", "1,a", "7,c")},
		"permutation": {"arrivals.process=permutation"},
		"iid":         {"arrivals.process=iid"},
		"poisson":     {"arrivals.process=poisson"},
		"heterogeneous": {
			`arrivals.groups={early={distribution="beta", alpha=1, beta=3}, late={distribution="piecewise", weights=[1, 4]}}`,
			`arrivals.groups={early={distribution="uniform", to=0.5}, late={distribution="empirical", times=[0.2, 0.6, 0.9]}}`,
			"arrivals.profile=" + write(t, dir, "rates.csv", "time,type,rate", "0,a,4", "0.5,a,0", "0.25,b,5"),
			"arrivals.profile=" + write(t, dir, "periods.csv", "period,type,probability", "0,a,0.5", "0,b,0.4", "1,c,0.8", "2,a,0.3", "2,c,0.6"),
		},
	}
	for _, process := range demand.Processes {
		if processes[process.Name] == nil {
			t.Errorf("%s is not frozen", process.Name)
		}
		for _, setting := range processes[process.Name] {
			_, runs := traced(t, "problem=matching", "policies=greedy", "replications=2", "seed=7", types, setting)
			for _, events := range runs {
				text.WriteString(process.Name)
				for _, e := range events {
					if e.Kind == "arrive" {
						fmt.Fprintf(text, " %s@%.9g", e.Type, e.Time)
					}
				}
				text.WriteString("\n")
			}
		}
	}
	drawn := map[string][]string{ // what makes a family draw its numbers too
		"matching": {"weighted=true"}, "adwords": {"max_bid=20"}, "assignment": {"max_bid=20", "usage_spread=2"}, "rewards": {"max_probability=1"}, "failure-aware": {"max_probability=1"},
	}
	for _, p := range problems {
		for _, family := range p.Families {
			settings := []string{"problem=" + p.Name, "seed=7", "replications=2", "benchmark=none", "instance.family.name=" + family.Name, "instance.family.redraw=true", "arrivals.process=iid"}
			for _, parameter := range family.Params {
				if i := slices.IndexFunc(drawn[p.Name], func(s string) bool { return strings.HasPrefix(s, parameter.Name+"=") }); i >= 0 {
					settings = append(settings, "instance.family."+drawn[p.Name][i])
				}
			}
			if p.Name == "assignment" {
				settings = append(settings, "instance.stock=9") // so that the usages count
			}
			policy := map[string]string{"allocation": "first-come", "routing": "ignore", "dispatch": "nearest"}[p.Name]
			if policy == "" {
				policy = "greedy"
			}
			r := run(t, Options{}, append(settings, "policies="+policy)...)
			fmt.Fprintf(text, "%s %s: %.7g; %s\n", p.Name, family.Name, r.Rows[0].Value, strings.Split(r.Facts[0][0], ";")[0])
		}
	}
	lines := strings.Split(strings.TrimSuffix(text.String(), "\n"), "\n")
	if err := testkit.CheckGrowing("testdata/seeded-inputs.txt", lines, *update); err != nil {
		t.Error(err)
	}
}

// A policy's figure may change only because it was wrong, or for the last digits of a solver.
func TestSeededResultsOfEveryPolicy(t *testing.T) {
	if runtime.GOARCH != "amd64" {
		t.Skip("other processors fuse multiplications, which may break a tie another way")
	}
	scenarios := map[string][]string{ // each policy gets the first that it fits
		"matching":          {"family={name='erdos-renyi', n=40, p=0.1}", "family={name='erdos-renyi', n=8, p=0.3}"},
		"adwords":           {"family={name='zipf', n=20, max_bid=1}, count=10, budget=4"},
		"assignment":        {"family={name='zipf', n=20, max_bid=1, usage_spread=2}, count=10, budget=4, stock=8"},
		"rewards":           {"family={name='zipf', n=40, max_probability=1}"},
		"failure-aware":     {"family={name='zipf', n=40, max_probability=1}"},
		"allocation":        {"family={name='packing', n=300}", "family={name='airline', seats=10}"},
		"weighted-matching": {"family={name='erdos-renyi', n=40, p=0.1}, capacity=2, disposal=true", "family={name='erdos-renyi', n=8, p=0.3}"},
		"dispatch":          {"family={name='city', n=12, blocks=8, duration=900}, vehicles=3, seats=2"},
		"routing": {
			"family={name='uniform', n=9, max_penalty=0.7}",
			"family={name='uniform', n=9, max_penalty=0.7, dimensions=1}, real_time=true",
		},
	}
	var text strings.Builder
	for _, row := range policies.Catalogue() {
		var r *Result
		var err error
		for _, instance := range scenarios[row.Problem] {
			if r, err = Run(t.Context(), scenario("problem="+row.Problem, "policies="+row.Name, "seed=7", "replications=20", "arrivals.process=iid",
				"instance={"+instance+"}"), Options{}); err == nil {
				break
			}
		}
		if r == nil {
			t.Fatalf("%s %s fits no scenario: %v", row.Problem, row.Name, err)
		}
		fmt.Fprintf(&text, "%s %s: %.9g of %.7g\n", row.Problem, row.Name, r.Rows[0].Value, r.Rows[0].Benchmark)
	}
	golden(t, "testdata/seeded-results.txt", text.String())
}
