package arrivals

import (
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

// A Period brings at most one request, independently of the others. It lasts until the next one starts.
type Period struct {
	Start float64
	// Probabilities sum to at most 1. Neighbouring periods that are alike share one slice, which must not be changed.
	Probabilities []TypeProbability
}

// A TypeProbability is the probability that a period brings a request of a type.
type TypeProbability struct {
	Type        int
	Probability float64
}

// Periods gives the forecast in discrete time, for policies that plan by dynamic programming. It is
// nil if the rates are unknown. It is exact for i.i.d. arrivals and for a profile of periods. Any other
// forecast is cut into periods so short that two requests seldom fall in one, and exact is false.
func (f *Forecast) Periods() (periods []Period, exact bool) {
	switch {
	case f.periods != nil:
		return slices.Clone(f.periods), true
	case f.iid:
		chances := f.chances(func(int) float64 { return 1 / f.count })
		for _, start := range evenly(int(f.count), f.horizon) {
			periods = append(periods, Period{start, chances})
		}
		return periods, true
	case floats.Sum(f.rates) == 0:
		return nil, false
	}
	return f.shortPeriods(), false
}

// PeriodAt gives the number of the period in which a time lies. A time before the first counts as in it.
func PeriodAt(periods []Period, t float64) int {
	return max(0, sort.Search(len(periods), func(i int) bool { return periods[i].Start > t })-1)
}

// chances gives a period in which each type has a share of its rate.
func (f *Forecast) chances(share func(typ int) float64) (chances []TypeProbability) {
	for typ, rate := range f.rates {
		if rate == 0 {
			continue
		}
		if p := rate * share(typ); p > 0 {
			chances = append(chances, TypeProbability{typ, p})
		}
	}
	return chances
}

// shortPeriods expects a tenth of a request in each period, or less.
func (f *Forecast) shortPeriods() (periods []Period) {
	total := floats.Sum(f.rates)
	n := int(max(200, math.Ceil(10*total)))
	starts := make([]float64, n)
	for k := 1; k < n; k++ {
		starts[k] = f.times.Quantile(float64(k) / float64(n))
	}
	if _, steady := f.times.(*piecewise); steady && f.timesOf == nil {
		chances := f.chances(func(int) float64 { return 1 / float64(n) })
		for _, start := range starts {
			periods = append(periods, Period{start, chances})
		}
		return periods
	}
	starts = append(slices.Compact(starts), math.Inf(1))
	for k, start := range starts[:len(starts)-1] {
		chances := f.chances(func(typ int) float64 { return before(f.TimesOf(typ), starts[k+1]) - before(f.TimesOf(typ), start) })
		periods = append(periods, split(Period{start, chances})...)
	}
	return periods
}

// before is the probability of arriving strictly before t.
func before(d Distribution, t float64) float64 {
	if math.IsInf(t, 1) {
		return 1
	}
	return d.CDF(math.Nextafter(t, math.Inf(-1)))
}

// split cuts a period that expects too much, as where a history has many requests at one time, into equal ones.
func split(p Period) []Period {
	parts := max(1, int(math.Ceil(10*p.total()-1e-6)))
	for i := range p.Probabilities {
		p.Probabilities[i].Probability /= float64(parts)
	}
	return slices.Repeat([]Period{p}, parts)
}

func (p Period) total() (sum float64) {
	for _, c := range p.Probabilities {
		sum += c.Probability
	}
	return sum
}

// DrawCounts draws a future from the forecast: how many requests of each type come at time from or
// later. counts has an entry for each of Types. Where Periods is not exact, each count is Poisson.
func (f *Forecast) DrawCounts(r *rand.Rand, from float64, counts []int32) {
	clear(counts)
	switch {
	case f.periods != nil:
		for _, p := range f.periods {
			if p.Start >= from {
				p.drawInto(r, counts)
			}
		}
	case f.iid:
		f.drawMultinomial(r, from, counts)
	default:
		for typ := range f.rates {
			if mean := f.Remaining(typ, from); mean > 0 {
				counts[typ] = int32(min(distuv.Poisson{Lambda: mean, Src: r}.Rand(), math.MaxInt32))
			}
		}
	}
}

func (p Period) drawInto(r *rand.Rand, counts []int32) {
	u := r.Float64()
	for _, c := range p.Probabilities {
		u -= c.Probability
		if u < 0 {
			counts[c.Type]++
			return
		}
	}
}

// drawMultinomial gives each type in turn a binomial share of the requests that are left.
func (f *Forecast) drawMultinomial(r *rand.Rand, from float64, counts []int32) {
	n := int(f.count)
	left := n - sort.Search(n, func(k int) bool { return f.horizon*float64(k)/f.count >= from })
	rest := floats.Sum(f.rates)
	for typ, rate := range f.rates {
		if rate == 0 || left == 0 {
			continue
		}
		drawn := left
		if share := rate / rest; share < 1-1e-12 && rest > 0 {
			drawn = int(distuv.Binomial{N: float64(left), P: share, Src: r}.Rand())
		}
		counts[typ] = int32(drawn)
		left -= drawn
		rest -= rate
	}
}
