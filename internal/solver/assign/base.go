package assign

import "math"

// solveBase solves for counts five standard deviations of a Poisson count below the
// typical ones, so that nearly every sample has at least as many of every type.
func (s *Solver) solveBase(typical []int32) {
	var fewer []int32
	for typ, count := range typical[:min(len(typical), len(s.counts))] {
		low := int32(float64(count) - 5*math.Sqrt(float64(count)))
		if low > 0 {
			if fewer == nil {
				fewer = make([]int32, len(s.counts))
			}
			fewer[typ] = low
		}
	}
	if fewer != nil {
		s.Solve(fewer)
		s.base.copy(&s.state)
		s.baseCounts = fewer
	}
}

// start goes back to the base if the counts allow it, or else to the empty matching.
func (s *Solver) start(tick float64) {
	fromBase := s.baseCounts != nil && tick == s.base.tick
	for typ, count := range s.baseCounts {
		fromBase = fromBase && s.counts[typ] >= count
	}
	if !fromBase {
		s.reset(s.counts, s.problem.capacities, tick)
		return
	}
	s.copy(&s.base)
	for typ, count := range s.baseCounts {
		s.types[typ].left += s.counts[typ] - count
	}
}
