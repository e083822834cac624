package flow

// A solver changes its method as it learns about the graph. No method changes the answer.
// Each of its tools is nil until it is needed.
type solver struct {
	*Optimum
	*layout
	history
	matcher *Matcher
	peeler  *KarpSipser
	pusher  *pusher
	pushed  bool // the last matching is the pusher's, not the matcher's
}

// A history is all that a solver has learnt from earlier calls.
type history struct {
	searched int  // how often the matcher has run
	runsLong bool // the matcher's plain search has run long
}

func (s *solver) solve(counts []int32) float64 {
	if s.Weighted {
		s.prepareMatcher()
		s.matcher.Reset(s.Capacity, counts)
		s.matcher.addHeaviest(s.ranking, 2*len(s.Weight))
		return s.Value(0, s.matcher.Waiting)
	}
	return s.Value(s.largest(counts), nil)
}

// largest gives the size of a maximum matching.
func (s *solver) largest(counts []int32) (size int) {
	s.pushed = false
	if s.unitCapacities && (s.shortRows || s.runsLong) {
		if s.pusher == nil {
			s.pusher = newPusher(s.forPushing())
		}
		size, s.pushed = s.pusher.match(counts, s.Capacity)
		if s.pushed {
			return size
		}
	}
	return s.search(counts)
}

// search is like largest, and uses the matcher.
func (s *solver) search(counts []int32) int {
	s.prepareMatcher()
	if !s.runsLong {
		s.matcher.Reset(counts, s.Capacity)
		started := s.matcher.StartFrom(s.start)
		// Peeling costs about as much as these visits. Only large graphs with even degrees take more.
		added, finished := s.matcher.AddWithin(s.graph.Order(), 4*len(counts)+s.edges/2)
		if finished {
			return started + added
		}
		s.runsLong = true
	}
	if s.peeler == nil {
		s.peeler = NewKarpSipser(s.matcher)
	}
	s.matcher.Reset(counts, s.Capacity)
	return s.peeler.Peel() + s.matcher.Add(s.graph.Order())
}

// prepareMatcher picks the matcher's layout. The balanced one pays only on dense graphs, and over many
// runs. It could choose other nodes among those of one weight, and so move the last digit of their sum.
func (s *solver) prepareMatcher() {
	s.searched++
	if s.matcher == nil {
		s.use(s.quick())
	}
	if s.searched == 100 && s.dense && !s.ranking.hasTies() {
		s.use(s.balanced())
	}
}

func (s *solver) use(l *layout) {
	s.layout, s.matcher, s.peeler, s.runsLong = l, NewMatcher(l.graph), nil, false
}

// each calls f for every pair in the last matching.
func (s *solver) each(f func(typ, node, count int32)) {
	switch {
	case s.pushed:
		s.pusher.each(f)
	case s.Weighted: // the nodes are on the left
		s.matcher.Each(func(node, typ, count int32) { f(typ, node, count) })
	default:
		s.matcher.Each(f)
	}
}
