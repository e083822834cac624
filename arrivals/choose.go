package arrivals

import (
	"math"
	"slices"
)

// A chooser gives one of n alternatives, which are equally likely if weights is nil.
type chooser = func(n int, weights []float64) int

// DrawWith is like Draw, but makes each random choice through choose, so that a caller can go through
// all the sequences. finite is false for a process that draws continuous times.
func (p *Process) DrawWith(choose func(n int, weights []float64) int, b *Buffer) (s Sequence, finite bool) {
	if p.choose == nil {
		return s, false
	}
	return p.choose(choose, b), true
}

// LogSequenceCount is the natural logarithm of the number of sequences that DrawWith gives.
// It is infinite for a process that draws continuous times.
func (p *Process) LogSequenceCount() float64 {
	if p.choose == nil {
		return math.Inf(1)
	}
	return p.logSequences()
}

// logOrders is the logarithm of the multinomial coefficient.
func logOrders(base []int32) (sum float64) {
	seen := map[int32]float64{}
	for k, typ := range base {
		seen[typ]++
		sum += math.Log(float64(k+1) / seen[typ])
	}
	return sum
}

func logPossible(weights []float64) float64 {
	possible := 0.0
	for _, w := range weights {
		if w > 0 {
			possible++
		}
	}
	return math.Log(possible)
}

func logPeriods(periods []Period) (sum float64) {
	var weights []float64
	for _, p := range periods {
		weights = p.appendWeights(weights[:0])
		sum += logPossible(weights)
	}
	return sum
}

// appendWeights adds the period's chances, and last that of nobody coming, if there is one.
func (p Period) appendWeights(weights []float64) []float64 {
	for _, c := range p.Probabilities {
		weights = append(weights, c.Probability)
	}
	if nobody := 1 - p.total(); nobody > 1e-12 { // less is the rounding of chances that sum to 1
		weights = append(weights, nobody)
	}
	return weights
}

// chooseOrder picks each place's type out of those that are left, so that requests of one type are not told apart.
func chooseOrder(base []int32, choose chooser, b *Buffer) []int32 {
	b.types, b.weights = b.types[:0], b.weights[:0]
	if len(base) == 0 {
		return b.types
	}
	types := int(slices.Max(base)) + 1
	left := slices.Grow(b.weights, types)[:types]
	clear(left)
	for _, typ := range base {
		left[typ]++
	}
	for range base {
		typ := choose(types, left)
		left[typ]--
		b.types = append(b.types, int32(typ))
	}
	b.weights = left
	return b.types
}

func choosePeriods(periods []Period, choose chooser, b *Buffer) Sequence {
	b.times, b.types = b.times[:0], b.types[:0]
	for _, p := range periods {
		b.weights = p.appendWeights(b.weights[:0])
		if i := choose(len(b.weights), b.weights); i < len(p.Probabilities) {
			b.times, b.types = append(b.times, p.Start), append(b.types, int32(p.Probabilities[i].Type))
		}
	}
	return Sequence{b.times, b.types}
}
