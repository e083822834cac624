package roads

import "slices"

// searchBytes is the most that a search holds for each junction: its time, its place among those reached, and its
// share of a crowded queue, with the quarter that append leaves spare.
const searchBytes = 8 + 5 + 13

// A search is Dijkstra's algorithm from one source, which can stop and go on later. The zero value has not begun.
type search struct {
	graph   *graph
	source  int32
	ticks   []int64 // the least time found so far to each junction
	reached []int32 // the junctions whose time is not never, so that a short search is cheap to clear
	waiting queue
	credit  int // the steps that a router may still spend on this search
}

// begin forgets the last search, and starts another on a graph of the same size.
func (s *search) begin(g *graph, source int32) {
	if s.ticks == nil {
		s.ticks = slices.Repeat([]int64{never}, g.junctions())
		s.waiting = newQueue(g.junctions())
	}
	for _, u := range s.reached {
		s.ticks[u] = never
	}
	s.graph, s.source = g, source
	s.ticks[source] = 0
	s.reached = append(s.reached[:0], source)
	s.waiting.reset()
	s.waiting.push(0, source)
}

// decided reports whether a junction's time is final, or is sure to be above the limit.
func (s *search) decided(u int32, limit int64) bool {
	radius := s.waiting.least()
	return s.ticks[u] <= radius || limit < radius
}

// step settles the nearest junction that waits.
func (s *search) step() {
	ticks, u := s.waiting.pop()
	if ticks != s.ticks[u] {
		return
	}
	for _, a := range s.graph.from(u) {
		old := s.ticks[a.to]
		if ticks+a.ticks >= old {
			continue
		}
		if old == never {
			s.reached = append(s.reached, a.to)
		}
		s.ticks[a.to] = ticks + a.ticks
		s.waiting.push(ticks+a.ticks, a.to)
		if s.waiting.crowded() {
			s.waiting.dropStale(func(v int32) int64 { return s.ticks[v] })
		}
	}
}

// all gives the times from a source to every junction. They last until the search begins again.
func (s *search) all(g *graph, source int32) []int64 {
	s.begin(g, source)
	for !s.waiting.empty() {
		s.step()
	}
	return s.ticks
}
