package arrivals

import (
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// WithNoise gives (1 − noise) times the forecast, plus noise times a false one. The false one has the
// same total and timing, and all of it in equal parts on a random tenth of the types, at least one.
// The tenth is of the first so many types, and does not depend on noise. A forecast without rates stays as it is.
func (f *Forecast) WithNoise(noise float64, types int, r *rand.Rand) Forecast {
	g, total := *f, floats.Sum(f.rates)
	if noise == 0 || total == 0 {
		return g
	}
	g.spoiled = true
	types = min(types, len(f.rates))
	tenth := r.Perm(types)[:max(1, types/10)]
	slices.Sort(tenth)
	part := noise / float64(len(tenth))

	g.rates = slices.Clone(f.rates)
	floats.Scale(1-noise, g.rates)
	g.timesOf = slices.Clone(f.timesOf)
	for _, typ := range tenth {
		own := g.rates[typ]
		g.rates[typ] += part * total
		if g.timesOf != nil {
			g.timesOf[typ] = blend(f.TimesOf(typ), f.times, own/g.rates[typ])
		}
	}
	if g.timesOf != nil {
		g.groups = distinct(g.timesOf)
	}
	g.periods = slices.Clone(f.periods)
	for k, p := range f.periods {
		g.periods[k].Probabilities = p.spoiled(noise, tenth)
	}
	return g
}

// blend draws from a with a probability, and otherwise from b.
func blend(a, b Distribution, probability float64) Distribution {
	if a == b || probability == 0 {
		return b
	}
	return &mixture{[]Distribution{a, b}, []float64{probability, 1 - probability}}
}

func (p Period) spoiled(noise float64, tenth []int) (chances []TypeProbability) {
	for _, typ := range tenth {
		chances = append(chances, TypeProbability{typ, noise * p.total() / float64(len(tenth))})
	}
	for _, c := range p.Probabilities {
		kept := (1 - noise) * c.Probability
		if i, found := slices.BinarySearch(tenth, c.Type); found {
			chances[i].Probability += kept
		} else if kept > 0 {
			chances = append(chances, TypeProbability{c.Type, kept})
		}
	}
	return chances
}
