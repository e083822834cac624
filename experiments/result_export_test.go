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

func TestAPaperKeepsShortSweptKeysAndExplainsTheRest(t *testing.T) {
	r := &Result{}
	for _, instance := range []string{`{"capacity":2,"family":{"n":30,"name":"zipf"}}`, `{"capacity":2,"edges":"mine.csv"}`} {
		for _, process := range []string{"adversarial", "iid"} {
			swept := []Field{{"instance", instance}, {"arrivals.process", process}}
			r.Rows = append(r.Rows, Row{Point: len(r.Rows), Swept: swept, Summary: metrics.Summary{Policy: "p", BenchmarkKind: metrics.None}})
		}
	}
	table := exported(t, r, "latex")
	for _, want := range []string{"setting & process & policy", "A & adversarial & p", "B & iid & p", "Setting A: instance", "Setting B: instance", "mine.csv"} {
		if strings.Count(table, want) != 1 {
			t.Errorf("%q is not once in\n%s", want, table)
		}
	}
	if markdown := exported(t, r, "markdown"); !strings.Contains(markdown, "| {family.n=30, family.name=zipf} | iid ") {
		t.Errorf("the instance is not readable in\n%s", markdown)
	}
	if got := letter(25) + " " + letter(26) + " " + letter(52); got != "Z AA BA" {
		t.Errorf("the letters go on as %s", got)
	}
}

func TestAPaperHasNoIntervalWithoutWidth(t *testing.T) {
	for _, kind := range []metrics.Kind{metrics.Optimum, metrics.None} {
		row := func(low, high float64) Row {
			return Row{Summary: metrics.Summary{Replications: 9, BenchmarkKind: kind, Value: low, ValueLow: &low, ValueHigh: &high, Ratio: &low, RatioLow: &low, RatioHigh: &high}}
		}
		for _, format := range []string{"latex", "markdown"} {
			table := exported(t, &Result{Rows: []Row{row(0.25, 0.25), row(0.5, 0.75)}}, format)
			if strings.Count(table, "no spread") != 1 || strings.Count(table, "0.2500") > 2 || !strings.Contains(table, "0.7500") {
				t.Errorf("only the first row lacks an interval, in\n%s", table)
			}
		}
	}
}
