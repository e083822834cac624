package online_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/events"
	"github.com/hindsight/hindsight/metrics"
	"github.com/hindsight/hindsight/sim/online"
)

// script is a problem whose policy is its whole world, and whose instance is its solver.
func script() *online.Problem[online.Solver, online.World] {
	return &online.Problem[online.Solver, online.World]{
		Name:         "script",
		NewWorld:     func(_ online.Solver, world online.World, _ *online.Setting) (online.World, error) { return world, nil },
		NewSolver:    func(solver online.Solver, _ online.SolverOptions) online.Solver { return solver },
		Marks:        []online.Mark[online.Solver]{{Name: "size"}},
		Figures:      []online.Figure{{Name: "total"}, {Name: "mean", Average: true}},
		EventColumns: []online.EventColumn{{Name: "a", Integer: true}, {Name: "size"}},
	}
}

var three = online.Sequence{Times: []float64{0, 1, 2}, Types: []int32{1, 0, 1}, Marks: [][]float64{{10, 20, 60}}}

func newTrial(t *testing.T, solver online.Solver, world online.World, o online.TrialOptions) *online.Trial {
	t.Helper()
	trial, err := online.NewTrial(script(), solver, world, o)
	if err != nil {
		t.Fatal(err)
	}
	return trial
}

func onArrival(act func(run *online.Run, request int)) online.World {
	return func(run *online.Run) (online.Outcome, error) {
		return online.Outcome{}, run.Play(func(request int) { act(run, request) })
	}
}

func describe(lines *[]string) func(*online.Event) {
	return func(e *online.Event) {
		*lines = append(*lines, fmt.Sprint(e.Time, " ", e.Kind, " ", e.Request, " ", e.Type, " ", e.Columns))
	}
}

func TestARunIsTracedWithItsMarks(t *testing.T) {
	world := onArrival(func(run *online.Run, request int) {
		if request == 1 {
			run.Emit("sell", request, "shop", 0, 7)
		}
	})
	trial := newTrial(t, nil, world, online.TrialOptions{TypeNames: []string{"x", "y"}})
	if _, err := trial.Play(three, 0, nil); err != nil {
		t.Fatal("untraced:", err)
	}
	var got []string
	if _, err := trial.Play(three, 0, describe(&got)); err != nil {
		t.Fatal(err)
	}
	if want := []string{"0 arrive 0 y [NaN 10]", "1 arrive 1 x [NaN 20]", "1 sell 1 x [7 NaN]", "2 arrive 2 y [NaN 60]"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestAnAverageLeavesOutTheWarmUp(t *testing.T) {
	world := onArrival(func(run *online.Run, request int) {
		// It is observed later, so that only the time of arrival can count.
		run.Loop.After(5, func() { run.Observe("mean", request, run.Mark("size")[request]) })
	})
	for warmUp, want := range map[float64]float64{0: 30, 1: 40, 1.5: 60, 3: math.NaN()} {
		result, err := newTrial(t, nil, world, online.TrialOptions{WarmUp: warmUp}).Play(three, 0, nil)
		if err != nil || fmt.Sprint(result.Figures) != fmt.Sprint([]float64{math.NaN(), want}) {
			t.Errorf("warm-up %v: %v, %v", warmUp, result.Figures, err)
		}
	}
}

func TestAProblemsMistakeIsAnErrorThatNamesIt(t *testing.T) {
	for want, act := range map[string]func(*online.Run, int){
		`problem "script": its "sell" event has 3 added columns, but its EventColumns list 2`: func(r *online.Run, k int) { r.Emit("sell", k, "", 0, 1, 2, 3) },
		`problem "script": its "sell" event is of request 3, but there are 3`:                 func(r *online.Run, _ int) { r.Emit("sell", 3, "", 0) },
		`problem "script": it emits an event that has no kind`:                                func(r *online.Run, k int) { r.Emit("", k, "", 0) },
		`problem "script": it gives the figure "sum"`:                                         func(r *online.Run, _ int) { r.SetFigure("sum", 1) },
		`call Observe for an average`:                                                         func(r *online.Run, _ int) { r.SetFigure("mean", 1) },
		`the figure "total" is infinite`:                                                      func(r *online.Run, _ int) { r.SetFigure("total", math.Inf(1)) },
		`it asks for the mark "weight"`:                                                       func(r *online.Run, _ int) { r.Mark("weight") },
		`illegal decision: idle`:                                                              func(r *online.Run, _ int) { r.Illegal(events.None, "idle") },
		`trial_test.go`:                                                                       func(r *online.Run, k int) { r.TypeName(k + 9) },
		`its "sell" event has 1.5 in the column "a", which is Integer`:                        func(r *online.Run, k int) { r.Emit("sell", k, "", 0, 1.5) },
		`an observation of the figure "mean" is not a finite number`:                          func(r *online.Run, k int) { r.Observe("mean", k, math.NaN()) },
		`on purpose`: func(*online.Run, int) { online.Abort(errors.New("on purpose")) },
	} {
		for _, trace := range []func(*online.Event){nil, func(*online.Event) {}} {
			if _, err := newTrial(t, nil, onArrival(act), online.TrialOptions{}).Play(three, 0, trace); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want %s", err, want)
			}
		}
	}
}

func TestAWorldCannotHideAnErrorOrGiveNoNumber(t *testing.T) {
	for want, world := range map[string]online.World{
		"illegal decision: no": func(run *online.Run) (online.Outcome, error) {
			_ = run.Play(func(request int) { run.Illegal(request, "no") })
			return online.Outcome{}, nil
		},
		"the run's value is NaN": func(*online.Run) (online.Outcome, error) { return online.Outcome{Value: math.NaN()}, nil },
	} {
		if _, err := newTrial(t, nil, world, online.TrialOptions{}).Play(three, 0, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	if _, err := newTrial(t, nil, onArrival(nil), online.TrialOptions{}).Play(online.SequenceOf(0, 1), 0, nil); err == nil || !strings.Contains(err.Error(), `needs the marks ["size"]`) {
		t.Errorf("without marks: %v", err)
	}
}

func TestASolutionIsTracedInOrderOfTime(t *testing.T) {
	solver := func(h *online.Hindsight) (online.Benchmark, error) {
		h.Emit(3, "finish", events.None, "", 1)
		h.Emit(1, "sell", 1, "", 2)
		return online.Bound(4).WithFeasible(3), nil
	}
	var got []string
	b, err := newTrial(t, solver, onArrival(nil), online.TrialOptions{}).Solve(three, describe(&got))
	want := []string{"0 arrive 0 1 [NaN 10]", "1 arrive 1 0 [NaN 20]", "1 sell 1 0 [NaN NaN]", "2 arrive 2 1 [NaN 60]", "3 finish -1  [NaN NaN]"}
	if err != nil || b.Feasible != 3 || !slices.Equal(got, want) {
		t.Errorf("%+v, %v, %q", b, err, got)
	}
	got = nil
	silent := func(*online.Hindsight) (online.Benchmark, error) { return online.Optimum(4), nil }
	if _, err := newTrial(t, silent, onArrival(nil), online.TrialOptions{}).Solve(three, describe(&got)); err != nil || got != nil {
		t.Errorf("a solver that shows no solution: %q, %v", got, err)
	}
}

func TestASolversMistakeIsAnErrorThatNamesIt(t *testing.T) {
	for want, solver := range map[string]online.Solver{
		`problem "script": in its solver, it panicked at `: func(*online.Hindsight) (online.Benchmark, error) { panic("no") },
		`its benchmark has the kind ""`:                    func(*online.Hindsight) (online.Benchmark, error) { return online.Benchmark{Value: 1}, nil },
		`its NewSolver gave no solver`:                     nil,
		`its benchmark is +Inf`:                            func(*online.Hindsight) (online.Benchmark, error) { return online.Bound(math.Inf(1)), nil },
	} {
		if _, err := newTrial(t, solver, onArrival(nil), online.TrialOptions{}).Solve(three, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
		skipping := newTrial(t, solver, onArrival(nil), online.TrialOptions{Solver: online.SolverOptions{Skip: true}})
		if b, err := skipping.Solve(three, nil); err != nil || b.Kind != metrics.None {
			t.Errorf("skipped: %+v, %v", b, err)
		}
	}
}

func TestASolutionInOrderIsPassedOnAtOnce(t *testing.T) {
	var got []string
	solver := func(h *online.Hindsight) (online.Benchmark, error) {
		h.EmitsInOrder()
		h.Emit(1, "sell", 1, "", 2)
		if len(got) != 3 {
			t.Errorf("so far it has passed on %q", got)
		}
		h.Emit(0.5, "sell", 0, "", 2)
		return online.Optimum(4), nil
	}
	_, err := newTrial(t, solver, onArrival(nil), online.TrialOptions{}).Solve(three, describe(&got))
	if err == nil || !strings.Contains(err.Error(), `its "sell" event at time 0.5 must be no arrival, and follow all`) {
		t.Errorf("got %v", err)
	}
}
