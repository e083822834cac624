package arrivals

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A Step says how many arrivals of a type are expected between two times.
type Step struct {
	Type     int32
	From, To float64
	Expected float64
}

// Profile gives a Poisson process whose rates change over time. Types are numbered
// below types, and some step must expect an arrival.
func Profile(steps []Step, types int, horizon float64) *Process {
	p, expected := stepped(steps, types, horizon), make([]float64, len(steps))
	for i, s := range steps {
		expected[i] = s.Expected
	}
	pick := newAlias(expected)
	p.draw = func(r *rand.Rand, b *Buffer) Sequence {
		b.unsorted = slices.Grow(b.unsorted[:0], room(p.size))
		for mass := r.ExpFloat64(); mass < p.size; mass += r.ExpFloat64() {
			s := steps[pick.draw(r)]
			b.unsorted = append(b.unsorted, request{s.From + r.Float64()*(s.To-s.From), s.Type, int32(len(b.unsorted))})
		}
		return b.sorted()
	}
	return p
}

// Periods gives at most one request a period, at its start. A period is the steps
// that share a From, and their Expected are probabilities that sum to at most 1.
func Periods(steps []Step, types int, horizon float64) *Process {
	steps = slices.Clone(steps)
	slices.SortStableFunc(steps, func(a, b Step) int { return cmp.Compare(a.From, b.From) })
	type period struct {
		steps []Step
		pick  alias // the last outcome is that nobody comes
	}
	var periods []period
	for rest := steps; len(rest) > 0; {
		var chances []float64
		for n := 0; n < len(rest) && rest[n].From == rest[0].From; n++ {
			chances = append(chances, rest[n].Expected)
		}
		n := len(chances)
		periods = append(periods, period{rest[:n], newAlias(append(chances, max(0, 1-floats.Sum(chances))))})
		rest = rest[n:]
	}
	p := stepped(steps, types, horizon)
	p.draw = func(r *rand.Rand, b *Buffer) Sequence {
		b.times, b.types = b.times[:0], b.types[:0]
		for _, period := range periods {
			if i := int(period.pick.draw(r)); i < len(period.steps) {
				b.times, b.types = append(b.times, period.steps[i].From), append(b.types, period.steps[i].Type)
			}
		}
		return Sequence{b.times, b.types}
	}
	return p
}

func stepped(steps []Step, types int, horizon float64) *Process {
	f := Forecast{horizon: horizon, counted: true, rates: make([]float64, types), timesOf: make([]Distribution, types)}
	byType := make([][]Step, types)
	for _, s := range steps {
		f.rates[s.Type] += s.Expected
		byType[s.Type] = append(byType[s.Type], s)
	}
	f.count, f.times = floats.Sum(f.rates), overlay(steps)
	for kind, own := range byType {
		if f.rates[kind] > 0 {
			f.timesOf[kind] = overlay(own)
		}
	}
	f.groups = distinct(f.timesOf)
	return &Process{forecast: f, size: f.count}
}

// overlay is the distribution of the time of an arrival from any of the steps.
func overlay(steps []Step) Distribution {
	var knots []float64
	for _, s := range steps {
		knots = append(knots, s.From, s.To)
	}
	slices.Sort(knots)
	knots = slices.Compact(knots)
	change := make([]float64, len(knots))
	for _, s := range steps {
		if s.To > s.From {
			from, _ := slices.BinarySearch(knots, s.From)
			to, _ := slices.BinarySearch(knots, s.To)
			change[from] += s.Expected / (s.To - s.From)
			change[to] -= s.Expected / (s.To - s.From)
		}
	}
	weights, density := make([]float64, len(knots)-1), 0.0
	for i := range weights {
		density += change[i]
		weights[i] = max(0, density) * (knots[i+1] - knots[i])
	}
	return Piecewise(knots, weights)
}
