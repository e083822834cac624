package packing

import (
	"math"
	"slices"
)

// The size of a search is the number of bits that it takes to name one of its solutions.
const (
	// alwaysExact is the size of ten customers with three options each, who may also be turned
	// away. A search of up to that size is always finished.
	alwaysExact = 20.001
	// A search of up to fullEffort bits and types gets mostSteps. Each halving bits more, or twice
	// as many types, halve its steps, so that large studies stay quick.
	fullEffort, halving, mostSteps = 32, 4, 1 << 17
	// hopeless is the size from which a search is not begun.
	hopeless = 80
)

// tree is the state of the branch and bound.
type tree struct {
	searched  part
	levels    []level
	branches  []candidate // each level's promising options, by falling surplus
	best      float64
	partBound float64
	cutoff    float64 // a node whose bound is no more is left
}

// A level is a type whose customers have a choice.
type level struct {
	first, end int // in branches
	count      float64
	// The most surplus and the most value that the later levels can add.
	laterSurplus, laterValue float64
	largestValue             float64
}

// search looks for a better solution of a part by branch and bound. It gives the best value, and
// whether that is proven optimal. It takes the solution in hand apart.
func (s *Solver) search(p part, value, bound float64) (best float64, proven bool) {
	s.searched = p
	s.best, s.partBound, s.cutoff = value, bound, s.toBeat(value, bound)
	s.gap = bound - s.cutoff + tolerance*bound
	size := s.size(p)
	switch {
	case size >= hopeless:
		return value, false
	case size <= alwaysExact:
		s.steps = math.MaxInt
	default:
		excess := max(0, size-fullEffort) + max(0, float64(len(p.types)-fullEffort))/2
		s.steps = int(mostSteps / math.Exp2(excess/halving))
	}
	if !s.takeForced(p) {
		return value, true
	}
	s.plan()
	worth := 0.0
	for _, i := range p.resources {
		worth += s.worth(i, s.used[i].Value())
	}
	s.enter(0, s.value(p), worth)
	return s.best, s.steps > 0
}

// size counts the ways to share each type's customers among its promising choices, in bits.
func (s *Solver) size(p part) (bits float64) {
	for _, typ := range p.types {
		for k := range s.choices(typ) - 1 {
			bits += math.Log2(1 + s.counts[typ]/float64(k+1))
		}
		if bits >= hopeless {
			break
		}
	}
	return bits
}

// takeForced empties the part's solution, serves the types that have only one promising choice,
// and lists the others as candidates. If those served do not fit, there is no better solution.
func (s *Solver) takeForced(p part) (fit bool) {
	for _, typ := range p.types {
		first, end := s.tight.Options(int(typ))
		for o := first; o < end; o++ {
			if s.taken[o] > 0 {
				s.take(choice{typ, o}, -s.taken[o])
			}
		}
	}
	s.candidates = s.candidates[:0]
	for _, typ := range p.types {
		if s.choices(typ) > 1 {
			s.candidates = append(s.candidates, candidate{choice{typ, reject}, s.urgency(typ)})
			continue
		}
		first, end := s.tight.Options(int(typ))
		for o := first; o < end; o++ {
			if !s.promising(choice{typ, o}) {
				continue
			}
			if math.IsInf(s.gain(o, s.counts[typ]), -1) {
				return false
			}
			s.take(choice{typ, o}, s.counts[typ])
		}
	}
	return true
}

// urgency puts first the types whose second choice is much worse than their first, since they
// seldom branch. Among equals, it puts large values first.
func (s *Solver) urgency(typ int32) float64 {
	least, second, largest := s.top[typ], math.Inf(1), 0.0
	first, end := s.tight.Options(int(typ))
	for o := first; o < end; o++ {
		regret := s.regret(choice{typ, o})
		second = min(second, max(least, regret))
		least = min(least, regret)
		largest = max(largest, s.tight.Value(o))
	}
	return second + largest/10
}

// plan makes a level of each candidate.
func (s *Solver) plan() {
	slices.SortFunc(s.candidates, byPriority)
	s.levels, s.branches = s.levels[:0], s.branches[:0]
	for _, c := range s.candidates {
		l := level{first: len(s.branches), count: s.counts[c.typ]}
		first, end := s.tight.Options(int(c.typ))
		for o := first; o < end; o++ {
			if s.promising(choice{c.typ, o}) {
				s.branches = append(s.branches, candidate{choice{c.typ, o}, s.surplus[o]})
				l.largestValue = max(l.largestValue, s.tight.Value(o))
			}
		}
		l.end = len(s.branches)
		slices.SortFunc(s.branches[l.first:], byPriority)
		s.levels = append(s.levels, l)
	}
	surplus, value := 0.0, 0.0
	for k, c := range slices.Backward(s.candidates) {
		l := &s.levels[k]
		l.laterSurplus, l.laterValue = surplus, value
		surplus += l.count * s.top[c.typ]
		value += l.count * l.largestValue
	}
}

// enter starts on a level, with a solution of this value, and resources left of this worth.
func (s *Solver) enter(depth int, value, worth float64) {
	if value > s.best {
		s.best, s.cutoff = value, s.toBeat(value, s.partBound)
		s.keep(s.searched)
	}
	if depth < len(s.levels) {
		s.branch(depth, s.levels[depth].first, s.levels[depth].count, value, worth)
	}
}

// branch tries each number of a level's waiting customers on one of its options, from the most
// that gain down to none. Two bounds prune it: the dual at the LP's prices, and that at prices of 0.
func (s *Solver) branch(depth, at int, waiting, value, worth float64) {
	l := &s.levels[depth]
	if at == l.end || waiting == 0 {
		s.enter(depth+1, value, worth)
		return
	}
	c := s.branches[at]
	if value+worth+waiting*max(0, c.priority)+l.laterSurplus <= s.cutoff || value+waiting*l.largestValue+l.laterValue <= s.cutoff {
		return
	}
	for n := s.mostThatGain(c.option, waiting); n > 0 && s.steps > 0; n-- {
		s.steps--
		gain, left := s.gain(c.option, n), worth-s.worthTaken(c.option, n)
		s.take(c.choice, n)
		s.branch(depth, at+1, waiting-n, value+gain, left)
		s.take(c.choice, -n)
	}
	if s.steps > 0 {
		s.steps--
		s.branch(depth, at+1, waiting, value, worth)
	}
}

// mostThatGain is the largest number of an option, up to a limit, of which the last still gains.
// Costs only rise, so more can never help.
func (s *Solver) mostThatGain(option int32, limit float64) float64 {
	low, high := 0.0, limit
	for low < high {
		n := math.Ceil((low + high) / 2)
		before := 0.0
		if n > 1 {
			before = s.gain(option, n-1)
		}
		if s.gain(option, n) > before {
			low = n
		} else {
			high = n - 1
		}
	}
	return low
}

// worthTaken is by how much n more of an option lower the worth of the resources.
func (s *Solver) worthTaken(option int32, n float64) (total float64) {
	rows, amounts := s.tight.Entries(option)
	for k, i := range rows {
		used := s.used[i].Value()
		total += s.worth(i, used) - s.worth(i, used+n*amounts[k])
	}
	return total
}
