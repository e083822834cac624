package flow

import (
	"math"
	"math/bits"
)

// A Matcher finds maximum matchings in which each vertex has a capacity. It keeps its
// memory between calls, and is for one goroutine.
//
// After a greedy start it follows Pothen and Fan (1990): in each phase, depth-first
// searches that share their marks look for augmenting paths, trying free neighbours first.
// A search that fails on its own account has found a part that is full for good. That part
// is closed, and no later phase enters it.
type Matcher struct {
	g     *Bipartite
	lefts []left
	spare []int32 // capacity of each right vertex that is not used
	holds []hold  // holds[v] heads the list of what right vertex v has been given
	sets  []sets  // for each 64 right vertices

	search  uint32
	phase   uint32  // the number of its first search
	blocked uint64  // not 0 if this search has met the marks of another that is not closed
	rights  []int32 // marked in this phase, and not closed
	visited []int32 // left vertices that this search has marked
	short   []int32

	visits       int     // of left vertices, by all searches since Reset
	closedRights []int32 // for addByHalves, which empties it
}

type left struct {
	look, end int32  // words before look have no free vertex, since none becomes free
	waiting   int32  // supply that is not matched
	seen      uint32 // the last search to reach it, or closed
}

const closed = math.MaxUint32

type hold struct{ left, amount, next int32 }

type sets struct {
	free    uint64 // has spare capacity
	unseen  uint64 // neither closed nor marked in this phase
	earlier uint64 // marked by an earlier search of this phase, and not closed
}

// NewMatcher returns a matcher for a graph, which it may share with others.
func NewMatcher(g *Bipartite) *Matcher {
	return &Matcher{
		g: g, lefts: make([]left, len(g.start)-1), spare: make([]int32, len(g.right)),
		holds: make([]hold, len(g.right)), sets: make([]sets, len(g.right)/64+1), short: make([]int32, len(g.start)),
	}
}

// Reset empties the matching, and sets each left vertex's supply and each right one's capacity.
func (m *Matcher) Reset(supply, capacity []int32) {
	for u := range m.lefts {
		m.lefts[u] = left{look: m.g.start[u], end: m.g.start[u+1], waiting: supply[u]}
	}
	for at := range m.sets {
		free := uint64(0)
		for i, theirs := range m.g.right[at*64 : min(at*64+64, len(m.spare))] {
			m.spare[at*64+i] = capacity[theirs]
			free |= uint64(min(capacity[theirs], 1)) << (i & 63)
		}
		m.sets[at] = sets{free: free, unseen: free}
	}
	m.holds, m.search = m.holds[:len(m.spare)], 0
	m.visits, m.closedRights = 0, m.closedRights[:0]
	clear(m.holds)
}

// Add matches as much as it can of the given left vertices, and returns how much. What
// earlier calls matched stays matched, so adding vertices by falling weight gives a
// matching of maximum weight. It is quickest when they come in the graph's Order.
func (m *Matcher) Add(lefts []int32) (matched int) {
	matched, _ = m.AddWithin(lefts, math.MaxInt)
	return matched
}

// AddWithin is like Add, but gives up after the phase in which the searches since Reset have visited so many vertices.
func (m *Matcher) AddWithin(lefts []int32, visits int) (matched int, finished bool) {
	lefts = m.stillOpen(lefts)
	for _, u := range lefts {
		for l := &m.lefts[u]; l.waiting > 0; {
			v := m.freeNeighbour(l)
			if v < 0 {
				break
			}
			amount := m.use(v, l.waiting)
			m.push(u, v, amount)
			l.waiting -= amount
			matched += int(amount)
		}
	}
	// A phase without a path closes every vertex that it starts from, so this ends.
	for lefts, forward := m.stillOpen(lefts), true; len(lefts) > 0; lefts, forward = m.stillOpen(lefts), !forward {
		if m.visits > visits {
			return matched, false
		}
		m.phase = m.search + 1
		for _, u := range lefts {
			if m.lefts[u].seen < m.phase {
				matched += m.searchFrom(u, forward)
				m.visits += len(m.visited)
			}
		}
		for _, v := range m.rights {
			s := &m.sets[v>>6]
			s.unseen, s.earlier = s.unseen|s.earlier, 0
		}
		m.rights = m.rights[:0]
	}
	return matched, true
}

// stillOpen picks the vertices that have supply waiting, and are not closed.
func (m *Matcher) stillOpen(lefts []int32) []int32 {
	n := 0
	for _, u := range lefts {
		m.short[n] = u
		n += int(min(uint32(m.lefts[u].waiting), closed-m.lefts[u].seen, 1))
	}
	return m.short[:n]
}

// Waiting is the supply of a left vertex that is not matched.
func (m *Matcher) Waiting(u int) int32 { return m.lefts[u].waiting }

func (m *Matcher) searchFrom(root int32, forward bool) (matched int) {
	m.search++
	m.blocked, m.visited = 0, m.visited[:0]
	first := len(m.rights)
	for l := &m.lefts[root]; l.waiting > 0; {
		moved := m.place(root, l.waiting, forward)
		if moved == 0 {
			break
		}
		l.waiting -= moved
		matched += int(moved)
	}
	if matched == 0 && m.blocked == 0 {
		for _, u := range m.visited {
			m.lefts[u].seen = closed
		}
		m.closedRights = append(m.closedRights, m.rights[first:]...)
		m.rights = m.rights[:first]
	}
	for _, v := range m.rights[first:] {
		m.sets[v>>6].earlier |= 1 << (v & 63)
	}
	return matched
}

// place finds room for up to limit more of left vertex u, by moving others on if it must.
// Phases take the rows forward and backward in turn (Duff, Kaya and Uçar 2011).
func (m *Matcher) place(u, limit int32, forward bool) int32 {
	l := &m.lefts[u]
	l.seen, m.visited = m.search, append(m.visited, u)
	if v := m.freeNeighbour(l); v >= 0 {
		amount := m.use(v, limit)
		m.give(u, v, amount)
		return amount
	}
	i, end, step := m.g.start[u], l.end, int32(1)
	if !forward {
		i, end, step = end-1, i-1, -1
	}
	for ; i != end; i += step {
		w := m.g.words[i]
		s := &m.sets[w.at]
		m.blocked |= w.bits & s.earlier
		for w.bits&s.unseen != 0 {
			v := w.at*64 + int32(bits.TrailingZeros64(w.bits&s.unseen))
			s.unseen &^= 1 << (v & 63)
			m.rights = append(m.rights, v)
			for at := v; ; {
				h := m.holds[at]
				if seen := m.lefts[h.left].seen; seen < m.phase && h.amount > 0 {
					if moved := m.place(h.left, min(limit, h.amount), forward); moved > 0 {
						m.holds[at].amount -= moved
						m.give(u, v, moved)
						return moved
					}
				} else if seen < m.search && h.amount > 0 {
					m.blocked = 1
				}
				at = h.next
				if at == 0 {
					break
				}
			}
		}
	}
	return 0
}

func (m *Matcher) freeNeighbour(l *left) int32 {
	for i, w := range m.g.words[l.look:l.end] {
		if free := w.bits & m.sets[w.at].free; free != 0 {
			l.look += int32(i)
			return w.at*64 + int32(bits.TrailingZeros64(free))
		}
	}
	l.look = l.end
	return -1
}

// use takes up to limit of a right vertex's spare capacity, and returns how much.
func (m *Matcher) use(v, limit int32) int32 {
	amount := min(limit, m.spare[v])
	m.spare[v] -= amount
	if m.spare[v] == 0 {
		m.sets[v>>6].free &^= 1 << (v & 63)
	}
	return amount
}

// push records that v holds an amount of u, which it does not hold yet. A next of 0
// ends a list, since holds[0] only ever heads one.
func (m *Matcher) push(u, v, amount int32) {
	if head := &m.holds[v]; head.amount == 0 {
		head.left, head.amount = u, amount
		return
	}
	m.holds = append(m.holds, hold{u, amount, m.holds[v].next})
	m.holds[v].next = int32(len(m.holds) - 1)
}

// give is like push, where v may hold some of u already.
func (m *Matcher) give(u, v, amount int32) {
	for h := &m.holds[v]; ; h = &m.holds[h.next] {
		if h.left == u || h.amount == 0 {
			h.left, h.amount = u, h.amount+amount
			return
		}
		if h.next == 0 {
			m.push(u, v, amount)
			return
		}
	}
}

// Each calls f for every pair in the matching. A pair may come more than once.
func (m *Matcher) Each(f func(left, right, amount int32)) {
	for v, right := range m.g.right {
		for h := m.holds[v]; ; h = m.holds[h.next] {
			if h.amount > 0 {
				f(h.left, right, h.amount)
			}
			if h.next == 0 {
				break
			}
		}
	}
}
