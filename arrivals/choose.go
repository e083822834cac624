package arrivals

import "slices"

// A chooser gives one of n alternatives, which are equally likely if weights is nil.
type chooser = func(n int, weights []float64) int

// Choose is like Draw, but makes each random choice through choose, so that a caller can go through
// all the sequences. finite is false for a process that draws continuous times.
func (p *Process) Choose(choose func(n int, weights []float64) int, b *Buffer) (s Sequence, finite bool) {
	if p.choose == nil {
		return s, false
	}
	return p.choose(choose, b), true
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
		b.weights = b.weights[:0]
		for _, c := range p.Chances {
			b.weights = append(b.weights, c.Probability)
		}
		if nobody := 1 - p.total(); nobody > 1e-12 { // less is the rounding of chances that sum to 1
			b.weights = append(b.weights, nobody)
		}
		if i := choose(len(b.weights), b.weights); i < len(p.Chances) {
			b.times, b.types = append(b.times, p.Start), append(b.types, int32(p.Chances[i].Type))
		}
	}
	return Sequence{b.times, b.types}
}
