package roads

import "slices"

// aimedBytes is the most that an aimed search holds for each junction.
const aimedBytes = searchBytes + 8

// An aimed search is A* for one pair, with the landmarks' estimates. It runs backward, from the end toward the start,
// because a path is read from the times to its end.
type aimed struct {
	network   *Network
	landmarks *landmarks
	start     int32
	labels    []label
	reached   []int32
	waiting   queue
}

type label struct {
	ticks    int64 // the least time found so far from the junction to the end
	estimate int64 // a lower bound on the time from the start to the junction
}

func (l label) key() int64 { return l.ticks + l.estimate }

func newAimed(n *Network) *aimed {
	return &aimed{
		network:   n,
		landmarks: n.landmarks(),
		labels:    slices.Repeat([]label{{ticks: never}}, n.junctions),
		waiting:   newQueue(n.junctions),
	}
}

// within gives the ticks between two junctions if they are at most the limit, and otherwise a larger number.
func (s *aimed) within(from, to int32, limit int64) int64 {
	for _, u := range s.reached {
		s.labels[u].ticks = never
	}
	s.start = from
	s.reached = s.reached[:0]
	s.waiting.reset()
	s.improve(to, 0)
	for s.waiting.least() < s.ticksFrom(from) && s.waiting.least() <= limit {
		s.step()
	}
	return s.ticksFrom(from)
}

// settleShortestPaths makes the time final at every junction of every shortest path, and not only of the first found.
func (s *aimed) settleShortestPaths(from, to int32) {
	ticks := s.within(from, to, never)
	for !s.waiting.empty() && s.waiting.least() <= ticks {
		s.step()
	}
}

func (s *aimed) ticksFrom(u int32) int64 { return s.labels[u].ticks }

// step settles the waiting junction of least key.
func (s *aimed) step() {
	key, u := s.waiting.pop()
	here := s.labels[u]
	if key != here.key() {
		return
	}
	for _, a := range s.network.in.from(u) {
		if here.ticks+a.ticks < s.labels[a.to].ticks {
			s.improve(a.to, here.ticks+a.ticks)
		}
	}
}

func (s *aimed) improve(u int32, ticks int64) {
	label := &s.labels[u]
	if label.ticks == never {
		label.estimate = s.landmarks.atLeast(s.start, u)
		s.reached = append(s.reached, u)
	}
	label.ticks = ticks
	s.waiting.push(label.key(), u)
	if s.waiting.crowded() {
		s.waiting.dropStale(func(v int32) int64 { return s.labels[v].key() })
	}
}
