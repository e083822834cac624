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
