package packing

import (
	"cmp"
	"math"
	"slices"
)

// A choice is an option for a customer of a type.
type choice struct{ typ, option int32 }

// reject is the option of turning a customer away.
const reject = -1

// A candidate is a choice in a queue. Higher priorities go first.
type candidate struct {
	choice
	priority float64
}

func byPriority(a, b candidate) int {
	return cmp.Or(cmp.Compare(b.priority, a.priority), cmp.Compare(a.typ, b.typ), cmp.Compare(a.option, b.option))
}

// gain is what n more of an option would add to the solution. It is -Inf if they do not fit.
func (s *Solver) gain(option int32, n float64) float64 {
	if option == reject {
		return 0
	}
	gain := n * s.tight.Value(option)
	rows, amounts := s.tight.Entries(option)
	for k, i := range rows {
		before := s.used[i].Value()
		after := before + n*amounts[k]
		if after <= s.free[i] {
			continue
		}
		cost := s.costPastFree(i, after)
		if math.IsInf(cost, 1) {
			return math.Inf(-1)
		}
		gain -= cost - s.cost(i, before)
	}
	return gain
}

// take makes a choice for n waiting customers. A negative n takes it back.
func (s *Solver) take(c choice, n float64) {
	if c.option == reject {
		return
	}
	s.taken[c.option] += n
	s.waiting[c.typ] -= n
	rows, amounts := s.tight.Entries(c.option)
	for k, i := range rows {
		s.used[i].Add(n * amounts[k])
	}
}

// wanted reports whether a customer is waiting for whom this choice would add to the solution.
func (s *Solver) wanted(c choice) bool { return s.waiting[c.typ] > 0 && s.gain(c.option, 1) > 0 }

// round starts a solution from the whole part of the LP's, and then rounds up the largest fractions that fit.
func (s *Solver) round() {
	clear(s.taken)
	clear(s.used)
	copy(s.waiting, s.counts)
	s.present, s.candidates = s.present[:0], s.candidates[:0]
	for typ := range int32(s.types()) {
		first, end := s.tight.Options(int(typ))
		if s.counts[typ] == 0 || first == end {
			continue
		}
		s.present = append(s.present, typ)
		for o := first; o < end; o++ {
			share := s.relaxation.solver.Taken(int(typ), int(o-first))
			if !(share > 0) {
				continue
			}
			whole := min(math.Floor(share), s.waiting[typ])
			if whole > 0 && s.gain(o, whole) > 0 {
				s.take(choice{typ, o}, whole)
			}
			if share > s.taken[o] {
				s.candidates = append(s.candidates, candidate{choice{typ, o}, share - s.taken[o]})
			}
		}
	}
	slices.SortFunc(s.candidates, byPriority)
	for _, c := range s.candidates {
		if s.wanted(c.choice) {
			s.take(c.choice, 1)
		}
	}
}

// fill gives what is left to the customers who wait, by the surplus of their options. Among
// equals, large values go first, since small ones fit more easily later.
func (s *Solver) fill() {
	s.candidates = s.candidates[:0]
	for _, typ := range s.present {
		first, end := s.tight.Options(int(typ))
		for o := first; o < end && s.waiting[typ] > 0; o++ {
			if s.gain(o, 1) > 0 {
				s.candidates = append(s.candidates, candidate{choice{typ, o}, s.surplus[o] + 1e-6*s.tight.Value(o)})
			}
		}
	}
	slices.SortFunc(s.candidates, byPriority)
	for _, c := range s.candidates {
		for s.wanted(c.choice) {
			s.take(c.choice, 1)
		}
	}
}
