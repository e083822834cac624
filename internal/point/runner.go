package point

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/hindsight/hindsight/internal/catalogue"
	"github.com/hindsight/hindsight/internal/output/store"
	"github.com/hindsight/hindsight/internal/solver/cases"
	"github.com/hindsight/hindsight/internal/system/child"
	"github.com/hindsight/hindsight/internal/system/engine"
	"github.com/hindsight/hindsight/internal/system/fault"
	"github.com/hindsight/hindsight/metrics"
	"github.com/hindsight/hindsight/sim/online"
)

// RunnerOptions say where a runner stands in its study.
type RunnerOptions struct {
	Context context.Context
	// Index is the point's number in the sweep.
	Index int
	// Workers is how many goroutines a heavy preparation may use.
	Workers int
	// Enumerate prepares the policies for Expect, and not for replications.
	Enumerate bool
	// Recorded, if set, gives what an adversary generated in a stored replication, for every policy to meet.
	Recorded func(replication int) ([]online.Generated, online.Benchmark, error)

	probe *cases.Probe // makes the choices in place of the trees, while the cases are counted
}

// A Tracer takes the events of one replication. Each call starts a new run, and gives what takes its events.
type Tracer interface {
	Events(policy string) func(*online.Event)
	Hindsight(policy string) func(*online.Event)
}

// A Runner runs replications of one point, on one goroutine. After an error it is of no more use.
type Runner struct {
	RunnerOptions
	point    *Point
	instance any
	players  []player
	drawer   *drawer
	typical  *online.Sequence // for the solver to warm up on, or nil
	// The cases of the arrivals, and of the choices in one run, for Expect.
	sequences, choices cases.Tree
	preparations       uint64 // so far, so that an external policy never gets the same seeds twice
}

// A player is a policy, prepared for the runner's instance.
type player struct {
	*Policy
	trial      *online.Trial
	study      *engine.Context // what the study hands to that trial
	session    *child.Session  // nil unless the policy is external
	ahead      *lockstep       // nil until it has played in lockstep
	lane       *child.Lane     // nil unless it is one of those that do
	conditions *catalogue.Conditions
	// guarantee is that of the last run, if known is set. It changes only with the conditions.
	guarantee float64
	known     bool
}

// NewRunner prepares each of a point's policies.
func NewRunner(pt *Point, o RunnerOptions) (*Runner, error) {
	o.Enumerate = o.Enumerate || pt.Exact
	r := &Runner{RunnerOptions: o, point: pt, drawer: newDrawer(pt)}
	for i := range pt.Policies {
		r.players = append(r.players, player{Policy: &pt.Policies[i]})
	}
	typical, err := pt.typicalSequence()
	if err != nil {
		return nil, err
	}
	r.typical = typical
	if err := r.prepareOwn(); err != nil {
		r.Release()
		return nil, err
	}
	return r, nil
}

// typicalSequence gives requests for the solver to warm up on, or nil if that would not pay.
func (pt *Point) typicalSequence() (*online.Sequence, error) {
	if pt.Game != nil || !pt.HasBenchmark() || pt.SameBenchmark() || pt.source.Redraw {
		return nil, nil
	}
	typical, err := newDrawer(pt).draw(pt.Instance, 0)
	return &typical, err
}

// prepareOwn readies each policy for the point's own instance.
func (r *Runner) prepareOwn() error {
	pt, problem := r.point, r.point.Problem
	if pt.Game != nil {
		problem = pt.gameProblem()
	}
	return r.prepare(problem, pt.Instance, pt.Demand.TypeNames, true)
}

// gameProblem is the problem with the adversary's world in place of its own.
func (pt *Point) gameProblem() *catalogue.Problem {
	p := *pt.Problem
	p.NewWorld = func(_, policy any, s *online.Setting) (online.World, error) { return pt.Game.NewWorld(policy, s) }
	return &p
}

// Release frees the processes of external policies for other runners. The runner may be nil.
func (r *Runner) Release() {
	if r == nil {
		return
	}
	r.releaseSessions()
	for _, p := range r.players {
		if p.ahead != nil {
			p.ahead.group.Release()
		}
	}
}

func (r *Runner) releaseSessions() {
	for _, p := range r.players {
		if p.session != nil {
			p.session.Release()
		}
	}
}

// prepare readies each policy for an instance. If that is common to all workers, they share heavy preparations.
func (r *Runner) prepare(problem *catalogue.Problem, instance any, typeNames []string, common bool) error {
	r.releaseSessions()
	pt := r.point
	r.instance = instance
	o := online.TrialOptions{
		Seed: pt.Seed, Forecast: pt.Demand.Forecast, TypeNames: typeNames, WarmUp: pt.WarmUp,
		Solver: online.SolverOptions{Typical: r.typical, KeepLP: pt.Benchmark == lpBenchmark, Skip: pt.Benchmark == noBenchmark},
	}
	var chooser engine.Chooser
	if r.probe != nil {
		chooser = r.probe
	} else if r.Enumerate {
		chooser = &r.choices
	}
	r.preparations++
	shared, workers := &pt.shared, r.Workers
	if !common { // the other workers are busy with instances of their own
		shared, workers = new(sync.Map), 1
	}
	for i := range r.players {
		p := &r.players[i]
		p.conditions, p.known = pt.conditions(instance), false
		o.Label = p.Label
		if !common && i > 0 && p.playedAhead() { // the first player's trial solves the sequence
			continue
		}
		p.study = &engine.Context{Context: r.Context, Chooser: chooser, Shared: shared, Workers: workers}
		if err := fault.Guard(func() error { return p.prepare(problem, instance, o, r.preparations) }); err != nil {
			return p.blame(err, "")
		}
	}
	return nil
}

func (p *player) prepare(problem *catalogue.Problem, instance any, o online.TrialOptions, preparation uint64) (err error) {
	o.Context = p.study
	var chooser *runChooser
	if p.study.Chooser != nil {
		chooser = &runChooser{Chooser: p.study.Chooser}
		p.study.Chooser = chooser
	}
	policy := p.make()
	if session, external := policy.(*child.Session); external {
		if problem.External == nil {
			return fmt.Errorf("the problem %s has no protocol for external policies", problem.Name)
		}
		session.SetProblem(problem.Name)
		session.Join(p.lane)
		if p.study.Chooser != nil {
			session.UseOwnSeeds(o.Seed + preparation)
		}
		p.session = session
		policy = problem.External((*online.Remote)(session))
	}
	p.trial, err = online.NewTrial(problem, instance, policy, o)
	if err != nil {
		return err
	}
	if chooser != nil {
		chooser.prepared = true
	}
	if p.session != nil {
		p.session.SetChoices(p.study.ChooseWeighted)
	}
	return nil
}

// blame says whose fault an error is. where is empty, or such as ", replication 3".
func (p *player) blame(err error, where string) error {
	if _, inProblem := errors.AsType[fault.InProblem](err); inProblem {
		return err
	}
	if _, refused := errors.AsType[fault.NotFinite](err); p.session != nil && !refused {
		err = fault.InChild{Err: p.session.Explain(err)}
	}
	return fmt.Errorf("policy %q%s: %w", p.Label, where, err)
}

// Trial gives a policy as it is prepared for the instance of the last call of Draw.
func (r *Runner) Trial(policy int) *online.Trial { return r.players[policy].trial }

// Draw gives a replication's requests, which are valid until the next call, and prepares the
// policies again if it has an instance of its own. There are none where an adversary plays.
func (r *Runner) Draw(replication int) (online.Sequence, error) {
	pt := r.point
	if pt.Game != nil {
		return online.Sequence{}, nil
	}
	if pt.source.Redraw {
		instance, err := pt.redraw(replication)
		if err == nil {
			err = r.prepare(pt.Problem, instance, pt.Demand.TypeNames, false)
		}
		if err != nil {
			return online.Sequence{}, err
		}
	}
	return r.drawer.draw(r.instance, replication)
}

// Replicate appends one replication of every policy to the block. The tracer may be nil.
func (r *Runner) Replicate(replication int, block *store.Block, tracer Tracer) error {
	if r.point.Exact {
		return r.expectAll(block)
	}
	shared, err := r.setUp(replication, tracer)
	if err != nil {
		return fmt.Errorf("replication %d: %w", replication, err)
	}
	for i := range r.players {
		p := &r.players[i]
		if err := r.play(p, replication, shared, block, tracer); err != nil {
			return p.blame(err, fmt.Sprint(", replication ", replication))
		}
	}
	return nil
}

// A replicationSetUp is what all policies meet in a replication. It is empty where an adversary plays.
type replicationSetUp struct {
	requests  online.Sequence
	benchmark online.Benchmark
	recorded  []online.Generated // in the replay of an adversary
}

func (r *Runner) setUp(replication int, tracer Tracer) (s replicationSetUp, err error) {
	pt := r.point
	if pt.Game != nil && r.Recorded != nil {
		return r.setUpRecorded(replication, tracer)
	}
	s.requests, err = r.Draw(replication)
	if err != nil || pt.Game != nil {
		return s, err
	}
	var trace func(*online.Event)
	if tracer != nil && pt.HasBenchmark() {
		trace = tracer.Hindsight(store.HindsightPolicy)
	}
	s.benchmark, err = r.solve(s.requests, trace)
	return s, err
}

func (r *Runner) play(p *player, replication int, s replicationSetUp, block *store.Block, tracer Tracer) error {
	var trace func(*online.Event)
	if tracer != nil {
		trace = tracer.Events(p.Label)
	}
	result, err := p.result(s.requests, replication, trace)
	if err != nil {
		return err
	}
	if result.RandomOutcomes && !r.point.Traits.RandomOutcomes {
		return fault.InProblem{Problem: r.point.Problem.Name, Err: errors.New(
			"its world calls Outcomes, so its Traits must have RandomOutcomes; otherwise one replication could pass for the mean")}
	}
	if s.recorded != nil {
		block.Generated = append(block.Generated, s.recorded)
	} else if r.point.Game != nil {
		s.benchmark = result.Benchmark
		block.Generated = append(block.Generated, result.Generated)
		if err := r.traceGameSolution(p.Label, result.Generated, s.benchmark, tracer); err != nil {
			return err
		}
	}
	if err := r.point.checkUnbeaten(s.benchmark, result.Value); err != nil {
		err = fmt.Errorf("policy %q, replication %d: %w", p.Label, replication, err)
		return fault.InProblem{Problem: r.point.Problem.Name, Err: err}
	}
	run := metrics.Run{
		Point: r.Index, Replication: replication, Policy: p.Label, Arrivals: result.Arrivals,
		Value: result.Value, Benchmark: s.benchmark.Value, Kind: s.benchmark.Kind,
	}
	run.SetFigures(result.Figures)
	run.Feasible, run.HasFeasible = s.benchmark.BestKnown()
	run.Guarantee, err = p.guaranteeOf(&result)
	block.Runs = append(block.Runs, run)
	return err
}

func (p *player) guaranteeOf(result *online.Result) (float64, error) {
	c := p.conditions
	if p.Guarantee == nil || p.known && c.Arrivals == result.Arrivals && c.Approximate == result.Approximate {
		return p.guarantee, nil
	}
	c.Arrivals, c.Approximate, p.known = result.Arrivals, result.Approximate, true
	err := fault.Guard(func() error {
		p.guarantee = p.Guarantee(c)
		if !usable(p.guarantee) || p.guarantee < 0 {
			return fmt.Errorf("its guarantee is %v", p.guarantee)
		}
		return nil
	})
	return p.guarantee, err
}
