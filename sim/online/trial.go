package online

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/system/engine"
	"github.com/hindsight/hindsight/internal/system/fault"
	"github.com/hindsight/hindsight/metrics"
	"github.com/hindsight/hindsight/sim"
)

// TrialOptions are what a scenario would say. The zero TrialOptions will do for a policy that needs no forecast.
type TrialOptions struct {
	// Seed and Label fix the policy's random stream, as a scenario's seed and the policy's label do.
	Seed  uint64
	Label string
	// Forecast is what the policy is told of the arrivals.
	Forecast arrivals.Forecast
	// TypeNames names the types in events and messages. Without it they go by number.
	TypeNames []string
	// WarmUp is the time before which requests do not count in averages.
	WarmUp float64
	Solver SolverOptions
	// Context, if set, can cancel a long preparation.
	Context context.Context
}

// A Trial is one policy, prepared for one instance. It is for one goroutine.
// A panic in the problem or the policy becomes an error, after which the Trial is of no more use.
type Trial struct {
	layout    layout
	setting   Setting
	world     World
	run       Run
	outcome   Outcome
	policy    sim.Stream
	outcomes  sim.Stream
	newSolver func() Solver // nil if there is no benchmark
	solver    Solver
	hindsight Hindsight
}

// A Result is how a policy did in one run.
type Result struct {
	Outcome
	// Arrivals is the number of requests.
	Arrivals int
	// Figures follow the problem's Figures, with NaN for null. They are valid until the next run.
	Figures []float64
	// RandomOutcomes says that the world called Run.Outcomes.
	RandomOutcomes bool
	// Generated holds the requests that an adversary made up.
	Generated []Generated
}

// preparation is the replication whose stream a policy has while it prepares. No study reaches it.
const preparation = 1 << 62

// NewTrial prepares a policy for an instance.
func NewTrial[I, P any](p *Problem[I, P], instance I, policy P, o TrialOptions) (*Trial, error) {
	t := &Trial{
		layout: newLayout(p),
		// The prefix keeps a policy named "arrivals" from seeing the future.
		policy:   *sim.NewStream(o.Seed, preparation, "policy "+o.Label),
		outcomes: *sim.NewStream(o.Seed, 0, "outcomes"),
	}
	study, inStudy := o.Context.(*engine.Context)
	if !inStudy {
		study = &engine.Context{Context: o.Context, Shared: new(sync.Map)}
	}
	t.setting = Setting{
		Forecast: o.Forecast, Rand: rand.New(&t.policy), Context: cmp.Or(study.Context, context.Background()),
		Solver: SolverOptions{KeepLP: o.Solver.KeepLP, Skip: o.Solver.Skip},
		seed:   o.Seed, study: study,
	}
	requests := Requests{TypeNames: o.TypeNames, layout: &t.layout}
	t.hindsight.Requests = requests
	t.run = Run{
		Requests: requests, outcomes: rand.New(&t.outcomes), warmUp: o.WarmUp,
		event:   Event{Columns: make([]float64, len(p.EventColumns))},
		figures: make([]float64, len(p.Figures)), observed: make([]int, len(p.Figures)),
	}
	if study.Chooser != nil {
		t.setting.Rand = rand.New(refusal{"it draws from Rand, and not from Choices", "leave the policy out, or run without exact"})
		t.run.outcomes = rand.New(refusal{"the world draws a continuous outcome", "run without exact"})
	}
	t.setting.Choices = &Choices{t.setting.Rand, study.Chooser}
	study.ChooseWeighted = t.setting.Choices.Weighted
	t.run.outcomeChoices = Choices{t.run.outcomes, study.Chooser}
	if p.NewSolver != nil && !o.Solver.Skip {
		t.newSolver = func() Solver { return p.NewSolver(instance, o.Solver) }
	}
	err := fault.Guard(func() (err error) {
		t.world, err = p.NewWorld(instance, policy, &t.setting)
		return err
	})
	if err != nil {
		return nil, err
	}
	if t.world == nil {
		return nil, t.layout.faultf("its NewWorld gave no world")
	}
	return t, nil
}

// Play runs the policy on a sequence. The replication picks the random numbers of the policy and
// of the outcomes. If trace is not nil, it gets each event, which is valid only during that call.
func (t *Trial) Play(requests Sequence, replication int, trace func(*Event)) (Result, error) {
	if err := t.checkShape(requests); err != nil {
		return Result{}, err
	}
	t.policy.Reset(t.setting.seed, uint64(replication))
	t.outcomes.Reset(t.setting.seed, uint64(replication))
	run := &t.run
	run.reset(requests, trace)
	if err := fault.Guard(t.playWorld); err != nil {
		return Result{}, err
	}
	if err := t.checkOutcome(); err != nil {
		return Result{}, err
	}
	return Result{
		Outcome: t.outcome, Arrivals: max(len(requests.Types), len(run.generated)),
		Figures: run.figures, RandomOutcomes: run.drew, Generated: run.generated,
	}, nil
}

func (t *Trial) playWorld() (err error) {
	t.outcome, err = t.world(&t.run)
	return cmp.Or(err, t.run.Loop.Err()) // a world may have dropped the loop's error
}

func (t *Trial) checkOutcome() error {
	if !finite(t.outcome.Value) {
		return t.layout.faultf("the run's value is %v", t.outcome.Value)
	}
	adversary := t.run.generated != nil || t.outcome.Benchmark.Kind != ""
	if adversary && t.setting.Solver.Skip || t.outcome.Benchmark.Kind == metrics.None {
		t.outcome.Benchmark = noBenchmark
	} else if adversary {
		if err := t.layout.checkBenchmark(t.outcome.Benchmark); err != nil {
			return err
		}
	}
	return t.run.finishFigures()
}

func (t *Trial) checkShape(s Sequence) error {
	if len(s.Times) != len(s.Types) {
		return fmt.Errorf("the sequence has %d times for %d requests", len(s.Times), len(s.Types))
	}
	wrongLength := func(mark []float64) bool { return len(mark) != len(s.Types) }
	if len(s.Types) > 0 && len(s.Marks) != len(t.layout.marks) || slices.ContainsFunc(s.Marks, wrongLength) {
		return fmt.Errorf("each request of the sequence needs the marks %q", t.layout.marks)
	}
	return nil
}

// Solve gives the benchmark of a sequence. If there is none, its Kind is metrics.None and its Value NaN.
// If trace is not nil, it gets the events of the best known solution, in order of time, as in Play.
func (t *Trial) Solve(requests Sequence, trace func(*Event)) (Benchmark, error) {
	if t.newSolver == nil {
		return noBenchmark, nil
	}
	if err := t.checkShape(requests); err != nil {
		return Benchmark{}, err
	}
	h := &t.hindsight
	h.reset(requests, trace)
	var b Benchmark
	err := fault.Guard(func() (err error) {
		if t.solver == nil {
			t.solver = t.newSolver()
		}
		if t.solver == nil {
			return t.layout.faultf("its NewSolver gave no solver")
		}
		b, err = t.solver(h)
		if err == nil {
			err = t.layout.checkBenchmark(b)
		}
		if err == nil && trace != nil {
			h.finish(b)
		}
		return err
	})
	if _, panicked := errors.AsType[fault.Panic](err); panicked {
		err = t.layout.faultf("in its solver, %w", err)
	}
	return b, err
}

// SequenceOf gives a sequence of these types, evenly spaced from time 0 to below 1, as a scenario without times has.
func SequenceOf(types ...int32) Sequence {
	times := make([]float64, len(types))
	for k := range times {
		times[k] = float64(k) / float64(len(types))
	}
	return Sequence{Times: times, Types: types}
}
