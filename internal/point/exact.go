package point

import (
	"errors"
	"fmt"

	"github.com/hindsight/hindsight/internal/solver/lp"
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
	m.value.Add(weight * value)
	m.benchmark.Add(weight * b.Value)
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
	p, sum := &r.players[policy], new(meanSum)
	r.sequences.Reset()
	for more := true; more; more = r.sequences.Next() {
		requests, err := r.chooseSequence()
		if err != nil {
			return Mean{}, err
		}
		benchmark, err := r.solve(requests, nil)
		if err != nil {
			return Mean{}, err
		}
		if err := r.expectOn(p, requests, benchmark, mostCases, sum); err != nil {
			return Mean{}, err
		}
	}
	return sum.result(), nil
}

// expectOn adds the cases of one sequence.
func (r *Runner) expectOn(p *player, requests online.Sequence, benchmark online.Benchmark, mostCases int, sum *meanSum) error {
	r.choices.Reset()
	for more := true; more; more = r.choices.Next() {
		result, guarantee, err := r.playChecked(p, requests, benchmark, sum.Runs)
		if _, continuous := errors.AsType[fault.NotFinite](err); continuous {
			return fmt.Errorf("policy %q: %w", p.Label, err)
		}
		if err != nil {
			return p.blame(err, "")
		}
		if sum.Runs >= mostCases || sum.Runs == 0 && r.sequences.Width()*r.choices.Width() > float64(mostCases) {
			return ErrTooManyCases
		}
		sum.add(r.point, r.sequences.Probability()*r.choices.Probability(), result.Value, benchmark, guarantee)
	}
	if r.choices.Unsteady() {
		return fault.NotFinite{What: fmt.Sprintf("policy %q made other choices after the same answers, so it has a source of randomness of its own", p.Label)}
	}
	return nil
}

func (r *Runner) playChecked(p *player, requests online.Sequence, benchmark online.Benchmark, replication int) (online.Result, float64, error) {
	result, err := p.trial.Play(requests, replication, nil)
	if err != nil {
		return result, 0, err
	}
	if err := r.point.checkUnbeaten(benchmark, result.Value); err != nil {
		return result, 0, fault.InProblem{Problem: r.point.Problem.Name, Err: fmt.Errorf("policy %q: %w", p.Label, err)}
	}
	guarantee, err := p.guaranteeOf(&result)
	return result, guarantee, err
}

// chooseSequence gives the sequence of the case in hand.
func (r *Runner) chooseSequence() (online.Sequence, error) {
	pt := r.point
	switch {
	case pt.Game != nil:
		return online.Sequence{}, fault.NotFinite{What: "an adversary makes up the requests"}
	case pt.source.Redraw:
		return online.Sequence{}, fault.NotFinite{What: "the family is redrawn in each replication"}
	case pt.sameSequence():
		return r.drawer.draw(r.instance, 0)
	case len(pt.Problem.Marks) > 0:
		return online.Sequence{}, fault.NotFinite{What: "the requests' marks are drawn"}
	}
	chosen, finite := pt.Demand.Process.Choose(r.sequences.Choose, &r.drawer.buffer)
	if !finite {
		return online.Sequence{}, fault.NotFinite{What: fmt.Sprintf("the process %s draws continuous times", pt.Demand.Name)}
	}
	return online.Sequence{Times: chosen.Times, Types: chosen.Types}, nil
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
			result, guarantee, err := r.playChecked(p, s.requests, s.benchmark, replication)
			if err != nil {
				return nil, p.blame(err, "")
			}
			sums[i].add(r.point, 1/float64(replications), result.Value, s.benchmark, guarantee)
		}
	}
	var means []Mean
	for i := range sums {
		means = append(means, sums[i].result())
	}
	return means, nil
}
