// Package flow holds the network solvers: bipartite matching with capacities, and flows.
package flow

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

// A Bipartite is a graph laid out for a [Matcher]. A row is the non-zero words of a bit
// set, so it costs its degree where the graph is sparse, and 1/64 of that where it is dense.
// Right vertices are renumbered by rising degree: that packs the busy ones into few words,
// and makes the first free neighbour a good one to take.
type Bipartite struct {
	start []int32 // of each left vertex's words
	words []word
	right []int32 // the caller's number for each of ours
}

type word struct {
	bits uint64
	at   int32
}

// NewBipartite lays out a graph in which left vertex u has the neighbours row(u).
func NewBipartite(lefts, rights int, row func(u int) []int32) *Bipartite {
	degree, edges := make([]int32, rights), 0
	for u := range lefts {
		for _, v := range row(u) {
			degree[v]++
			edges++
		}
	}
	return layOut(lefts, edges, row, Ascending(rights, func(v int) int32 { return degree[v] }))
}

// Ascending lists the numbers below n by rising key, and ties by rising number.
func Ascending[K cmp.Ordered](n int, key func(int) K) []int32 {
	order, keys := make([]int32, n), make([]K, n)
	for i := range order {
		order[i], keys[i] = int32(i), key(i)
	}
	slices.SortFunc(order, func(a, b int32) int { return cmp.Or(cmp.Compare(keys[a], keys[b]), int(a-b)) })
	return order
}

func layOut(lefts, edges int, row func(u int) []int32, right []int32) *Bipartite {
	g := &Bipartite{start: make([]int32, lefts+1), right: right, words: make([]word, 0, min(edges, lefts*(len(right)/64+1)))}
	ours := make([]int32, len(right))
	for i, v := range right {
		ours[v] = int32(i)
	}
	var sorted []int32
	for u := range lefts {
		sorted = sorted[:0]
		for _, v := range row(u) {
			sorted = append(sorted, ours[v])
		}
		slices.Sort(sorted)
		for i, v := range sorted {
			if i == 0 || v/64 != sorted[i-1]/64 {
				g.words = append(g.words, word{at: v / 64})
			}
			g.words[len(g.words)-1].bits |= 1 << (v % 64)
		}
		g.start[u+1] = int32(len(g.words))
	}
	return g
}

// A Matcher finds maximum matchings in which each vertex has a capacity. It keeps its
// memory between calls, and is for one goroutine.
//
// It augments along shortest paths, one left vertex at a time. When a search fails,
// all that it reached is full for good and is never searched again, so the failures
// together cost one pass over the graph.
type Matcher struct {
	g      *Bipartite
	lefts  []left
	spare  []int32  // capacity of each right vertex that is not used
	holds  []hold   // holds[v] heads the list of what right vertex v has been given
	free   []uint64 // right vertices with spare capacity
	unseen []uint64 // those that neither this search nor a failed one has reached
	search uint32
	queue  []step
	undo   []word
}

type left struct {
	look, end int32  // words before look have no free vertex, since none becomes free
	waiting   int32  // supply that is not matched
	seen      uint32 // the last search to reach it
}

type hold struct{ left, amount, next int32 }

// A step reaches a left vertex through its hold on a right one, which queue[from] could take over.
type step struct{ left, from, right, hold int32 }

// NewMatcher returns a matcher for a graph, which it may share with others.
func NewMatcher(g *Bipartite) *Matcher {
	words := len(g.right)/64 + 1
	return &Matcher{
		g: g, lefts: make([]left, len(g.start)-1), spare: make([]int32, len(g.right)),
		holds: make([]hold, len(g.right)), free: make([]uint64, words), unseen: make([]uint64, words),
	}
}

// Reset empties the matching, and sets each left vertex's supply and each right one's capacity.
func (m *Matcher) Reset(supply, capacity []int32) {
	for u := range m.lefts {
		m.lefts[u] = left{look: m.g.start[u], end: m.g.start[u+1], waiting: supply[u]}
	}
	clear(m.free)
	for v, theirs := range m.g.right {
		m.spare[v] = capacity[theirs]
		m.free[v/64] |= uint64(min(capacity[theirs], 1)) << (v % 64)
	}
	copy(m.unseen, m.free)
	m.holds, m.search = m.holds[:len(m.spare)], 0
	clear(m.holds)
}

// Add matches as much as it can of the given left vertices, and returns how much. What
// earlier calls matched stays matched, so adding vertices by falling weight gives a
// matching of maximum weight. It is quickest when they come by rising degree.
func (m *Matcher) Add(lefts []int32) (matched int) {
	short := false
	for _, u := range lefts {
		for l := &m.lefts[u]; l.waiting > 0; {
			v := m.freeNeighbour(l)
			if v < 0 {
				short = true
				break
			}
			amount := min(l.waiting, m.spare[v])
			m.use(v, amount)
			m.push(u, v, amount)
			l.waiting -= amount
			matched += int(amount)
		}
	}
	if !short {
		return matched
	}
	for _, u := range lefts {
		for l := &m.lefts[u]; l.waiting > 0 && l.seen != math.MaxUint32; {
			matched += int(m.augment(u))
		}
	}
	return matched
}

// Waiting is the supply of a left vertex that is not matched.
func (m *Matcher) Waiting(u int) int32 { return m.lefts[u].waiting }

func (m *Matcher) freeNeighbour(l *left) int32 {
	for i, w := range m.g.words[l.look:l.end] {
		if free := w.bits & m.free[w.at]; free != 0 {
			l.look += int32(i)
			return w.at*64 + int32(bits.TrailingZeros64(free))
		}
	}
	l.look = l.end
	return -1
}

func (m *Matcher) use(v, amount int32) {
	if m.spare[v] -= amount; m.spare[v] == 0 {
		m.free[v>>6] &^= 1 << (v & 63)
	}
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

// augment searches breadth first for a path from root to a free right vertex, and
// returns the amount that it moved along it.
func (m *Matcher) augment(root int32) int32 {
	m.search++
	m.queue, m.undo = append(m.queue[:0], step{left: root}), m.undo[:0]
	m.lefts[root].seen = m.search
	for i := 0; i < len(m.queue); i++ {
		u := m.queue[i].left
		for _, w := range m.g.words[m.g.start[u]:m.g.start[u+1]] {
			reached := w.bits & m.unseen[w.at]
			if reached == 0 {
				continue
			}
			m.unseen[w.at] &^= reached
			m.undo = append(m.undo, word{reached, w.at})
			for ; reached != 0; reached &= reached - 1 {
				v := w.at*64 + int32(bits.TrailingZeros64(reached))
				for at := v; ; {
					h := m.holds[at]
					if l := &m.lefts[h.left]; l.seen < m.search && h.amount > 0 {
						l.seen = m.search
						m.queue = append(m.queue, step{h.left, int32(i), v, at})
						if l.look < l.end {
							if end := m.freeNeighbour(l); end >= 0 {
								return m.shift(end)
							}
						}
					}
					if at = h.next; at == 0 {
						break
					}
				}
			}
		}
	}
	for _, s := range m.queue {
		m.lefts[s.left].seen = math.MaxUint32
	}
	return 0
}

// shift moves all that it can along the path to the last step, and on to end.
func (m *Matcher) shift(end int32) int32 {
	root, last := &m.lefts[m.queue[0].left], int32(len(m.queue)-1)
	amount := min(root.waiting, m.spare[end])
	for i := last; i > 0; i = m.queue[i].from {
		amount = min(amount, m.holds[m.queue[i].hold].amount)
	}
	m.use(end, amount)
	m.give(m.queue[last].left, end, amount)
	for i := last; i > 0; i = m.queue[i].from {
		s := m.queue[i]
		m.holds[s.hold].amount -= amount
		m.give(m.queue[s.from].left, s.right, amount)
	}
	root.waiting -= amount
	for _, w := range m.undo {
		m.unseen[w.at] |= w.bits
	}
	return amount
}
