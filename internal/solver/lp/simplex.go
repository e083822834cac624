package lp

import "math"

// The method is the dual simplex with long steps. It walks down f along an edge, past the
// points at which a group merely changes its key, for as long as f falls.

const (
	// feasible is the error, relative to a row's capacity, that counts as none.
	feasible = 1e-12
	// parallel is the relative difference below which two options' slopes count as equal.
	parallel = 1e-11
)

// descend pivots until the basis is optimal, or so many pivots have passed. If careful, it
// believes only a fresh factor that it is.
func (s *Solver) descend(limit int, careful bool) {
	// A refresh passes over all the rows, so their number sets how many pivots share its cost.
	refreshAfter := max(60, 3*int(math.Sqrt(float64(s.rows))), s.rows/5)
	s.moved = true
	for range limit {
		s.primal()
		at, slope := s.leaving()
		switch stale := len(s.factor.etas) - s.fresh; {
		case at < 0 && (stale == 0 || !careful):
			return
		case at < 0 || stale >= refreshAfter:
			s.refresh()
		case s.pivot(at, slope):
		case stale == 0:
			return // only rounding can make f seem to fall for ever
		default:
			s.refresh()
		}
	}
}

// pivot moves the prices so that the member at a position is no longer worth taking, and
// reports whether something came to take its place.
func (s *Solver) pivot(at int32, value float64) bool {
	s.rho.clear()
	s.rho.put(at, 1)
	s.factor.solveTransposed(&s.rho)
	direction := -math.Copysign(1, value)
	s.unlink(at)
	defer s.link(at)
	s.slopes(direction)
	entering, step := s.search(direction, -math.Abs(value))
	for _, g := range s.touched {
		slopes := s.slope[s.first[g]:s.first[g+1]]
		surplus := s.surplus[s.first[g]:][:len(slopes)]
		for i, slope := range slopes {
			surplus[i], slopes[i] = surplus[i]-step*slope, 0
		}
		s.marked[g] = false
	}
	if entering.option < 0 && entering.row < 0 {
		return false
	}
	for i := range s.rho.set.all() {
		s.prices[i] += step * direction * s.rho.at[i]
	}
	s.entering.clear()
	s.column(entering, &s.entering)
	s.factor.solve(&s.entering, 0)
	if s.entering.at[at] == 0 {
		return false
	}
	s.reweigh(at)
	if !s.moved {
		step := s.x.at[at] / s.entering.at[at]
		for i := range s.entering.set.all() {
			s.x.at[i] -= step * s.entering.at[i]
			s.changed.add(i)
		}
		s.x.at[at] = step
	}
	s.factor.replace(at, &s.entering)
	s.factor.noteUpdate()
	s.members[at] = entering
	if entering.option < 0 {
		s.prices[entering.row] = 0
	}
	return true
}

// slopes gives the rate at which each option's cost rises along the edge, and lists the groups in which one does.
func (s *Solver) slopes(direction float64) {
	s.touched = s.touched[:0]
	if s.byRow.start == nil { // with few rows, nearly every option is touched anyway
		for g := range int32(len(s.key)) {
			for o := s.first[g] + 1; o < s.first[g+1]; o++ {
				s.slope[o] = direction * s.cost(o, s.rho.at)
			}
			s.touched = append(s.touched, g)
		}
		return
	}
	for i := range s.rho.set.all() {
		r := s.rho.at[i]
		if r == 0 {
			continue
		}
		for _, e := range s.byRow.entries[s.byRow.start[i]:s.byRow.start[i+1]] {
			s.slope[e.option] += direction * r * e.amount
			if !s.marked[e.group] {
				s.marked[e.group], s.touched = true, append(s.touched, e.group)
			}
		}
	}
}

// A crossing is where an option overtakes its group's key.
type crossing struct {
	step   float64
	option int32
}

// crossing gives a group's first, if that comes before a step. Otherwise its option is -1.
func (s *Solver) crossing(g int32, step float64) crossing {
	key, from, first := s.key[g], s.first[g], crossing{step, -1}
	keySlope, keySurplus := s.slope[key], s.surplus[key]
	slopes := s.slope[from:s.first[g+1]]
	for i, surplus := range s.surplus[from:][:len(slopes)] {
		// The first test seldom holds, so it is seldom mispredicted.
		if gain := keySlope - slopes[i]; keySurplus-surplus < first.step*gain && gain > parallel*math.Abs(keySlope) && !s.basic[int(from)+i] {
			first = crossing{(keySurplus - surplus) / gain, from + int32(i)}
		}
	}
	return first
}

// search follows the edge from a slope of f below 0, and gives what stops it: a price that
// reaches 0, a crossing in a group that has members, or the crossing after which f would rise.
func (s *Solver) search(direction, slope float64) (entering member, step float64) {
	entering, step = member{-1, -1, false}, math.Inf(1)
	for i := range s.rho.set.all() {
		if r := s.rho.at[i] * direction; r < 0 && s.prices[i] < step*-r {
			entering, step = member{-1, i, false}, s.prices[i]/-r
		}
	}
	heap := s.heap[:0]
	for _, g := range s.touched {
		switch c := s.crossing(g, step); {
		case c.step >= step:
		case s.firstMember[g] > 0:
			entering, step = member{option: c.option}, c.step
		default:
			heap = append(heap, c)
		}
	}
	s.heap = heap
	for i := len(heap)/2 - 1; i >= 0; i-- {
		sink(heap, i)
	}
	for len(heap) > 0 && heap[0].step < step {
		c, g := heap[0], s.group[heap[0].option]
		slope += s.count[g] * (s.slope[s.key[g]] - s.slope[c.option])
		if slope < 0 {
			was := s.key[g]
			s.setKey(g, c.option)
			heap[0] = s.crossing(g, step)
			if heap[0].option < 0 {
				heap[0], heap = heap[len(heap)-1], heap[:len(heap)-1]
			}
			sink(heap, 0)
			if len(heap) > 0 || !math.IsInf(step, 1) {
				continue
			}
			s.setKey(g, was) // the last crossing must stop it, whatever rounding says
		}
		return member{option: c.option}, max(c.step, 0)
	}
	if math.IsInf(step, 1) {
		step = 0
	}
	return entering, max(step, 0)
}

func sink(heap []crossing, i int) {
	for child := 2*i + 1; child < len(heap); i, child = child, 2*child+1 {
		if child+1 < len(heap) && heap[child+1].step < heap[child].step {
			child++
		}
		if heap[i].step <= heap[child].step {
			return
		}
		heap[i], heap[child] = heap[child], heap[i]
	}
}

// reweigh updates each position's squared row of the inverse (Forrest and Goldfarb 1992).
func (s *Solver) reweigh(at int32) {
	norm := 0.0
	s.tau.clear()
	for i := range s.rho.set.all() {
		s.tau.put(i, s.rho.at[i]*s.rowScale[i]*s.rowScale[i])
		norm += s.rho.at[i] * s.tau.at[i]
	}
	s.factor.solve(&s.tau, 0)
	pivot := s.entering.at[at]
	for i := range s.entering.set.all() {
		if a := s.entering.at[i]; a != 0 {
			ratio := a / pivot
			s.weights[i] = max(s.weights[i]+ratio*(ratio*norm-2*s.tau.at[i]), 1e-6*ratio*ratio*norm)
		}
	}
	s.weights[at] = norm / (pivot * pivot)
}
