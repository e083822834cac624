package experiments

import (
	"errors"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/metrics"
)

func exported(t *testing.T, r *Result, format string) string {
	t.Helper()
	var b strings.Builder
	if err := r.Export(&b, format); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func TestAnExportedTableKeepsItsCaveats(t *testing.T) {
	row := func(policy string, kind metrics.Kind, best bool) Row {
		return Row{Summary: metrics.Summary{Policy: policy, Replications: 9, BenchmarkKind: kind, Ratio: new(0.5), TiedWithBest: &best}}
	}
	r := &Result{Rows: []Row{row("a", metrics.Bound, true), row("b", metrics.Witness, false)}, Done: 9, Total: 20}
	for format, wants := range map[string][]string{
		"latex":    {"{*} The best policy", "A bound is", "A witness is", `& $\dagger$ &`, `$\ddagger$ This benchmark is a witness`, "means of 9 runs", "Only 9 of the 20"},
		"markdown": {`\* best`, " bound ", " witness ", "0.5000 or less"},
	} {
		for _, want := range wants {
			if table := exported(t, r, format); !strings.Contains(table, want) {
				t.Errorf("%q is not in\n%s", want, table)
			}
		}
	}
	if _, ok := errors.AsType[*InputError](r.Export(new(strings.Builder), "html")); !ok {
		t.Error("html is no format")
	}
}
