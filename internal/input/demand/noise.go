package demand

import "math/rand/v2"

// Spoil gives the demand with the scenario's noise in its forecast. The arrivals stay the same.
// The false part falls on the instance's own types, which are the first so many.
func (s *Spec) Spoil(d *Demand, types int, r *rand.Rand) *Demand {
	if s.Noise == 0 {
		return d
	}
	if d.Forecast.Types() == 0 {
		s.env.Note("arrivals.noise changes nothing, since the forecast has no rates to spoil: " +
			"use iid or poisson arrivals or a profile, give the types a rate, or name a past log as arrivals.history")
		return d
	}
	spoiled := *d
	spoiled.Forecast = d.Forecast.WithNoise(s.Noise, types, r)
	spoiled.TrueForecast, spoiled.Noise = false, s.Noise
	return &spoiled
}
