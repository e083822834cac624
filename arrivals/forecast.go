package arrivals

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A Forecast is what a policy may know about the arrivals before they come.
type Forecast struct {
	horizon        float64
	count          float64
	counted, exact bool
	rates          []float64      // expected arrivals by type, or nil
	times          Distribution   // of all arrivals, or nil
	timesOf        []Distribution // by type, where they differ
	groups         []Distribution // the distinct ones of those
	past           int
	spoiled        bool
	// Independent periods: as many alike as count, or these.
	iid     bool
	periods []Period
}

// Adaptive is the forecast of an adversary that reacts to the policy. It announces
// the number of arrivals, or passes 0.
func Adaptive(announced int, horizon float64) Forecast {
	return Forecast{horizon: horizon, count: float64(announced), counted: announced > 0, exact: announced > 0}
}

// Horizon is the time by which all requests have arrived.
func (f *Forecast) Horizon() float64 { return f.horizon }

// Count is the expected number of arrivals, if that is known.
func (f *Forecast) Count() (n float64, known bool) { return f.count, f.counted }

// Exact reports whether the number of arrivals is certain to be Count.
func (f *Forecast) Exact() bool { return f.exact }

// Types is the number of types that have a Rate: 0 if nothing is known of them.
func (f *Forecast) Types() int { return len(f.rates) }

// Rate is the expected number of arrivals of a type, over the whole horizon.
func (f *Forecast) Rate(kind int) float64 {
	if kind < 0 || kind >= len(f.rates) {
		return 0
	}
	return f.rates[kind]
}

// Remaining is the expected number of arrivals of a type at time t or later.
func (f *Forecast) Remaining(kind int, t float64) float64 {
	if f.Rate(kind) == 0 {
		return 0
	}
	return f.Rate(kind) * (1 - f.TimesOf(kind).CDF(math.Nextafter(t, math.Inf(-1))))
}

// Times is the distribution of the time of an arrival, or nil if that is unknown.
func (f *Forecast) Times() Distribution { return f.times }

// TimesOf is the same for an arrival of one type.
func (f *Forecast) TimesOf(kind int) Distribution {
	if kind >= 0 && kind < len(f.timesOf) && f.timesOf[kind] != nil {
		return f.timesOf[kind]
	}
	return f.times
}

// Groups lists the distinct distributions that TimesOf gives. It says nothing of how many
// requests each has, and is empty if nothing is known of times.
func (f *Forecast) Groups() []Distribution {
	if f.groups == nil && f.times != nil {
		return []Distribution{f.times}
	}
	return slices.Clone(f.groups)
}

// Past is the number of requests in the history that the forecast comes from, or 0.
func (f *Forecast) Past() int { return f.past }

// Noisy reports whether noise has made a part of the forecast false.
func (f *Forecast) Noisy() bool { return f.spoiled }

func distinct(all []Distribution) (groups []Distribution) {
	seen := map[Distribution]bool{nil: true}
	for _, d := range all {
		if !seen[d] {
			groups, seen[d] = append(groups, d), true
		}
	}
	return groups
}

// WithRates fills what the forecast leaves unknown from the expected arrivals of each
// type. Times that nothing describes are taken to be even over the horizon.
func (f *Forecast) WithRates(rates []float64) Forecast {
	g := *f
	if g.rates != nil {
		return g
	}
	g.rates = slices.Clone(rates)
	if !g.counted {
		g.count, g.counted = floats.Sum(rates), true
	}
	switch {
	case len(g.groups) > 1:
		g.times = g.mix()
	case g.times == nil:
		g.times = Uniform(0, g.horizon)
	}
	return g
}

func (f *Forecast) mix() Distribution {
	m, total := &mixture{}, floats.Sum(f.rates)
	for kind, rate := range f.rates {
		if rate == 0 {
			continue
		}
		part := f.timesOf[kind]
		i := slices.Index(m.parts, part)
		if i < 0 {
			i, m.parts, m.weights = len(m.parts), append(m.parts, part), append(m.weights, 0)
		}
		m.weights[i] += rate / total
	}
	return m
}

// WithHistory replaces the forecast by what a past sequence suggests. Only a number of
// arrivals that is certain stays. The past's types are numbered below types.
func (f *Forecast) WithHistory(past Sequence, types int) Forecast {
	g := Forecast{horizon: f.horizon, count: f.count, counted: true, exact: f.exact, rates: make([]float64, types)}
	if !g.exact {
		g.count = float64(len(past.Types))
	}
	for _, kind := range past.Types {
		g.rates[kind]++
	}
	if g.past = len(past.Types); g.past == 0 {
		g.times = Uniform(0, f.horizon)
		return g
	}
	if past.Times == nil {
		past.Times = evenly(len(past.Types), f.horizon)
	}
	byType := make([][]float64, types)
	for k, kind := range past.Types {
		byType[kind] = append(byType[kind], past.Times[k])
	}
	g.times, g.timesOf = Empirical(past.Times), make([]Distribution, types)
	for kind, times := range byType {
		if len(times) > 0 {
			g.timesOf[kind] = &empirical{times}
		}
	}
	g.groups = distinct(g.timesOf)
	return g
}
