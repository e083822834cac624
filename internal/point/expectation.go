package point

import (
	"fmt"
	"math"
	"math/big"

	"github.com/hindsight/hindsight/internal/output/store"
	"github.com/hindsight/hindsight/internal/solver/cases"
	"github.com/hindsight/hindsight/internal/solver/lp"
	"github.com/hindsight/hindsight/metrics"
)

// overrun is how many times its limit a policy's cases may turn out to be, since their count was an estimate.
const overrun = 4

// expectAll appends a run for each policy, which holds its expectations.
func (r *Runner) expectAll(block *store.Block) error {
	for i := range r.players {
		run, err := r.expectRun(&r.players[i])
		if err != nil {
			return err
		}
		block.Runs = append(block.Runs, run)
	}
	return nil
}

func (r *Runner) expectRun(p *player) (metrics.Run, error) {
	sums := expectations{figures: make([]partialMean, len(r.point.Problem.Figures))}
	most := overrun * r.mostCases(p)
	err := r.eachCase(p, func(c playedCase) error {
		if sums.Runs >= most {
			return fmt.Errorf("policy %q has over %v cases, far more than was estimated; %s", p.Label, cases.CountOf(most), smallerRemedy)
		}
		sums.addCase(r, c)
		return r.Context.Err()
	})
	if err != nil {
		return metrics.Run{}, err
	}
	run := sums.run()
	run.Point, run.Policy = r.Index, p.Label
	return run, nil
}

// expectations adds up all that a run reports, over the cases.
type expectations struct {
	meanSum
	arrivals, feasible partialMean
	figures            []partialMean

	chance                           cases.Chance
	valueFraction, benchmarkFraction cases.Fraction
}

func (e *expectations) addCase(r *Runner, c playedCase) {
	probability := r.probability()
	e.add(r.point, probability, c.Value, c.Benchmark, c.guarantee)
	e.arrivals.add(probability, float64(c.Arrivals))
	if feasible, known := c.Benchmark.BestKnown(); known {
		e.feasible.add(probability, feasible)
	}
	for i, figure := range c.Figures {
		e.figures[i].add(probability, figure)
	}
	e.chance.Set(&r.sequences, &r.choices)
	e.valueFraction.Add(&e.chance, c.Value)
	e.benchmarkFraction.Add(&e.chance, c.Benchmark.Value)
}

func (e *expectations) run() metrics.Run {
	mean, value, benchmark := e.result(), e.valueFraction.Sum(), e.benchmarkFraction.Sum()
	exact := &metrics.Expectation{Cases: mean.Runs, Arrivals: e.arrivals.mean()}
	run := metrics.Run{Arrivals: int(math.Round(exact.Arrivals)), Kind: mean.Kind, Guarantee: mean.Guarantee, Expectation: exact}
	run.Value, exact.ValueFraction = preferFraction(value, mean.Value)
	run.Benchmark, exact.BenchmarkFraction = preferFraction(benchmark, mean.Benchmark)
	if value != nil && benchmark != nil && benchmark.Sign() != 0 {
		exact.RatioFraction = new(big.Rat).Quo(value, benchmark).RatString()
	}
	if e.feasible.cases == mean.Runs {
		run.Feasible, run.HasFeasible = e.feasible.mean(), true
	}
	if run.Kind == metrics.Optimum { // they are the same, but for the order of the sums
		run.Feasible = run.Benchmark
	}
	var figures []float64
	for i := range e.figures {
		figures = append(figures, e.figures[i].mean())
	}
	run.SetFigures(figures)
	return run
}

// preferFraction gives the number nearest to a fraction, and its text. Without a fraction it gives the rounded sum.
func preferFraction(fraction *big.Rat, sum float64) (float64, string) {
	if fraction == nil {
		return sum, ""
	}
	nearest, _ := fraction.Float64()
	return nearest, fraction.RatString()
}

// A partialMean is the mean of a figure, over the cases that have it.
type partialMean struct {
	cases int
	// The sum is of distances from the first case, which keeps a constant exactly constant.
	first       float64
	sum, weight lp.Sum
}

func (m *partialMean) add(probability, v float64) {
	if math.IsNaN(v) {
		return
	}
	if m.cases == 0 {
		m.first = v
	}
	m.cases++
	m.sum.Add(float64(probability * (v - m.first)))
	m.weight.Add(probability)
}

// mean is NaN if no case has the figure.
func (m *partialMean) mean() float64 { return m.first + m.sum.Value()/m.weight.Value() }
