// Package arrivals holds the arrival processes, and the forecast that each may show
// a policy. It knows no problem: a request is a time and the number of a type.
package arrivals

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A Sequence is the arrivals of one run, in order of time.
type Sequence struct {
	Times []float64
	Types []int32
}

// A Buffer is the memory in which a Process draws. The zero Buffer is ready for use.
type Buffer struct {
	times    []float64
	types    []int32
	unsorted []request
	weights  []float64
}

type request struct {
	time      float64
	kind, tie int32
}

// A Process draws sequences. It is safe for concurrent use.
type Process struct {
	draw         func(*rand.Rand, *Buffer) Sequence
	choose       func(chooser, *Buffer) Sequence // nil if there are infinitely many
	logSequences func() float64                  // set with choose
	forecast     Forecast
	size         float64
}

// Draw gives a sequence, which must not be changed, and is valid until the buffer's next use.
func (p *Process) Draw(r *rand.Rand, b *Buffer) Sequence { return p.draw(r, b) }

// Forecast is what a policy may know of the process beforehand.
func (p *Process) Forecast() Forecast { return p.forecast }

// Size is the mean number of arrivals, whether or not a policy may know it.
func (p *Process) Size() float64 { return p.size }

// Fixed gives the same sequence every time: an adversary's, or a recorded one. If it
// has no times, the k-th of n arrivals comes at horizon·k/n.
func Fixed(base Sequence, horizon float64) *Process {
	n := len(base.Types)
	if base.Times == nil {
		base.Times = evenly(n, horizon)
	}
	return &Process{
		draw:         func(*rand.Rand, *Buffer) Sequence { return base },
		choose:       func(chooser, *Buffer) Sequence { return base },
		logSequences: func() float64 { return 0 },
		forecast:     Forecast{horizon: horizon, count: float64(n), counted: true, exact: true},
		size:         float64(n),
	}
}

func evenly(n int, horizon float64) []float64 {
	times := make([]float64, n)
	for k := range times {
		times[k] = horizon * float64(k) / float64(n)
	}
	return times
}

// Permutation gives the base sequence in uniformly random order. Its times stay where they are.
func Permutation(base Sequence, horizon float64) *Process {
	p := Fixed(base, horizon)
	times := p.draw(nil, nil).Times
	p.forecast.times = Uniform(0, horizon)
	if base.Times != nil {
		p.forecast.times = &empirical{times}
	}
	p.draw = func(r *rand.Rand, b *Buffer) Sequence {
		b.types = append(b.types[:0], base.Types...)
		shuffle(r, b.types)
		return Sequence{times, b.types}
	}
	p.choose = func(choose chooser, b *Buffer) Sequence { return Sequence{times, chooseOrder(base.Types, choose, b)} }
	p.logSequences = func() float64 { return logOrders(base.Types) }
	return p
}

func shuffle(r *rand.Rand, types []int32) {
	for i := len(types) - 1; i > 0; i-- {
		j := r.IntN(i + 1)
		types[i], types[j] = types[j], types[i]
	}
}

// IID gives count independent draws of a type, in proportion to the weights, evenly
// spaced in time. Some weight must be positive.
func IID(weights []float64, count int, horizon float64) *Process {
	types, times := newAlias(weights), evenly(count, horizon)
	p := stationary(weights, float64(count), horizon)
	p.forecast.exact, p.forecast.iid = true, true
	p.draw = func(r *rand.Rand, b *Buffer) Sequence {
		b.types = slices.Grow(b.types[:0], count)[:count]
		types.fill(r, b.types)
		return Sequence{times, b.types}
	}
	weights = slices.Clone(weights)
	p.logSequences = func() float64 { return float64(count) * logPossible(weights) }
	p.choose = func(choose chooser, b *Buffer) Sequence {
		b.types = b.types[:0]
		for range count {
			b.types = append(b.types, int32(choose(len(weights), weights)))
		}
		return Sequence{times, b.types}
	}
	return p
}

// Poisson gives a Poisson process over the horizon, with count arrivals expected, whose
// types are in proportion to the weights. Some weight must be positive.
func Poisson(weights []float64, count, horizon float64) *Process {
	types, gap := newAlias(weights), horizon/count
	p := stationary(weights, count, horizon)
	p.draw = func(r *rand.Rand, b *Buffer) Sequence {
		b.times, b.types = slices.Grow(b.times[:0], room(count)), slices.Grow(b.types[:0], room(count))
		for t := r.ExpFloat64() * gap; t < horizon; t += r.ExpFloat64() * gap {
			b.times, b.types = append(b.times, t), append(b.types, types.draw(r))
		}
		return Sequence{b.times, b.types}
	}
	return p
}

// room is a length that a Poisson count all but never passes. A buffer that grew by
// appending would take several times its final size.
func room(mean float64) int { return int(mean + 6*math.Sqrt(mean)) }

func stationary(weights []float64, count, horizon float64) *Process {
	rates, total := make([]float64, len(weights)), floats.Sum(weights)
	for i, w := range weights {
		rates[i] = w * count / total
	}
	return &Process{
		forecast: Forecast{horizon: horizon, count: count, counted: true, rates: rates, times: Uniform(0, horizon)},
		size:     count,
	}
}

// Heterogeneous gives the requests of base, each at a time drawn from the distribution
// of its type. Requests that draw the same time come in random order.
func Heterogeneous(base []int32, timesOf []Distribution, horizon float64) *Process {
	f := Forecast{horizon: horizon, timesOf: timesOf, groups: distinct(timesOf)}
	if len(f.groups) == 1 {
		f.times = f.groups[0]
	}
	return &Process{
		draw: func(r *rand.Rand, b *Buffer) Sequence {
			b.types = append(b.types[:0], base...)
			shuffle(r, b.types)
			b.unsorted = slices.Grow(b.unsorted[:0], len(base))
			for k, kind := range b.types {
				b.unsorted = append(b.unsorted, request{timesOf[kind].Draw(r), kind, int32(k)})
			}
			return b.sorted()
		},
		forecast: f,
		size:     float64(len(base)),
	}
}

func (b *Buffer) sorted() Sequence {
	slices.SortFunc(b.unsorted, func(x, y request) int {
		if x.time != y.time {
			return cmp.Compare(x.time, y.time)
		}
		return int(x.tie - y.tie)
	})
	b.times, b.types = slices.Grow(b.times[:0], cap(b.unsorted)), slices.Grow(b.types[:0], cap(b.unsorted))
	for _, q := range b.unsorted {
		b.times, b.types = append(b.times, q.time), append(b.types, q.kind)
	}
	return Sequence{b.times, b.types}
}
