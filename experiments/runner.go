package experiments

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"strings"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/problem"
	"github.com/hindsight/hindsight/internal/store"
	"github.com/hindsight/hindsight/metrics"
	"github.com/hindsight/hindsight/sim"
)

// A runner runs replications of one point, on one goroutine.
type runner struct {
	point    *point
	instance problem.Instance
	solver   problem.Solver
	seats    []seat
	run      problem.Run

	buffer     arrivals.Buffer
	arrivals   *sim.Stream
	drawArrive *rand.Rand
	luck       *sim.Stream
}

// A seat is a policy in its world.
type seat struct {
	policy
	stream     *sim.Stream
	world      problem.World
	conditions *problem.Conditions
	remote     problem.Remote // or nil
}

func (s *seat) explain(err error) error {
	if s.remote != nil {
		return problem.RemoteError{Err: s.remote.Explain(err)}
	}
	return err
}

// leave frees the processes of external policies, for the worker's next instance.
func (r *runner) leave() {
	for i := 0; r != nil && i < len(r.seats); i++ {
		if remote := r.seats[i].remote; remote != nil {
			remote.Leave()
		}
	}
}

func newRunner(pt *point) (*runner, error) {
	r := &runner{point: pt, arrivals: sim.NewStream(pt.seed, 0, "arrivals"), luck: sim.NewStream(pt.seed, 0, "outcomes")}
	r.drawArrive, r.run.Luck, r.run.TypeNames = rand.New(r.arrivals), rand.New(r.luck), pt.demand.TypeNames
	for _, p := range pt.policies {
		// The prefix keeps a policy named "arrivals" from seeing the future.
		r.seats = append(r.seats, seat{policy: p, stream: sim.NewStream(pt.seed, 0, "policy "+p.label)})
	}
	return r, r.prepare(pt.instance)
}

// preparation is the replication whose stream a policy has while it prepares. No study reaches it.
const preparation = 1 << 62

func (r *runner) prepare(in problem.Instance) error {
	r.leave()
	r.instance, r.solver = in, nil
	shared, workers := &r.point.shared, r.point.workers
	if in != r.point.instance { // it was drawn for one replication, and the other workers are busy
		shared, workers = new(problem.Shared), 1
	}
	shared.CancelOn(r.point.cancelled)
	for i := range r.seats {
		s := &r.seats[i]
		s.conditions = r.point.conditions(in)
		s.stream.Reset(r.point.seed, preparation)
		setting := &problem.Setting{Forecast: r.point.demand.Forecast, Rand: rand.New(s.stream), Shared: shared, Seed: r.point.seed, Workers: workers, KeepLP: r.point.keepLP}
		if err := guard(func() (err error) {
			policy := s.Make()
			s.remote, _ = policy.(problem.Remote)
			s.world, err = in.World(policy, setting)
			return err
		}); err != nil {
			return fmt.Errorf("policy %q: %w", s.label, s.explain(err))
		}
	}
	return nil
}

// guard turns a panic into an error that says where it happened.
func guard(f func() error) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case problem.Abort:
			err = cause.Err
		default:
			err = fmt.Errorf("it panicked%s: %v", panicSite(), cause)
		}
	}()
	return f()
}

func panicSite() string {
	calls := make([]uintptr, 16)
	for frames := runtime.CallersFrames(calls[:runtime.Callers(3, calls)]); ; {
		if f, more := frames.Next(); !strings.HasPrefix(f.Function, "runtime.") && !strings.HasPrefix(f.Function, "internal/") {
			return fmt.Sprintf(" at %s:%d", f.File, f.Line)
		} else if !more {
			return ""
		}
	}
}

// replicate appends one replication of every policy to the block. The tracer may be nil.
func (r *runner) replicate(replication int, block *store.Block, tracer *tracer) error {
	pt := r.point
	benchmark, err := r.draw(replication)
	if err != nil {
		return fmt.Errorf("replication %d: %w", replication, err)
	}
	for i := range r.seats {
		s := &r.seats[i]
		s.stream.Reset(pt.seed, uint64(replication))
		r.luck.Reset(pt.seed, uint64(replication))
		r.run.Loop.Reset()
		if r.run.Made, r.run.Trace = nil, nil; tracer != nil {
			tracer.begin(pt.index, replication, s.label)
			r.run.Trace = tracer.record
		}
		var outcome problem.Outcome
		if err := guard(func() (err error) {
			outcome, err = s.world.Run(&r.run)
			return err
		}); err != nil {
			return fmt.Errorf("policy %q, replication %d: %w", s.label, replication, s.explain(err))
		}
		run := metrics.Run{
			Point: pt.index, Replication: replication, Policy: s.label,
			Arrivals: len(r.run.Arrivals.Types), Value: outcome.Value, Figures: outcome.Figures,
		}
		if pt.adaptive() && pt.recording != nil {
			block.Made = append(block.Made, pt.recording.made[[2]int{pt.index, replication}])
		} else if pt.adaptive() {
			benchmark, run.Arrivals = outcome.Benchmark, len(r.run.Made)
			block.Made = append(block.Made, r.run.Made)
		}
		run.Benchmark, run.Kind = benchmark.Value, benchmark.Kind
		run.Feasible, run.HasFeasible = benchmark.BestKnown()
		if s.Guarantee != nil {
			s.conditions.Arrivals, s.conditions.Approximate = run.Arrivals, outcome.Approximate
			run.Guarantee = s.Guarantee(s.conditions)
		}
		block.Runs = append(block.Runs, run)
	}
	return nil
}

// draw sets up what all policies share in a replication, and gives its benchmark.
func (r *runner) draw(replication int) (problem.Benchmark, error) {
	pt := r.point
	if pt.adaptive() && pt.recording != nil {
		return r.drawRecorded(replication)
	} else if pt.adaptive() {
		return problem.Benchmark{}, nil
	}
	if pt.source.Redraw {
		in, err := pt.source.Draw(instanceRand(pt.seed, replication))
		if err == nil {
			err = r.prepare(in)
		}
		if err != nil {
			return problem.Benchmark{}, err
		}
	}
	r.arrivals.Reset(pt.seed, uint64(replication))
	r.run.Arrivals = pt.demand.Process.Draw(r.drawArrive, &r.buffer)
	if !pt.sameBenchmark() {
		return r.solve()
	}
	pt.benchmark.Do(func() { pt.benchmark.Benchmark, pt.benchmark.err = r.solve() })
	return pt.benchmark.Benchmark, pt.benchmark.err
}

func (r *runner) solve() (problem.Benchmark, error) {
	if r.solver == nil {
		var typical *arrivals.Sequence
		if pt := r.point; !pt.sameBenchmark() && !pt.source.Redraw {
			typical = new(pt.firstArrivals())
		}
		r.solver = r.instance.Hindsight(problem.SolverOptions{Typical: typical, KeepLP: r.point.keepLP})
	}
	return r.solver(r.run.Arrivals)
}
