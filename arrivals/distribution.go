package arrivals

import (
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

// A Distribution is that of the time at which a request arrives.
type Distribution interface {
	// CDF is the probability of arriving at t or before.
	CDF(t float64) float64
	// Quantile is the earliest time by which the probability reaches p.
	Quantile(p float64) float64
	// Draw gives one time.
	Draw(r *rand.Rand) float64
}

// Uniform is even between two times.
func Uniform(from, to float64) Distribution { return Piecewise([]float64{from, to}, []float64{1}) }

// Piecewise falls between times[i] and times[i+1] in proportion to weights[i], evenly
// there. The times must increase, and some weight must be positive.
func Piecewise(times, weights []float64) Distribution {
	cdf := make([]float64, len(times))
	floats.CumSum(cdf[1:], weights)
	for i := range cdf {
		cdf[i] /= cdf[len(cdf)-1]
	}
	return &piecewise{slices.Clone(times), cdf}
}

type piecewise struct{ times, cdf []float64 }

func (d *piecewise) CDF(t float64) float64 { return interpolate(d.times, d.cdf, t) }

func (d *piecewise) Quantile(p float64) float64 { return interpolate(d.cdf, d.times, p) }

func (d *piecewise) Draw(r *rand.Rand) float64 { return d.Quantile(1 - r.Float64()) }

func interpolate(xs, ys []float64, x float64) float64 {
	i, _ := slices.BinarySearch(xs, x)
	switch {
	case i == 0:
		return ys[0]
	case i == len(xs):
		return ys[i-1]
	}
	return min(ys[i], ys[i-1]+(ys[i]-ys[i-1])*(x-xs[i-1])/(xs[i]-xs[i-1]))
}

// Beta is the beta distribution, stretched over the horizon.
func Beta(alpha, beta, horizon float64) Distribution {
	return &stretched{distuv.Beta{Alpha: alpha, Beta: beta}, horizon}
}

type stretched struct {
	beta    distuv.Beta
	horizon float64
}

func (d *stretched) CDF(t float64) float64 { return d.beta.CDF(t / d.horizon) }

func (d *stretched) Quantile(p float64) float64 {
	return d.horizon * d.beta.Quantile(min(max(p, 0), 1))
}

func (d *stretched) Draw(r *rand.Rand) float64 {
	// gonum divides two gamma draws, which both underflow when the shapes are tiny.
	if min(d.beta.Alpha, d.beta.Beta) < 0.1 {
		return d.Quantile(r.Float64())
	}
	beta := d.beta
	beta.Src = r
	return d.horizon * beta.Rand()
}

// Empirical is each of the given times with the same probability. There must be one at least.
func Empirical(times []float64) Distribution { return &empirical{slices.Sorted(slices.Values(times))} }

type empirical struct{ sorted []float64 }

func (d *empirical) CDF(t float64) float64 {
	n := len(d.sorted)
	return float64(sort.Search(n, func(i int) bool { return d.sorted[i] > t })) / float64(n)
}

func (d *empirical) Quantile(p float64) float64 {
	// The allowance keeps 0.07·100 from being rounded up to the eighth time.
	k := int(math.Ceil(p*float64(len(d.sorted))*(1-1e-14))) - 1
	return d.sorted[min(max(k, 0), len(d.sorted)-1)]
}

func (d *empirical) Draw(r *rand.Rand) float64 { return d.sorted[r.IntN(len(d.sorted))] }

// Mixture draws from each of the parts with the same probability.
func Mixture(parts []Distribution) Distribution {
	return &mixture{slices.Clone(parts), slices.Repeat([]float64{1 / float64(len(parts))}, len(parts))}
}

// mixture draws from parts[i] with probability weights[i].
type mixture struct {
	parts   []Distribution
	weights []float64
}

func (d *mixture) CDF(t float64) float64 {
	sum := 0.0
	for i, part := range d.parts {
		sum += d.weights[i] * part.CDF(t)
	}
	return min(sum, 1)
}

func (d *mixture) Quantile(p float64) float64 {
	low, high := math.Inf(1), math.Inf(-1)
	for _, part := range d.parts {
		low, high = min(low, part.Quantile(p)), max(high, part.Quantile(p))
	}
	if d.CDF(low) >= p {
		return low
	}
	for range 64 {
		if middle := (low + high) / 2; d.CDF(middle) >= p {
			high = middle
		} else {
			low = middle
		}
	}
	return high
}

func (d *mixture) Draw(r *rand.Rand) float64 { return d.Quantile(1 - r.Float64()) }
