package routing

import (
	"math"
	"math/rand/v2"

	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/solver/tour"
)

var families = []input.Family[*data]{
	{Name: "uniform", About: "n points, uniform from low to high in each dimension; penalties and prizes are uniform up to their max, if given", New: func(s *config.Section) func(*rand.Rand) *data {
		return points(s, 0, 0)
	}},
	{Name: "clustered", About: "like uniform, but normal around centres that are uniform, with the standard deviation `spread`", New: func(s *config.Section) func(*rand.Rand) *data {
		return points(s, s.Int("clusters", 3, 1, 1_000_000), s.Float("spread", 0.05, config.NonNegative))
	}},
}

func points(s *config.Section, clusters int, spread float64) func(*rand.Rand) *data {
	n, dimensions := s.Int("n", 10, 1, 10_000_000), s.Int("dimensions", 2, 1, 2)
	low, high := s.Float("low", 0, config.Finite), s.Float("high", 1, config.Finite)
	tops := []float64{s.Float("max_penalty", math.NaN(), config.NonNegative), s.Float("max_prize", math.NaN(), config.NonNegative)}
	if low >= high {
		s.Fail("high", "must be above low")
	}
	return func(r *rand.Rand) *data {
		d := &data{columns: map[string][]float64{}, signed: low < 0}
		uniform := func(n int, low, high float64) []float64 {
			values := make([]float64, n)
			for i := range values {
				values[i] = low + (high-low)*r.Float64()
			}
			return values
		}
		cluster := uniform(n*min(clusters, 1), 0, float64(clusters))
		for _, name := range []string{"x", "y"}[:dimensions] {
			values, centres := uniform(n, low, high), uniform(clusters, low, high)
			for i, c := range cluster {
				values[i] = min(max(centres[int(c)]+spread*r.NormFloat64(), low), high)
			}
			d.columns[name] = values
		}
		for i, name := range []string{"penalty", "prize"} {
			if !math.IsNaN(tops[i]) {
				d.columns[name] = uniform(n, 0, tops[i])
			}
		}
		return d
	}
}

// checkFamilySize refuses a family whose points all arrive and are too many, before they are drawn.
// Where other keys may change their number or their space, it leaves the check to admit.
func checkFamilySize(instance *config.Section) error {
	if instance.Has("count") || instance.Has("types") || instance.Has("y") {
		return nil
	}
	family := instance.Fresh().Shorthand("family")
	n := family.Int("n", 0, 1, math.MaxInt32)
	mayBeHalfLine := family.Int("dimensions", 2, 1, 2) == 1 && family.Float("low", 0, config.Finite) >= 0
	if n <= tour.MaxRequests || mayBeHalfLine {
		return nil
	}
	return family.Errorf("n", "a run has %d requests, past routing's limit of %d", n, tour.MaxRequests)
}
