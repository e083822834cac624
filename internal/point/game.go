package point

import (
	"errors"

	"github.com/hindsight/hindsight/internal/output/store"
	"github.com/hindsight/hindsight/internal/system/fault"
	"github.com/hindsight/hindsight/metrics"
	"github.com/hindsight/hindsight/sim/online"
)

// A fixedGame is what an adversary generated against one policy, as an ordinary instance and sequence.
type fixedGame struct {
	instance  any
	requests  online.Sequence
	typeNames []string
}

func (pt *Point) fixGame(generated []online.Generated) (g fixedGame, err error) {
	if pt.Game.Recorded == nil {
		return g, errors.New("this adversary's sequences cannot be played again")
	}
	err = fault.Guard(func() (err error) {
		g.instance, g.requests, err = pt.Game.Recorded(generated)
		return err
	})
	if err != nil {
		return g, err
	}
	if len(g.requests.Types) != len(generated) {
		return g, fault.InProblem{Problem: pt.Problem.Name, Err: errors.New("its adversary's Recorded gave another number of requests than were generated")}
	}
	for request, typ := range g.requests.Types {
		for len(g.typeNames) <= int(typ) {
			g.typeNames = append(g.typeNames, "")
		}
		g.typeNames[typ] = generated[request].Type
	}
	return g, nil
}

// setUpRecorded has every policy meet a stored sequence, with its stored benchmark.
func (r *Runner) setUpRecorded(replication int, tracer Tracer) (s replicationSetUp, err error) {
	s.recorded, s.benchmark, err = r.Recorded(replication)
	if err != nil {
		return s, err
	}
	g, err := r.point.fixGame(s.recorded)
	if err != nil {
		return s, err
	}
	s.requests = g.requests
	if err := r.prepare(r.point.Problem, g.instance, g.typeNames, false); err != nil {
		return s, err
	}
	return s, r.traceGameSolution(store.HindsightPolicy, s.recorded, s.benchmark, tracer)
}

// traceGameSolution solves an adversary's sequence again, for the events. A witness comes from a
// proof, and not from the solver, so it has none. The tracer may be nil.
func (r *Runner) traceGameSolution(label string, generated []online.Generated, b online.Benchmark, tracer Tracer) error {
	pt := r.point
	if tracer == nil || !pt.HasBenchmark() {
		return nil
	}
	trace := tracer.Hindsight(label)
	if b.Kind == metrics.Witness || pt.Game.Recorded == nil || pt.Problem.NewSolver == nil {
		return nil
	}
	g, err := pt.fixGame(generated)
	if err != nil {
		return err
	}
	solverAlone := *pt.Problem
	solverAlone.NewWorld = func(any, any, *online.Setting) (online.World, error) {
		return func(*online.Run) (online.Outcome, error) { return online.Outcome{}, nil }, nil
	}
	o := online.TrialOptions{TypeNames: g.typeNames, Solver: online.SolverOptions{KeepLP: pt.Benchmark == lpBenchmark}}
	trial, err := online.NewTrial(&solverAlone, g.instance, nil, o)
	if err != nil {
		return err
	}
	_, err = trial.Solve(g.requests, trace)
	return err
}
