package worst

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync"

	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/point"
	"github.com/hindsight/hindsight/internal/system/fault"
	"github.com/hindsight/hindsight/metrics"
)

// A precision says how much work a score may take.
type precision struct {
	cases   int // the most for an exact mean, or 0 if there is none
	samples int // otherwise, on random numbers that all candidates share
}

// A score says how bad a candidate is for the policy.
type score struct {
	// share is the policy's value over what it is held against, or for costs the inverse. So lower is worse.
	// It is +Inf for a candidate that does not count, and why then says so.
	share float64
	why   error
	// refused says that it does not count because the problem or the policy would not take it.
	refused bool
	// broken says that the exact mean breaks the policy's guarantee.
	broken bool
	exact  bool
	runs   int
}

func discarded(why error) score { return score{share: math.Inf(1), why: why} }

func refused(why error) score { return score{share: math.Inf(1), why: why, refused: true} }

// worseThan puts a broken guarantee before any ratio.
func (s score) worseThan(other score) bool {
	if s.broken != other.broken {
		return s.broken
	}
	return s.share < other.share
}

// A Failure is a policy's illegal move, or a panic, with the instance on which it came.
type Failure struct {
	Instance *Instance
	Err      error
}

func (f *Failure) Error() string { return f.Err.Error() }

func (f *Failure) Unwrap() error { return f.Err }

// A judge scores candidates. It is safe for concurrent use, and a score depends on its arguments alone.
type judge struct {
	*Options
	ctx   context.Context
	bound bool // a bound counts as a benchmark
	known sync.Map
}

type knownKey struct {
	candidate string
	precision
}

// score remembers what it has worked out, since chains often come back to a graph.
func (j *judge) score(c *candidate, p precision) (score, error) {
	key := knownKey{c.key(), p}
	if s, found := j.known.Load(key); found {
		return s.(score), nil
	}
	s, err := j.scoreAfresh(c, p)
	if err == nil && (s.runs > 10 || len(key.candidate) < 100) {
		j.known.Store(key, s)
	}
	return s, err
}

func (j *judge) scoreAfresh(c *candidate, p precision) (score, error) {
	if err := j.ctx.Err(); err != nil {
		return score{}, err
	}
	if len(c.requests()) == 0 {
		return discarded(errors.New("there are no requests")), nil
	}
	in := c.instance()
	pt, err := j.load(in)
	if _, inProblem := errors.AsType[fault.InProblem](err); inProblem {
		return score{}, &Failure{in, err}
	}
	if err != nil {
		return refused(err), nil
	}
	means, exact, err := j.means(pt, p)
	if refusal, isRefusal := errors.AsType[refusal](err); isRefusal {
		return refused(refusal.error), nil
	}
	if err != nil {
		return score{}, &Failure{in, err}
	}
	s := j.compare(means)
	s.exact, s.broken = exact, s.broken && exact
	for _, m := range means {
		s.runs += m.Runs
	}
	return s, nil
}

func (j *judge) load(in *Instance) (*point.Point, error) {
	env := &input.Env{Note: func(string) {}, InMemory: map[string][][]string{}}
	defer env.Close()
	for _, t := range in.Tables {
		env.InMemory[t.File()] = t.Rows
	}
	loader := point.Loader{Env: env, Entry: j.Entry, Own: j.Own, Once: true}
	return loader.Load(in.Scenario(j.Scenario))
}

// A refusal is a policy's refusal to prepare for an instance.
type refusal struct{ error }

func (j *judge) newRunner(pt *point.Point, enumerate bool) (*point.Runner, error) {
	r, err := point.NewRunner(pt, point.RunnerOptions{Context: j.ctx, Workers: 1, Enumerate: enumerate})
	_, inChild := errors.AsType[fault.InChild](err)
	_, panicked := errors.AsType[fault.Panic](err)
	if err != nil && !inChild && !panicked && !cannotEnumerate(err) && j.ctx.Err() == nil {
		err = refusal{err}
	}
	return r, err
}

func cannotEnumerate(err error) bool {
	_, continuous := errors.AsType[fault.NotFinite](err)
	return continuous || errors.Is(err, point.ErrTooManyCases)
}

// means gives each policy's mean: exact if it can, and otherwise from samples.
func (j *judge) means(pt *point.Point, p precision) (means []point.Mean, exact bool, err error) {
	if p.cases > 0 {
		means, err = j.exactMeans(pt, p.cases)
		if !cannotEnumerate(err) {
			return means, true, err
		}
	}
	r, err := j.newRunner(pt, false)
	if err != nil {
		return nil, false, err
	}
	defer r.Release()
	means, err = r.Sample(p.samples)
	return means, false, err
}

func (j *judge) exactMeans(pt *point.Point, cases int) (means []point.Mean, err error) {
	r, err := j.newRunner(pt, true)
	if err != nil {
		return nil, err
	}
	defer r.Release()
	for policy := range pt.Policies {
		mean, err := r.Expect(policy, cases)
		if err != nil {
			return nil, err
		}
		means = append(means, mean)
	}
	return means, nil
}

// compare holds the policy against its rival, its guarantee, or the benchmark.
func (j *judge) compare(means []point.Mean) score {
	own, minimize := means[0], j.Entry.Problem.Minimize
	share := func(against float64) float64 {
		if minimize {
			return against / own.Value
		}
		return own.Value / against
	}
	var s score
	switch {
	case j.Optimum != 0 && !(math.Abs(own.Benchmark/j.Optimum-1) < 1e-9):
		return discarded(fmt.Errorf("no instance was found whose optimum is %v", j.Optimum))
	case len(means) > 1:
		s.share = share(means[1].Value)
	case own.Kind != metrics.Optimum && (!j.bound || own.Kind != metrics.Bound):
		return discarded(j.onlyABound())
	case j.AgainstGuarantee && own.Guarantee == 0:
		return discarded(errors.New("the policy has no guarantee on the instances tried; --set and --arrivals may meet its conditions, which `list policies` gives"))
	case j.AgainstGuarantee:
		s.share = share(own.Guarantee * own.Benchmark)
	default:
		s.share = share(own.Benchmark)
	}
	if !(s.share >= 0) || math.IsInf(s.share, 1) {
		return discarded(errors.New("there is no ratio, since a value is 0 or negative"))
	}
	s.broken = len(means) == 1 && own.Guarantee > 0 && share(own.Guarantee*own.Benchmark) < 1-1e-9
	return s
}

func (j *judge) onlyABound() error {
	const why = "the benchmark is only a bound, which a search would exploit; "
	if j.keepsLP() {
		return errors.New(why + `leave out benchmark = "lp", or use --against guarantee`)
	}
	return errors.New(why + "choose a smaller size")
}
