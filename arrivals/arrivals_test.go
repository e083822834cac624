package arrivals_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/hindsight/hindsight/arrivals"
)

func draws(t *testing.T, p *arrivals.Process, n int, each func(arrivals.Sequence)) {
	t.Helper()
	r, b := rand.New(rand.NewPCG(1, 2)), new(arrivals.Buffer)
	for range n {
		s := p.Draw(r, b)
		if len(s.Times) != len(s.Types) || !slices.IsSorted(s.Times) {
			t.Fatalf("a malformed sequence: %v", s)
		}
		each(s)
	}
	if allocs := testing.AllocsPerRun(20, func() { p.Draw(r, b) }); allocs != 0 {
		t.Errorf("%v allocations a draw", allocs)
	}
}

func chiSquare(t *testing.T, observed, expected []float64) {
	t.Helper()
	if p := (distuv.ChiSquared{K: float64(len(expected))}).Survival(stat.ChiSquare(observed, expected)); !(p > 1e-4) {
		t.Errorf("observed %v, expected %v: p = %g", observed, expected, p)
	}
}

func kolmogorov(t *testing.T, sample []float64, cdf func(float64) float64) {
	t.Helper()
	slices.Sort(sample)
	n := float64(len(sample))
	for i, x := range sample {
		if gap := math.Abs(cdf(x) - (float64(i)+0.5)/n); gap > 2.2/math.Sqrt(n) {
			t.Fatalf("the distribution is off by %v at %v", gap, x)
		}
	}
}

func TestFixedSpacesArrivalsEvenly(t *testing.T) {
	p := arrivals.Fixed(arrivals.Sequence{Types: []int32{2, 0, 1, 1}}, 8)
	draws(t, p, 2, func(s arrivals.Sequence) {
		if got := fmt.Sprint(s); got != "{[0 2 4 6] [2 0 1 1]}" {
			t.Error(got)
		}
	})
	if f := p.Forecast(); !f.Exact() || f.Times() != nil || f.Types() != 0 {
		t.Errorf("the forecast tells too much or too little: %+v", f)
	}
}

func TestEveryOrderIsEquallyLikely(t *testing.T) {
	base, once := []int32{0, 1, 2, 3}, arrivals.Empirical([]float64{5})
	for _, p := range []*arrivals.Process{
		arrivals.Permutation(arrivals.Sequence{Types: base, Times: []float64{5, 5, 5, 5}}, 9),
		arrivals.Heterogeneous(base, []arrivals.Distribution{once, once, once, once}, 9),
	} {
		seen := map[string]float64{}
		draws(t, p, 24000, func(s arrivals.Sequence) { seen[fmt.Sprint(s)]++ })
		var counts []float64
		for _, n := range seen {
			counts = append(counts, n)
		}
		if f := p.Forecast(); len(counts) != 24 || f.Types() != 0 {
			t.Fatalf("%d sequences, %d types forecast", len(counts), f.Types())
		}
		chiSquare(t, counts, slices.Repeat([]float64{1000}, 24))
	}
}

func TestIIDPairsAreIndependent(t *testing.T) {
	for _, weights := range [][]float64{{1, 0, 6, 3}, {2.5, 2.5, 2.5, 2.5}} {
		p, observed, expected := arrivals.IID(weights, 2, 1), make([]float64, 16), make([]float64, 16)
		draws(t, p, 50000, func(s arrivals.Sequence) { observed[4*s.Types[0]+s.Types[1]]++ })
		for i := range expected {
			expected[i] = 500 * weights[i/4] * weights[i%4]
		}
		chiSquare(t, observed, expected)
		if f := p.Forecast(); f.Rate(2) != weights[2]/5 || math.Abs(f.Remaining(2, 0.5)-weights[2]/10) > 1e-12 {
			t.Errorf("rate %v, of which %v remains", f.Rate(2), f.Remaining(2, 0.5))
		}
	}
}

func TestPoissonCountsAndTimes(t *testing.T) {
	for name, c := range map[string]struct {
		process *arrivals.Process
		cdf     func(float64) float64
	}{
		"steady": {arrivals.Poisson([]float64{1, 3}, 4, 10), func(x float64) float64 { return x / 10 }},
		"profile": {
			arrivals.Profile([]arrivals.Step{step(0, 0, 10, 1), step(1, 0, 2, 2), step(1, 2, 6, 0), step(1, 6, 10, 1)}, 2, 10),
			func(x float64) float64 { return (min(x, 2) + max(0, x-6)/4) / 3 },
		},
	} {
		t.Run(name, func(t *testing.T) {
			var times []float64
			observed, expected := make([]float64, 9), make([]float64, 9)
			draws(t, c.process, 20000, func(s arrivals.Sequence) {
				before := len(times)
				for k, kind := range s.Types {
					if kind == 1 {
						times = append(times, s.Times[k])
					}
				}
				observed[min(8, len(times)-before)]++
			})
			for k := range 8 {
				expected[k] = 20000 * distuv.Poisson{Lambda: 3}.Prob(float64(k))
			}
			expected[8] = 20000 * distuv.Poisson{Lambda: 3}.Survival(7)
			chiSquare(t, observed, expected)
			kolmogorov(t, times, c.cdf)
			f := c.process.Forecast()
			if n, _ := f.Count(); n != 4 || f.Exact() || math.Abs(f.Remaining(1, 7)-3*(1-c.cdf(7))) > 1e-12 {
				t.Errorf("forecast: %v arrivals, %v remaining", n, f.Remaining(1, 7))
			}
		})
	}
}

func TestGroupsDrawTheirOwnTimes(t *testing.T) {
	groups := []arrivals.Distribution{arrivals.Beta(4, 1, 2), arrivals.Uniform(0.5, 1), arrivals.Piecewise([]float64{0, 1, 2}, []float64{1, 3}), arrivals.Beta(0.05, 1, 2)}
	cdfs := []func(float64) float64{
		func(x float64) float64 { return math.Pow(x/2, 4) },
		func(x float64) float64 { return 2*x - 1 },
		func(x float64) float64 { return max(x/4, (3*x-2)/4) },
		func(x float64) float64 { return math.Pow(x/2, 0.05) },
	}
	p, times := arrivals.Heterogeneous([]int32{0, 1, 2, 2, 3}, groups, 2), make([][]float64, 4)
	draws(t, p, 5000, func(s arrivals.Sequence) {
		for k, kind := range s.Types {
			times[kind] = append(times[kind], s.Times[k])
		}
	})
	f := p.Forecast()
	for kind, cdf := range cdfs {
		kolmogorov(t, times[kind], cdf)
		if x := f.TimesOf(kind).Quantile(0.3); math.Abs(cdf(x)-0.3)+math.Abs(f.TimesOf(kind).CDF(x)-0.3) > 1e-9 {
			t.Errorf("group %d: the 0.3 quantile is not %v", kind, x)
		}
	}
	if _, known := f.Count(); known || f.Times() != nil {
		t.Error("the forecast gives away the mix of groups")
	}
	mixed := f.WithRates([]float64{1, 0, 3, 0})
	if x := mixed.Times().Quantile(0.6); math.Abs((cdfs[0](x)+3*cdfs[2](x))/4-0.6) > 1e-9 {
		t.Errorf("the mixture's 0.6 quantile is not %v", x)
	}
}

func TestPeriodsHoldOneRequestAtMost(t *testing.T) {
	p := arrivals.Periods([]arrivals.Step{step(0, 1, 2, 1), step(0, 0, 1, 0.2), step(1, 0, 1, 0.5)}, 2, 2)
	seen := map[string]float64{}
	draws(t, p, 10000, func(s arrivals.Sequence) { seen[fmt.Sprint(s)]++ })
	chiSquare(t, []float64{seen["{[0 1] [0 0]}"], seen["{[0 1] [1 0]}"], seen["{[1] [0]}"]}, []float64{2000, 5000, 3000})
	if f := p.Forecast(); len(seen) != 3 || math.Abs(f.Remaining(0, 1)-1) > 1e-12 || f.Remaining(1, 1) > 1e-12 {
		t.Errorf("sequences %v, remaining %v", seen, f.Remaining(0, 1))
	}
}

func TestHistoryWinsButKeepsACertainCount(t *testing.T) {
	f := arrivals.IID([]float64{1, 1}, 10, 4).Forecast()
	f = f.WithHistory(arrivals.Sequence{Times: []float64{0, 1, 3}, Types: []int32{1, 1, 1}}, 2)
	if n, _ := f.Count(); n != 10 || f.Rate(0) != 0 || f.Rate(1) != 3 || f.Remaining(1, 1) != 2 || f.Times().Quantile(0.5) != 1 {
		t.Errorf("%+v", f)
	}
}

func step(kind int32, from, to, expected float64) arrivals.Step {
	return arrivals.Step{Type: kind, From: from, To: to, Expected: expected}
}
