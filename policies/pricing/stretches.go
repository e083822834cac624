package pricing

import "github.com/hindsight/hindsight/sim/allocation"

// stretches cuts the horizon into equal parts, each with one solve. A policy solves when the first
// customer of a stretch comes, and not on a timer, since that would miss one who comes at its very start.
type stretches struct {
	count  int
	length float64
	begun  int     // the first begins with the run
	soon   float64 // no further one begins before this time
}

func stretchesOf(m *allocation.Market, count int) stretches {
	return stretches{count: count, length: m.Forecast().Horizon() / float64(count), begun: 1}
}

// begins reports whether a customer who comes now is the first of a later stretch.
func (s *stretches) begins(now float64) bool { return now >= s.soon && s.advance(now) }

func (s *stretches) advance(now float64) bool {
	before := s.begun
	s.begun = max(before, min(s.count, 1+int(now/s.length+1e-9)))
	s.soon = (float64(s.begun) - 1e-6) * s.length
	return s.begun > before
}

// start is the time at which the present stretch began.
func (s *stretches) start() float64 { return float64(s.begun-1) * s.length }
