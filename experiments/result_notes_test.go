package experiments

import (
	"slices"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/metrics"
)

func TestLikeFactsShareANote(t *testing.T) {
	for name, c := range map[string]struct {
		facts [][]string
		want  []string
	}{
		"the same everywhere": {[][]string{{"9 roads"}, {"9 roads"}}, []string{"p: 9 roads"}},
		"a sweep":             {[][]string{{"5 cars, ε = 0.1"}, {"20 cars, ε = 0.05"}, {"1,600 cars, ε = 1e-05"}}, []string{"points 0 to 2: 5 to 1,600 cars, ε = 0.1 to 1e-05"}},
		"in no order":         {[][]string{{"9 cars"}, {"10 cars"}, nil, {"-2 cars"}}, []string{"points 0, 1, 3: -2 to 10 cars"}},
		"a range already":     {[][]string{{"from 1 to 3 times"}, {"from 2 to 3 times"}}, []string{"points 0, 1: from (1 to 2) to 3 times"}},
		"policies":            {[][]string{{"a: slow", "b:x=1: slow"}, {"a: slow", "b:x=1: slow"}}, []string{"a, b:x=1: slow"}},
		"one point":           {[][]string{{"a: 7 steps", "b:x=1: 3 steps"}}, []string{"a, b:x=1: 3 to 7 steps"}},
		"two of a kind":       {[][]string{{"4 seats", "9 seats"}}, []string{"p: 4 seats", "p: 9 seats"}},
		"warnings last": {
			[][]string{{"warning: a: 60% off", "wide"}, {"warning: a: 90% off", "warning: b:x=1: 70% off", "wide"}},
			[]string{"p: wide", "warning: a at points 0, 1; b:x=1 at point 1: 60% to 90% off"},
		},
		"numbers that are names": {
			[][]string{{"see Theorem 30", "in 2020.csv", `at "gate 1 a"`}, {"see Theorem 34", "in 2021.csv", `at "gate 5 a"`}},
			[]string{"point 0: see Theorem 30", "point 0: in 2020.csv", `point 0: at "gate 1 a"`, "point 1: see Theorem 34", "point 1: in 2021.csv", `point 1: at "gate 5 a"`},
		},
	} {
		r := Result{Problem: "p", Facts: c.facts}
		for point := range c.facts {
			r.Rows = append(r.Rows, Row{Point: point, Summary: metrics.Summary{Policy: "a"}}, Row{Point: point, Summary: metrics.Summary{Policy: "b:x=1"}})
		}
		if got := r.Notes(); !slices.Equal(got, c.want) {
			t.Errorf("%s:\n got %q\nwant %q", name, got, c.want)
		}
	}
}

func printed(t *testing.T, r *Result) string {
	t.Helper()
	var b strings.Builder
	if err := r.WriteTable(&b); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func TestAWorseRunThanTheGuaranteeIsExplained(t *testing.T) {
	const explanation = "a guarantee need hold only for the mean"
	triangle := []string{"problem=matching", "instance.family={name='upper-triangular', n=2}"}
	r := run(t, Options{}, append(triangle, "policies=ranking", "replications=50")...)
	if row, table := r.Rows[0], printed(t, r); *row.WorstRatio >= *row.Guarantee || !strings.Contains(table, explanation) || !strings.Contains(table, "0.5000 (run ") {
		t.Error(table)
	}
	if table := printed(t, run(t, Options{}, append(triangle, "policies=greedy")...)); strings.Contains(table, "single run") {
		t.Errorf("one run has no worst:\n%s", table)
	}
}

func TestARatioToABoundBelowTheGuaranteeIsExplained(t *testing.T) {
	for ratio, explained := range map[float64]bool{0.4: true, 0.6: false} {
		r := Result{Rows: []Row{{Summary: metrics.Summary{BenchmarkKind: metrics.Bound, Ratio: &ratio, Guarantee: new(0.5)}}}}
		if table := printed(t, &r); strings.Contains(table, "can be worse than a guarantee") != explained {
			t.Error(table)
		}
	}
}

func TestAColumnOfZerosIsOnlyHiddenInPrint(t *testing.T) {
	bids := write(t, t.TempDir(), "bids.csv", "type,node,bid", "a,x,2", "b,x,2")
	for budget, shown := range map[string]bool{"4": false, "3": true} {
		r := run(t, Options{}, "problem=adwords", "instance.edges="+bids, "instance.budget="+budget, "policies=ranking", "replications=2")
		object, err := r.Rows[0].MarshalJSON()
		if table := printed(t, r); err != nil || strings.Contains(table, "fake_money") != shown || !strings.Contains(string(object), `"fake_money":`) {
			t.Errorf("budget %s: %v\n%s%s", budget, err, table, object)
		}
	}
}
