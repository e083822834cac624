package metrics

import "math"

// SampleSize is the number of runs from which percentiles are taken. Replications are
// independent, so the first so many are a fair sample.
const SampleSize = 10_000

// A Tally takes the runs of one point, a replication at a time, in memory that does not
// grow. Fed in order, it gives the same last digit however the runs were computed.
type Tally struct {
	// Minimize says that a lower ratio is better.
	Minimize bool
	// Drawn says that outcomes are random, so that a single run's ratio means little.
	Drawn bool

	n        int
	policies []tallied
	// Each policy has two variables, value and benchmark. Sums are of their distances from
	// the first run, which keeps squares small, and a constant exactly constant.
	first, sums, step []float64
	products          [][]float64 // the lower triangle
}

// tallied is what a Tally keeps of one policy, beside the sums that pair it with the others.
type tallied struct {
	label       string
	kind        Kind
	guarantee   float64
	worst       float64
	worstAt     int // or -1
	sample      []float64
	arrivals    float64
	negative    bool // some run had a negative value
	outliers    outliers
	feasible    series
	figures     []series
	expectation *Expectation
}

func valueOf(policy int) int     { return 2 * policy }
func benchmarkOf(policy int) int { return 2*policy + 1 }

// Add takes one replication: a run for each policy, always in the same order.
func (t *Tally) Add(runs []Run) {
	if t.n == 0 {
		t.start(runs)
	}
	t.n++
	for p := range runs {
		t.step[valueOf(p)] = runs[p].Value - t.first[valueOf(p)]
		t.step[benchmarkOf(p)] = runs[p].Benchmark - t.first[benchmarkOf(p)]
	}
	for i, a := range t.step {
		t.sums[i] += a
		for j, b := range t.step[:i+1] {
			t.products[i][j] += float64(a * b) // the conversion forbids fusing, which processors differ on
		}
	}
	for p := range runs {
		t.note(p, &runs[p])
	}
}

func (t *Tally) start(runs []Run) {
	for _, run := range runs {
		t.policies = append(t.policies, tallied{
			label: run.Policy, kind: run.Kind, guarantee: run.Guarantee, worstAt: -1,
			figures: make([]series, run.figureCount()), expectation: run.Expectation,
		})
		t.first = append(t.first, run.Value, run.Benchmark)
	}
	t.sums, t.step = make([]float64, len(t.first)), make([]float64, len(t.first))
	for i := range t.first {
		t.products = append(t.products, make([]float64, i+1))
	}
}

func (t *Tally) worse(a, b float64) bool { return a != b && a > b == t.Minimize }

func (t *Tally) note(policy int, run *Run) {
	p := &t.policies[policy]
	if p.kind == Optimum {
		p.kind = run.Kind
	}
	if run.Guarantee == 0 || p.guarantee != 0 && t.worse(run.Guarantee, p.guarantee) {
		p.guarantee = run.Guarantee
	}
	p.arrivals += float64(run.Arrivals)
	p.negative = p.negative || run.Value < 0
	scored := pair{run.Value, run.Benchmark}
	if run.Kind == None {
		scored.benchmark = 1
	}
	if p.outliers.mayTake(scored, t.n) {
		p.outliers.add(scored, t.mean(valueOf(policy))/t.meanBenchmark(policy))
	}
	if run.HasFeasible {
		p.feasible.add(run.Feasible)
	}
	for i := range p.figures {
		p.figures[i].add(run.Figure(i))
	}
	if run.Benchmark == 0 || run.Kind == None {
		return
	}
	ratio := run.Value / run.Benchmark
	if p.worstAt < 0 || t.worse(ratio, p.worst) {
		p.worst, p.worstAt = ratio, run.Replication
	}
	if len(p.sample) < SampleSize {
		p.sample = append(p.sample, ratio)
	}
}

// Replications is the number added so far.
func (t *Tally) Replications() int { return t.n }

// Arrivals is the mean number of arrivals that a policy met.
func (t *Tally) Arrivals(policy int) float64 {
	if e := t.Expectation(policy); e != nil {
		return e.Arrivals
	}
	return t.policies[policy].arrivals / float64(t.n)
}

// Expectation is that of a policy's run in an exact study, or nil.
func (t *Tally) Expectation(policy int) *Expectation { return t.policies[policy].expectation }

func (t *Tally) mean(i int) float64 { return t.first[i] + t.sums[i]/float64(t.n) }

// A series sums one figure, over the runs that have it.
type series struct {
	n                   int
	first, sum, squares float64 // the sums are of distances from first
	negative            bool
}

func (s *series) add(v float64) {
	if math.IsNaN(v) {
		return
	}
	if s.n == 0 {
		s.first = v
	}
	s.n++
	step := v - s.first
	s.sum += step
	s.squares += float64(step * step)
	s.negative = s.negative || v < 0
}

func (s *series) estimate() Estimate {
	n := float64(s.n)
	return Estimate{s.first + s.sum/n, math.Sqrt(max(0, s.squares-s.sum*s.sum/n) / (n - 1) / n)}
}
