package metrics

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestIntervalsCoverAKnownRatio(t *testing.T) {
	const studies = 4000
	r := rand.New(rand.NewPCG(1, 1))
	for _, n := range []int{5, 100} {
		covered, tied := 0.0, 0.0
		for range studies {
			var tally Tally
			for range n {
				b := 1e9 + 1e4*r.NormFloat64() // the benchmark's spread dwarfs the policies' own
				tally.Add([]Run{{Value: 0.7*b + r.NormFloat64(), Benchmark: b}, {Value: 0.7*b + r.NormFloat64(), Benchmark: b}})
			}
			s := tally.Summaries()
			if *s[0].RatioLow <= 0.7 && 0.7 <= *s[0].RatioHigh {
				covered++
			}
			if *s[0].TiedWithBest && *s[1].TiedWithBest {
				tied++
			}
		}
		for _, share := range []float64{covered / studies, tied / studies} {
			if math.Abs(share-0.95) > 4*math.Sqrt(0.95*0.05/studies) {
				t.Errorf("n = %d: covered %v and tied %v of %d", n, covered, tied, studies)
			}
		}
	}
}

func TestSummaryByHand(t *testing.T) {
	tally := Tally{Minimize: true}
	tally.Add([]Run{{Value: 2, Benchmark: 1, Kind: Optimum, Guarantee: 2}, {Value: 2, Benchmark: 1, Kind: Optimum, Guarantee: 2}})
	if s := tally.Summaries()[0]; s.RatioLow != nil || s.RatioSD != nil || *s.Ratio != 2 {
		t.Errorf("after one run: %+v", s)
	}
	tally.Add([]Run{{Replication: 1, Value: 9, Benchmark: 3, Kind: Bound, Guarantee: 3}, {Value: 9, Benchmark: 3, Kind: Optimum}})
	tally.Add([]Run{{Replication: 2, Value: 1, Kind: Optimum, Guarantee: 2}, {Value: 1, Kind: Optimum, Guarantee: 2}})
	s := tally.Summaries()
	// The residuals v − 3b are −1, 0 and 1, and t(0.975, 2) = 4.30265.
	if half := 4.302652729696142 / math.Sqrt(3) / (4.0 / 3); math.Abs(*s[0].RatioHigh-3-half) > 1e-9 {
		t.Errorf("the interval ends at %v, want %v", *s[0].RatioHigh, 3+half)
	}
	if *s[0].WorstRatio != 3 || *s[0].WorstReplication != 1 || s[0].BenchmarkKind != Bound || *s[0].Guarantee != 3 {
		t.Errorf("%+v", s[0])
	}
	if s[1].Guarantee != nil || s[1].BenchmarkKind != Optimum {
		t.Errorf("%+v", s[1])
	}
}

func TestUndefinedFiguresAreNil(t *testing.T) {
	var zero, drawn Tally
	drawn.Drawn = true
	for range 3 {
		zero.Add([]Run{{}})
		drawn.Add([]Run{{Value: 1, Benchmark: 2}})
	}
	if s := zero.Summaries()[0]; s.Ratio != nil || s.RatioLow != nil || s.WorstRatio != nil || s.TiedWithBest != nil {
		t.Errorf("%+v", s)
	}
	if s := drawn.Summaries()[0]; s.WorstRatio != nil || *s.RatioLow != 0.5 {
		t.Errorf("%+v", s)
	}
}

func TestValueRegretAndFigureIntervalsCover(t *testing.T) {
	const studies = 4000
	r := rand.New(rand.NewPCG(2, 2))
	covered := map[string]float64{}
	for range studies {
		var tally Tally
		for i := range 30 {
			run := Run{Benchmark: 100 + 10*r.NormFloat64(), Kind: Optimum}
			run.Value = run.Benchmark - 20 + r.NormFloat64()
			run.Figures[0] = 50 + r.NormFloat64()
			if i%10 != 0 { // only three runs have the figure
				run.Figures[0] = math.NaN()
			}
			tally.Add([]Run{run})
		}
		count := func(name string, truth float64, low, high *float64) {
			if *low <= truth && truth <= *high {
				covered[name]++
			}
		}
		s := tally.Summaries()[0]
		count("value", 80, s.ValueLow, s.ValueHigh)
		count("regret", 20, s.RegretLow, s.RegretHigh)
		low, high := tally.FigureInterval(0, 0)
		count("figure", 50, low, high)
	}
	for _, name := range []string{"value", "regret", "figure"} {
		if share := covered[name] / studies; math.Abs(share-0.95) > 4*math.Sqrt(0.95*0.05/studies) {
			t.Errorf("the interval of the %s covers %v", name, share)
		}
	}
}

func TestIntervalsStayPossible(t *testing.T) {
	summary := func(minimize bool, kind Kind, values ...float64) Summary {
		tally := Tally{Minimize: minimize}
		for _, v := range values {
			tally.Add([]Run{{Value: v, Benchmark: 10, Kind: kind}})
		}
		return tally.Summaries()[0]
	}
	s := summary(false, Optimum, 0, 10, 10)
	if got := [...]float64{*s.RatioLow, *s.RatioHigh, *s.ValueLow, *s.ValueHigh, *s.RegretLow, *s.RegretHigh}; got != [...]float64{0, 1, 0, 10, 0, 10} {
		t.Errorf("maximizing: %v", got)
	}
	if s := summary(true, Bound, 10, 10, 40); *s.RatioLow != 1 || *s.ValueLow != 10 || *s.RegretLow != 0 || *s.Regret != 10 {
		t.Errorf("minimizing: %+v", s)
	}
	if s := summary(true, Witness, 10, 10, 40); *s.RatioLow >= 1 || *s.RegretLow >= 0 {
		t.Errorf("a policy can beat a witness: %+v", s)
	}
	if s := summary(false, Optimum, -1, 10, 10); *s.ValueLow >= 0 {
		t.Errorf("a value that was negative can be so again: %+v", s)
	}
}

func TestDoubts(t *testing.T) {
	doubt := func(n int, run func(i int) Run) IntervalWarning {
		var tally Tally
		for i := range n {
			tally.Add([]Run{run(i)})
		}
		return tally.IntervalWarning(0)
	}
	if d := doubt(100, func(i int) Run { return Run{Value: 0.3 * float64(i), Benchmark: 0.7 * float64(i)} }); !d.NoSpread {
		t.Errorf("one ratio: %+v", d)
	}
	// Three equal outliers carry a third each, wherever they come.
	for _, first := range []int{0, 500, 997} {
		d := doubt(1000, func(i int) Run {
			if first <= i && i < first+3 {
				return Run{Value: 1, Benchmark: 1000}
			}
			return Run{Value: 1, Benchmark: 1}
		})
		if want := 2.0 / 3 * 0.997; d.NoSpread || d.Outliers != 2 || math.Abs(d.Share-want) > 1e-9 {
			t.Errorf("outliers from run %d: %+v, want 2 with the share %v", first, d, want)
		}
	}
	r := rand.New(rand.NewPCG(3, 3))
	for range 200 {
		if d := doubt(200, func(int) Run { return Run{Value: 5 + r.NormFloat64(), Benchmark: 20 + r.NormFloat64()} }); d != (IntervalWarning{}) {
			t.Errorf("normal runs: %+v", d)
		}
	}
}

func TestFeasibleNeedsEveryRun(t *testing.T) {
	var tally Tally
	tally.Add([]Run{{Value: 1, Benchmark: 8, Feasible: 3, HasFeasible: true}})
	tally.Add([]Run{{Value: 1, Benchmark: 8, Feasible: 5, HasFeasible: true}})
	if s := tally.Summaries()[0]; *s.Feasible != 4 || *s.RatioFeasible != 0.25 {
		t.Errorf("%+v", s)
	}
	tally.Add([]Run{{Value: 1, Benchmark: 8}})
	if s := tally.Summaries()[0]; s.Feasible != nil || s.RatioFeasible != nil {
		t.Errorf("%+v", s)
	}
}

func TestInOneRunOnlyEqualsAreTied(t *testing.T) {
	tenth := 0.1
	var tally Tally
	tally.Add([]Run{{Value: tenth + 0.2, Benchmark: 1}, {Value: 0.3, Benchmark: 1}, {Value: 0.2999, Benchmark: 1}})
	for i, s := range tally.Summaries() {
		if s.TiedWithBest == nil || *s.TiedWithBest != (i < 2) {
			t.Errorf("policy %d: %+v", i, s)
		}
	}
}
