package point

import (
	"errors"
	"fmt"

	"github.com/hindsight/hindsight/internal/solver/lp"
	"github.com/hindsight/hindsight/internal/system/engine"
	"github.com/hindsight/hindsight/internal/system/fault"
	"github.com/hindsight/hindsight/metrics"
	"github.com/hindsight/hindsight/sim/online"
)

// A Mean is how a policy does on average.
type Mean struct {
	Value, Benchmark float64
	// Kind is the least exact of the benchmarks' kinds.
	Kind metrics.Kind
	// Guarantee is the weakest of the runs', or 0 unless each has one.
	Guarantee float64
	Runs      int
}

// A meanSum adds runs up.
type meanSum struct {
	Mean
	value, benchmark lp.Sum
}

func (m *meanSum) add(pt *Point, weight, value float64, b online.Benchmark, guarantee float64) {
	m.value.Add(float64(weight * value)) // the conversion forbids fusing, which processors differ on
	m.benchmark.Add(float64(weight * b.Value))
	if m.Runs == 0 || b.Kind != metrics.Optimum {
		m.Kind = b.Kind
	}
	weaker := guarantee < m.Guarantee != pt.Problem.Minimize
	if m.Runs == 0 || guarantee == 0 || m.Guarantee != 0 && weaker {
		m.Guarantee = guarantee
	}
	m.Runs++
}

func (m *meanSum) result() Mean {
	m.Value, m.Benchmark = m.value.Value(), m.benchmark.Value()
	return m.Mean
}

// ErrTooManyCases says that Expect gave up.
var ErrTooManyCases = errors.New("there are too many cases")

// Expect gives a policy's exact mean, over every sequence and every finite choice of the policy and
// the world. The runner must have been made with Enumerate. The error is a fault.NotFinite if
// something draws a continuous number, and ErrTooManyCases if there seem to be more than mostCases.
func (r *Runner) Expect(policy, mostCases int) (Mean, error) {
	var sum meanSum
	err := r.eachCase(&r.players[policy], func(c playedCase) error {
		if sum.Runs >= mostCases || sum.Runs == 0 && r.sequences.Width()*r.choices.Width() > float64(mostCases) {
			return ErrTooManyCases
		}
		sum.add(r.point, r.probability(), c.Value, c.Benchmark, c.guarantee)
		return nil
	})
	if err != nil {
		return Mean{}, err
	}
	return sum.result(), nil
}

// A runChooser refuses a choice that is made while a policy prepares, since all cases would share its one outcome.
type runChooser struct {
	engine.Chooser
	prepared bool
}

func (c *runChooser) Choose(n int, weights []float64) int {
	if !c.prepared && n > 1 {
		online.Abort(fault.NotFinite{What: "it makes a random choice while it prepares", Remedy: "make that choice at the start of each run"})
	}
	return c.Chooser.Choose(n, weights)
}

// A playedCase is the result of a run, whose Benchmark is set with or without an adversary.
type playedCase struct {
	online.Result
	guarantee float64
}

// probability is that of the case that has just been played.
func (r *Runner) probability() float64 { return r.sequences.Probability() * r.choices.Probability() }

// eachCase plays every sequence, with every way in which the choices of the policy and the world can fall.
func (r *Runner) eachCase(p *player, visit func(playedCase) error) error {
	if err := r.point.checkFinite(); err != nil {
		return err
	}
	r.sequences.Reset()
	for more := true; more; more = r.sequences.Next() {
		requests, err := r.chooseSequence(r.sequences.Choose)
		if err != nil {
			return err
		}
		var benchmark online.Benchmark
		if r.point.Game == nil {
			benchmark, err = r.solve(requests, nil)
		}
		if err != nil {
			return err
		}
		if err := r.eachCaseOf(p, requests, benchmark, visit); err != nil {
			return err
		}
	}
	return nil
}

// eachCaseOf plays the cases of one sequence.
func (r *Runner) eachCaseOf(p *player, requests online.Sequence, benchmark online.Benchmark, visit func(playedCase) error) error {
	r.choices.Reset()
	for more := true; more; more = r.choices.Next() {
		c, err := r.playChecked(p, requests, benchmark, 0)
		if err == nil && p.session != nil {
			r.choices.Rewind()
			err = p.checkAnswers(requests, p.session.Answers())
		}
		if err != nil {
			return p.blame(err, "")
		}
		if r.choices.Unsteady() {
			break
		}
		if err := visit(c); err != nil {
			return err
		}
	}
	if r.choices.Unsteady() {
		return p.blame(fault.NotFinite{What: "it made other choices after the same answers, with randomness or memory of its own"}, "")
	}
	return nil
}

func (r *Runner) playChecked(p *player, requests online.Sequence, benchmark online.Benchmark, replication int) (c playedCase, err error) {
	c.Result, err = p.trial.Play(requests, replication, nil)
	if err != nil {
		return c, err
	}
	if r.point.Game == nil {
		c.Benchmark = benchmark
	}
	if err := r.point.checkUnbeaten(c.Benchmark, c.Value); err != nil {
		return c, fault.InProblem{Problem: r.point.Problem.Name, Err: fmt.Errorf("policy %q: %w", p.Label, err)}
	}
	c.guarantee, err = p.guaranteeOf(&c.Result)
	return c, err
}

// checkAnswers plays a run again, in which an external policy gets another seed, and must answer as before.
func (p *player) checkAnswers(requests online.Sequence, before uint64) error {
	if _, err := p.trial.Play(requests, 0, nil); err != nil {
		return err
	}
	if p.session.Answers() != before {
		return fault.NotFinite{What: "its decisions change with the seed", Remedy: `have it ask for each random choice with "choose"`}
	}
	return nil
}

// chooseSequence gives the sequence that the choices lead to. The point must have passed checkFinite.
func (r *Runner) chooseSequence(choose func(n int, weights []float64) int) (s online.Sequence, err error) {
	switch pt := r.point; {
	case pt.Game != nil:
		return s, nil
	case pt.sameSequence():
		return r.drawer.draw(r.instance, 0)
	}
	err = fault.Guard(func() error {
		chosen, _ := r.point.Demand.Process.DrawWith(choose, &r.drawer.buffer)
		s = online.Sequence{Times: chosen.Times, Types: chosen.Types}
		return nil
	})
	return s, err
}

// Sample gives each policy's mean over the first so many replications.
func (r *Runner) Sample(replications int) ([]Mean, error) {
	sums := make([]meanSum, len(r.players))
	for replication := range replications {
		s, err := r.setUp(replication, nil)
		if err != nil {
			return nil, err
		}
		for i := range r.players {
			p := &r.players[i]
			c, err := r.playChecked(p, s.requests, s.benchmark, replication)
			if err != nil {
				return nil, p.blame(err, "")
			}
			sums[i].add(r.point, 1/float64(replications), c.Value, c.Benchmark, c.guarantee)
		}
	}
	var means []Mean
	for i := range sums {
		means = append(means, sums[i].result())
	}
	return means, nil
}
