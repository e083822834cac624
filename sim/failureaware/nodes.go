package failureaware

// nodes holds the distribution of each node's acceptances.
type nodes struct {
	capacity []int
	assigned []int
	room     []float64   // the probability of fewer than the capacity
	exactly  [][]float64 // of each number below the capacity; unused where that is 1
}

func newNodes(capacity []int) nodes {
	n := len(capacity)
	s := nodes{capacity, make([]int, n), make([]float64, n), make([][]float64, n)}
	s.reset()
	return s
}

func (s *nodes) reset() {
	clear(s.assigned)
	for v, c := range s.capacity {
		s.room[v] = float64(min(c, 1))
		if c > 1 {
			s.exactly[v] = append(s.exactly[v][:0], 1)
		}
	}
}

// assign gives a node a request that accepts it with probability p, and returns what that adds to the value.
func (s *nodes) assign(v int, p float64) (gain float64) {
	gain = p * s.room[v]
	s.assigned[v]++
	if s.capacity[v] <= 1 {
		s.room[v] *= 1 - p
		return gain
	}
	if len(s.exactly[v]) < s.capacity[v] {
		s.exactly[v] = append(s.exactly[v], 0)
	}
	below, room := 0.0, 0.0
	for k, was := range s.exactly[v] {
		now := was*(1-p) + below*p
		if now < 1e-300 { // smaller numbers are slow to multiply
			now = 0
		}
		s.exactly[v][k] = now
		below = was
		room += now
	}
	if s.assigned[v] >= s.capacity[v] { // until then it is exactly 1, which keeps ties exact
		s.room[v] = room
	}
	return gain
}
