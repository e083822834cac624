package lp

import (
	"math"
	"slices"
)

// A basis has a key option for each group, which takes whatever the group's other options
// leave of its count (Dantzig and Van Slyke 1967). So the matrix to factor has only the rows.
// Each of its columns is another option less its key, a row's slack, or a pin.
//
// A pin holds a row's price where it is, above 0. It is a slack that must end at 0, and lets
// the method start from any prices.
type basis struct {
	key     []int32
	members []member // by position
	prices  []float64
	weights []float64 // for steepest edge, by position
}

type member struct {
	option int32 // or -1 for the slack of row, or its pin
	row    int32
	pinned bool
}

func (b *basis) copyFrom(from *basis) {
	b.key, b.members = append(b.key[:0], from.key...), append(b.members[:0], from.members...)
	b.prices, b.weights = append(b.prices[:0], from.prices...), append(b.weights[:0], from.weights...)
}

// pinAll starts again from the present prices.
func (s *Solver) pinAll() {
	for i := range s.members {
		s.members[i], s.weights[i] = member{-1, int32(i), s.prices[i] > 0}, s.rowScale[i]*s.rowScale[i]
	}
}

func (s *Solver) keyOf(option int32) int32 { return s.key[s.group[option]] }

// column writes a member's column into a vector of zeros.
func (s *Solver) column(m member, into *vector) {
	if m.option < 0 {
		into.put(m.row, 1)
		return
	}
	into.add(s.Problem, m.option, 1)
	into.add(s.Problem, s.keyOf(m.option), -1)
}

// refresh factors the basis afresh, and computes all that follows from it.
func (s *Solver) refresh() {
	for !s.invert() {
	}
	s.markMembers()
	s.priceOut(s.noisy, s.prices)
	for o := range s.surplus {
		s.surplus[o] = s.noisy[o] - s.cost(int32(o), s.prices)
	}
	copy(s.room, s.capacity)
	for g := range s.key {
		for o := s.first[g]; o < s.first[g+1] && s.firstMember[g] == 0; o++ {
			if s.surplus[o] > s.surplus[s.key[g]] {
				s.key[g] = o
			}
		}
		s.addTo(s.room, s.key[g], -s.count[g])
	}
	s.fresh, s.moved = len(s.factor.etas), true
}

func (s *Solver) markMembers() {
	clear(s.firstMember)
	clear(s.basic)
	for at := range slices.Backward(s.members) {
		s.link(int32(at))
	}
}

// A snapshot is a basis with all that follows from it, but for the counts.
type snapshot struct {
	basis
	factor  factor
	surplus []float64
}

func (s *Solver) restore(from *snapshot) {
	s.copyFrom(&from.basis)
	s.factor.copyFrom(&from.factor)
	copy(s.surplus, from.surplus)
	s.markMembers()
	copy(s.room, s.capacity)
	for g, key := range s.key {
		s.addTo(s.room, key, -s.count[g])
	}
	s.fresh = len(s.factor.etas)
}

// priceOut gives the prices at which every member ties with its key.
func (s *Solver) priceOut(values, prices []float64) {
	for i, m := range s.members {
		s.dense.at[i] = 0
		switch {
		case m.option >= 0:
			s.dense.at[i] = values[m.option] - values[s.keyOf(m.option)]
		case m.pinned:
			s.dense.at[i] = s.prices[m.row]
		}
	}
	s.factor.solveTransposed(&s.dense)
	for i, price := range s.dense.at {
		prices[i] = max(price, 0)
	}
}

// invert reports whether the basis is regular. If not, it has pinned the rows that lack a pivot.
func (s *Solver) invert() bool {
	s.entering.clear()
	for c, m := range s.members {
		column := &s.factor.columns[c]
		column.index, column.value = column.index[:0], column.value[:0]
		s.column(m, &s.entering)
		collect := func(rows ...int32) {
			for _, i := range rows {
				if v := s.entering.at[i]; v != 0 {
					column.index, column.value, s.entering.at[i] = append(column.index, i), append(column.value, v), 0
				}
			}
		}
		if m.option < 0 {
			collect(m.row)
			continue
		}
		for _, o := range [2]int32{m.option, s.keyOf(m.option)} {
			rows, _ := s.Entries(o)
			collect(rows...)
		}
	}
	s.factor.invert(s.position, s.rowScale)
	s.before = append(s.before[:0], s.members...)
	copy(s.dense.at, s.weights)
	s.pinAll()
	for c, at := range s.position {
		if at >= 0 {
			s.members[at], s.weights[at] = s.before[c], s.dense.at[c]
		}
	}
	return !slices.Contains(s.position, -1)
}

// changeKey makes the member at a position its group's key, and puts the old key in its place.
func (s *Solver) changeKey(at int32) {
	option := s.members[at].option
	g, old := s.group[option], s.keyOf(option)
	s.others = s.others[:0]
	for i := range s.membersOf(g) {
		s.others = append(s.others, i)
		s.changed.add(i)
	}
	s.factor.changeKey(at, s.others)
	s.setKey(g, option)
	s.members[at].option, s.basic[old], s.basic[option] = old, true, false
}

func (s *Solver) setKey(g, option int32) {
	s.addTo(s.room, s.key[g], s.count[g])
	s.addTo(s.room, option, -s.count[g])
	if s.shift.sparse {
		s.shift.add(s.Problem, s.key[g], s.count[g])
		s.shift.add(s.Problem, option, -s.count[g])
	} else {
		s.moved = true
	}
	s.key[g] = option
}

// span is the most that an option can be taken, by which its errors are measured.
func (s *Solver) span(option int32) float64 {
	most := s.count[s.group[option]]
	rows, amounts := s.Entries(option)
	for k, i := range rows {
		most = min(most, s.reach[i]/math.Abs(amounts[k]))
	}
	return most
}
