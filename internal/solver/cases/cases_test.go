package cases

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/hindsight/hindsight/internal/system/fault"
)

type chooser interface {
	Choose(n int, weights []float64) int
}

// expect gives the mean of a game in both ways, and its number of cases.
func expect(game func(chooser) float64) (mean float64, fraction *big.Rat, count int) {
	var tree Tree
	var chance Chance
	var sum Fraction
	for more := true; more; more = tree.Next() {
		value := game(&tree)
		mean += tree.Probability() * value
		chance.Set(&tree)
		sum.Add(&chance, value)
		count++
	}
	return mean, sum.Sum(), count
}

// lopsided throws a die, and then as many coins as it shows. It counts the heads, which have the chance p.
func lopsided(p float64) func(chooser) float64 {
	return func(c chooser) (heads float64) {
		for range c.Choose(6, nil) + 1 {
			if c.Choose(3, []float64{p, 0, 1 - p}) == 0 {
				heads++
			}
		}
		return heads
	}
}

func TestMeanOfALopsidedTree(t *testing.T) {
	for p, want := range map[float64]string{0.5: "7/4", 0.3: "21/20", 1.0 / 7: "1/2", 0.99999: "699993/200000", 1 / math.Pi: ""} {
		mean, fraction, count := expect(lopsided(p))
		if count != 126 || math.Abs(mean-3.5*p) > 1e-13 {
			t.Errorf("p = %v: the mean is %v over %d cases", p, mean, count)
		}
		if (fraction == nil) != (want == "") || fraction != nil && fraction.RatString() != want {
			t.Errorf("p = %v: the fraction is %v, want %q", p, fraction, want)
		}
	}
}

func TestFractionOfManyValues(t *testing.T) {
	const n = 3 * mostGroups
	_, fraction, _ := expect(func(c chooser) float64 { return float64(c.Choose(n, nil)) / 100 })
	if want := big.NewRat(n-1, 200); fraction == nil || fraction.Cmp(want) != 0 {
		t.Errorf("got %v, want %v", fraction, want)
	}
	_, fraction, _ = expect(func(c chooser) float64 { return math.Sqrt(float64(c.Choose(3, nil))) })
	if fraction != nil {
		t.Errorf("a mean with √2 in it is %v", fraction)
	}
}

func TestRecognise(t *testing.T) {
	tenth := 0.1
	for x, want := range map[float64]string{0: "0", -3: "-3", tenth + 0.2: "3/10", -22.0 / 7: "-22/7", 1234.56: "30864/25", 1e-9: "1/1000000000", 5.0 / 9973: "5/9973"} {
		if got := recognise(x); got == nil || got.RatString() != want {
			t.Errorf("%v is %v, want %s", x, got, want)
		}
	}
	others := []float64{math.NaN(), math.Inf(1), 1e15 * math.Pi, 1e-300, 1 + 1e-13, 0.333333333333}
	random := rand.New(rand.NewPCG(1, 2))
	for range 10_000 {
		others = append(others, math.Exp(30*random.Float64()-15))
	}
	for _, x := range others {
		if got := recognise(x); got != nil {
			t.Errorf("%v is taken for %v", x, got)
		}
	}
}

func TestProbesEstimateTheCount(t *testing.T) {
	const probes = 4000
	var probe Probe
	sum := 0.0
	for number := range probes {
		probe.Start(number)
		lopsided(0.01)(&probe)
		sum += math.Exp(float64(probe.Width))
	}
	// A width is 6·2^k for k from 1 to 6, whose standard deviation is 130.
	if mean := sum / probes; math.Abs(mean-126) > 4*130/math.Sqrt(probes) {
		t.Errorf("the estimate is %v, want 126", mean)
	}
}

func TestCountAsText(t *testing.T) {
	factorial, _ := math.Lgamma(1001)
	for count, want := range map[Count]string{
		CountOf(1): "1", CountOf(479001600): "479,001,600", CountOf(900).Plus(CountOf(100)): "1,000",
		Count(factorial): "4.0e2567", Count(math.Log(9.97e12)): "1.0e13", Count(math.Log(9.9e12)): "9.9e12",
	} {
		if count.String() != want {
			t.Errorf("got %v, want %s", count, want)
		}
	}
}

func TestDrawingUntilSuccessIsRefused(t *testing.T) {
	for again := range 2 {
		err := fault.Guard(func() error {
			expect(func(c chooser) (draws float64) {
				for c.Choose(2, nil) == again {
					draws++
				}
				return draws
			})
			return nil
		})
		if _, refused := errors.AsType[fault.NotFinite](err); !refused {
			t.Errorf("drawing again on %d gives %v", again, err)
		}
	}
}
