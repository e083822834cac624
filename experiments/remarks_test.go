package experiments

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

// rareEvent has one seat and two customers, each of whom is rich one time in a thousand.
// First come, first served earns 1.999 of 2.997.
func rareEvent(t *testing.T, settings ...string) []string {
	options := write(t, t.TempDir(), "options.csv", "type,value,seat,rate", "cheap,1,1,0.999", "rich,1000,1,0.001")
	return append([]string{"problem=allocation", "instance.options=" + options, "instance.capacity=1", "arrivals={process='iid', count=2}", "policies=first-come"}, settings...)
}

func TestARareOutcomeIsWarnedOfOrCovered(t *testing.T) {
	const truth = 1.999 / 2.997001
	unseen := 0
	for seed := range 20 {
		r := run(t, Options{}, rareEvent(t, fmt.Sprint("seed=", seed))...)
		row, facts := r.Rows[0], strings.Join(r.Facts[0], "\n")
		want := "of the variance comes from"
		if *row.RatioLow == *row.RatioHigh {
			want = "warning: first-come: all 1000 runs gave the same ratio, so the interval has no width. A rare outcome may not have been seen yet: its chance could be up to 1 in 330"
			unseen++
		}
		if !strings.Contains(facts, want) || *row.RatioLow < 0 || *row.RatioHigh > 1 {
			t.Errorf("seed %d: %v to %v, with the remarks\n%s", seed, *row.RatioLow, *row.RatioHigh, facts)
		}
	}
	if unseen == 0 {
		t.Error("no study missed the rare outcome")
	}
	r := run(t, Options{}, rareEvent(t, "precision=0.001", "replications=100000")...)
	if row := r.Rows[0]; row.Replications != 100000 || math.Abs(*row.Ratio-truth) > *row.RatioHigh-*row.RatioLow {
		t.Errorf("with a precision: %d runs gave %v", row.Replications, *row.Ratio)
	}
}

func TestAPolicyThatCannotVaryIsPrecise(t *testing.T) {
	r := run(t, Options{}, "problem=matching", "instance.family={name='upper-triangular', n=20}", "policies=greedy,ranking", "precision=0.01")
	if facts := strings.Join(r.Facts[0], "\n"); r.Rows[0].Replications != 200 || *r.Rows[0].RatioSD != 0 || strings.Contains(facts, "warning") {
		t.Errorf("%d runs, with the remarks\n%s", r.Rows[0].Replications, facts)
	}
}

func TestASweptBenchmarkHasItsOwnColumn(t *testing.T) {
	r := run(t, Options{Out: t.TempDir()}, rareEvent(t, "replications=2", "sweep.benchmark=auto,lp")...)
	text, err := r.Rows[1].MarshalJSON()
	if err != nil || !strings.Contains(string(text), `"scenario.benchmark":"lp"`) || strings.Count(string(text), `"benchmark":`) != 1 {
		t.Errorf("%s, %v", text, err)
	}
}

func TestTwoDigits(t *testing.T) {
	for v, want := range map[float64]string{1.54: "1.5", 334: "330", 999: "1,000", 4_871_000: "4,900,000"} {
		if got := twoDigits(v); got != want {
			t.Errorf("%v: got %s, want %s", v, got, want)
		}
	}
}
