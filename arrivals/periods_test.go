package arrivals

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func forecasts() map[string]Forecast {
	steps := []Step{{0, 0, 1, 0.5}, {1, 0, 1, 0.5}, {2, 1, 2, 0.9}, {0, 2, 3, 0.2}, {1, 2, 3, 0.1}}
	iid := IID([]float64{1, 2, 3}, 6, 3).Forecast()
	return map[string]Forecast{
		"iid": iid, "poisson": Poisson([]float64{1, 2, 3}, 6, 3).Forecast(),
		"periods": Periods(steps, 3, 3).Forecast(), "profile": Profile(steps, 3, 3).Forecast(),
		"history": iid.WithHistory(Sequence{Times: []float64{0, 0, 0, 1, 2, 2.5}, Types: []int32{0, 0, 1, 2, 2, 0}}, 3),
	}
}

// withNoisy adds a spoiled twin of each forecast.
func withNoisy(all map[string]Forecast) map[string]Forecast {
	for name, f := range forecasts() {
		all[name+" with noise"] = f.WithNoise(0.4, 3, rand.New(rand.NewPCG(1, 1)))
	}
	return all
}

func TestPeriodsAddUpToWhatRemains(t *testing.T) {
	for name, f := range withNoisy(forecasts()) {
		periods, exact := f.Periods()
		if exact != (name[:3] == "iid" || name[:3] == "per") {
			t.Errorf("%s: exact is %v", name, exact)
		}
		remaining := make([]float64, 3)
		for k, p := range slices.Backward(periods) {
			if p.total() > 1+1e-12 || !exact && p.total() > 0.1+1e-6 {
				t.Fatalf("%s: period %d expects %v", name, k, p.total())
			}
			for _, c := range p.Probabilities {
				remaining[c.Type] += c.Probability
			}
			for typ := range remaining {
				if first := k == 0 || periods[k-1].Start < p.Start; first && math.Abs(remaining[typ]-f.Remaining(typ, p.Start)) > 1e-9 {
					t.Fatalf("%s: from period %d on, type %d has %v of %v", name, k, typ, remaining[typ], f.Remaining(typ, p.Start))
				}
			}
		}
	}
}

func TestDrawnCountsHaveTheRightMeanAndSpread(t *testing.T) {
	const draws = 20_000
	r, counts := rand.New(rand.NewPCG(2, 2)), make([]int32, 3)
	variances := map[string]float64{"iid": 4 * 0.5 * 0.5, "poisson": 2, "periods": 0.9 * 0.1, "profile": 0.9, "history": 2}
	for name, f := range withNoisy(forecasts()) {
		sums, squares := make([]float64, 3), 0.0
		for range draws {
			f.DrawCounts(r, 1, counts)
			for typ, n := range counts {
				sums[typ] += float64(n) / draws
			}
			squares += math.Pow(float64(counts[2])-f.Remaining(2, 1), 2) / draws
		}
		for typ, mean := range sums {
			if want := f.Remaining(typ, 1); math.Abs(mean-want) > 4*math.Sqrt(want/draws) {
				t.Errorf("%s: type %d has the mean %v, want %v", name, typ, mean, want)
			}
		}
		if want, known := variances[name]; known && math.Abs(squares/want-1) > 0.1 {
			t.Errorf("%s: the variance is %v, want %v", name, squares, want)
		}
	}
}

func TestNoiseKeepsTheTotalAndItsTiming(t *testing.T) {
	for name, f := range forecasts() {
		g := f.WithNoise(0.4, 3, rand.New(rand.NewPCG(1, 1)))
		for _, time := range []float64{0, 0.5, 1, 2.2} {
			gap := 0.0
			for typ := range 3 {
				gap += g.Remaining(typ, time) - f.Remaining(typ, time)
			}
			if math.Abs(gap) > 1e-12 {
				t.Errorf("%s: from %v on, it expects %v more", name, time, gap)
			}
		}
	}
	even := IID(slices.Repeat([]float64{1}, 40), 40, 1).Forecast()
	g := even.WithNoise(0.25, 40, rand.New(rand.NewPCG(1, 1)))
	slices.Sort(g.rates)
	if want := slices.Concat(slices.Repeat([]float64{0.75}, 36), slices.Repeat([]float64{3.25}, 4)); !slices.Equal(g.rates, want) {
		t.Errorf("the rates are %v", g.rates)
	}
}
