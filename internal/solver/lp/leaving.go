package lp

import (
	"iter"
	"math"
)

// A shortfall is how far the value at a position is out of bounds.
type shortfall struct {
	urgency float64 // by steepest edge, or 0 if it is within them
	value   float64
	ofKey   bool // it is that of the member's key
}

// membersOf yields the positions of a group's members, in rising order.
func (s *Solver) membersOf(g int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for at := s.firstMember[g] - 1; at >= 0 && yield(at); at = s.nextMember[at] - 1 {
		}
	}
}

// link enters the member at a position in its group's list.
func (s *Solver) link(at int32) {
	if option := s.members[at].option; option >= 0 {
		next := s.linkTo(at)
		s.nextMember[at], *next, s.basic[option] = *next, at+1, true
	}
}

func (s *Solver) unlink(at int32) {
	if option := s.members[at].option; option >= 0 {
		*s.linkTo(at), s.basic[option] = s.nextMember[at], false
		s.touchGroup(s.group[option])
	}
}

// touchGroup marks each of a group's members as changed.
func (s *Solver) touchGroup(g int32) {
	for at := range s.membersOf(g) {
		s.changed.add(at)
	}
}

// linkTo gives the link that leads to a position, or would.
func (s *Solver) linkTo(at int32) *int32 {
	next := &s.firstMember[s.group[s.members[at].option]]
	for *next > 0 && *next <= at {
		next = &s.nextMember[*next-1]
	}
	return next
}

// primal brings up to date the members' values, and in rest, those of the keys of their groups.
func (s *Solver) primal() {
	if s.moved {
		copy(s.x.at, s.room)
		s.factor.solve(&s.x, 0)
		s.changed.fill(s.rows)
	} else if s.shift.sparse {
		s.factor.solve(&s.shift, 0)
		for i := range s.shift.set.all() {
			s.x.at[i] += s.shift.at[i]
			s.changed.add(i)
		}
		for i := range s.changed.all() { // a group's members share its key
			if option := s.members[i].option; option >= 0 {
				s.touchGroup(s.group[option])
			}
		}
	}
	s.shift.clear()
	s.moved = false
	for i := range s.changed.all() {
		if option := s.members[i].option; option >= 0 {
			g := s.group[option]
			if s.firstMember[g] == i+1 {
				s.rest[g] = s.count[g]
			}
			s.rest[g] -= s.x.at[i]
		}
	}
}

// leaving picks the position whose value is furthest out of bounds, and gives that value. If
// that is a key's, it first makes the key a member.
func (s *Solver) leaving() (at int32, value float64) {
	for i := range s.changed.all() {
		s.shortfalls[i] = s.shortfall(i)
		s.urgent.set(i, s.shortfalls[i].urgency)
	}
	s.changed.clear()
	at = s.urgent.winner()
	if at < 0 {
		return -1, 0
	}
	worst := s.shortfalls[at]
	if worst.ofKey {
		s.changeKey(at)
		s.shift.clear() // no value changes, but for which of the two stands at this position
		s.x.at[at] = worst.value
	}
	return at, worst.value
}

func (s *Solver) shortfall(at int32) (short shortfall) {
	m := s.members[at]
	if x := s.x.at[at]; x < 0 || m.pinned {
		if m.option < 0 && math.Abs(x) > feasible*s.reach[m.row] || m.option >= 0 && s.below(x, m.option) {
			short = shortfall{x * x / s.weights[at], x, false}
		}
	}
	if m.option >= 0 {
		g := s.group[m.option]
		if x := s.rest[g]; x < short.value && s.below(x, s.key[g]) {
			short = shortfall{x * x / s.weights[at], x, true}
		}
	}
	return short
}

// below reports whether an option's value is less than 0 by more than rounding. The count is at least the span, and quicker.
func (s *Solver) below(x float64, option int32) bool {
	return -x > feasible*s.count[s.group[option]] || -x > feasible*s.span(option)
}
