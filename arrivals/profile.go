package arrivals

import (
	"cmp"
	"math/bits"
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
	var periods []period
	var described []Period
	for rest := steps; len(rest) > 0; {
		var chances []float64
		description := Period{Start: rest[0].From}
		for n := 0; n < len(rest) && rest[n].From == rest[0].From; n++ {
			chances = append(chances, rest[n].Expected)
			if rest[n].Expected > 0 {
				description.Probabilities = append(description.Probabilities, TypeProbability{int(rest[n].Type), rest[n].Expected})
			}
		}
		described = append(described, description)
		n := len(chances)
		periods = append(periods, newPeriod(rest[:n], chances))
		rest = rest[n:]
	}
	p := stepped(steps, types, horizon)
	p.forecast.periods = described
	p.choose = func(choose chooser, b *Buffer) Sequence { return choosePeriods(described, choose, b) }
	p.logSequences = func() float64 { return logPeriods(described) }
	p.draw = func(r *rand.Rand, b *Buffer) Sequence {
		b.times, b.types = slices.Grow(b.times[:0], len(periods)), slices.Grow(b.types[:0], len(periods))
		times, types := b.times[:len(periods)], b.types[:len(periods)]
		// All are drawn before the empty periods are dropped, so that no draw waits for memory on behalf of the next.
		for k := range periods {
			types[k] = periods[k].draw(r.Uint64())
		}
		n := 0
		for k, typ := range types {
			times[n], types[n] = periods[k].start, typ
			n += 1 + int(typ>>31) // 0 for nobody, without a branch that could not be predicted
		}
		return Sequence{times[:n], types[:n]}
	}
	return p
}

// nobody is the type of a period in which nobody comes.
const nobody = -1

// A period is an alias table that holds the types themselves, so that a draw reads a single cell.
type period struct {
	start float64
	cells []periodCell
}

type periodCell struct {
	keep       uint64
	own, other int32
}

func newPeriod(steps []Step, chances []float64) period {
	pick := newAlias(append(chances, max(0, 1-floats.Sum(chances))))
	var types []int32
	for _, s := range steps {
		types = append(types, s.Type)
	}
	types = append(types, nobody)
	cells := make([]periodCell, len(types))
	for i, c := range pick.cells {
		cells[i] = periodCell{c.keep, types[i], types[c.other]}
		if pick.even {
			cells[i].other = types[i]
		}
	}
	return period{steps[0].From, cells}
}

func (p *period) draw(random uint64) int32 {
	i, fraction := bits.Mul64(random, uint64(len(p.cells)))
	c := p.cells[i]
	if fraction < c.keep {
		c.other = c.own
	}
	return c.other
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
