package flow

import (
	"math"
	"math/bits"
)

// A KarpSipser starts a matching as Karp and Sipser (1981) do: a vertex that has no choice takes what it
// can, and only when there is none does another choose. On a sparse graph with even degrees that leaves
// few paths to find, where a greedy start leaves many long ones. It is for one goroutine.
type KarpSipser struct {
	m *Matcher
	// Left and right vertices are numbered together, the right ones last.
	start, ends []int32
	degree      []int32 // counts the neighbours that are not full
	room        []int32
	forced      []int32
}

// NewKarpSipser returns a peeler for a matcher.
func NewKarpSipser(m *Matcher) *KarpSipser {
	lefts, n := int32(len(m.lefts)), len(m.lefts)+len(m.spare)
	edges := func(each func(from, to int32)) {
		for u := range lefts {
			for _, w := range m.g.words[m.g.start[u]:m.g.start[u+1]] {
				for ; w.bits != 0; w.bits &= w.bits - 1 {
					v := lefts + w.at*64 + int32(bits.TrailingZeros64(w.bits))
					each(u, v)
					each(v, u)
				}
			}
		}
	}
	p := &KarpSipser{m: m, start: make([]int32, n+2), degree: make([]int32, n), room: make([]int32, n)}
	edges(func(from, _ int32) { p.start[from+2]++ })
	for i := range n {
		p.start[i+2] += p.start[i+1]
	}
	p.ends, p.forced = make([]int32, p.start[n+1]), make([]int32, 2*n+1)
	edges(func(from, to int32) {
		p.ends[p.start[from+1]] = to
		p.start[from+1]++
	})
	return p
}

// Peel is like [Matcher.StartFrom].
func (p *KarpSipser) Peel() (matched int) {
	m, lefts := p.m, len(p.m.lefts)
	for u := range m.lefts {
		p.room[u] = m.lefts[u].waiting
	}
	copy(p.room[lefts:], m.spare)
	for x := range p.degree {
		p.degree[x] = p.start[x+1] - p.start[x]
	}
	for x, room := range p.room {
		if room == 0 {
			for _, y := range p.row(int32(x)) {
				p.degree[y]--
			}
		}
	}
	n := 0
	for x, degree := range p.degree {
		p.forced[n] = int32(x)
		if uint32(degree-1) < uint32(p.room[x]) {
			n++
		}
	}
	for next, order := 0, m.g.order; next < n || len(order) > 0; {
		var x int32
		if next < n {
			x, next = p.forced[next], next+1
		} else {
			x = order[0]
			if p.room[x] <= 1 || p.degree[x] == 0 {
				order = order[1:]
			}
		}
		for forced := p.degree[x] <= p.room[x]; p.room[x] > 0 && p.degree[x] > 0; {
			y := p.loneliest(x)
			u, v := min(x, y), max(x, y)-int32(lefts)
			amount := m.use(v, m.lefts[u].waiting)
			m.push(u, v, amount)
			m.lefts[u].waiting -= amount
			matched += int(amount)
			n = p.take(y, amount, p.take(x, amount, n))
			if !forced {
				break
			}
		}
	}
	return matched
}

func (p *KarpSipser) row(x int32) []int32 { return p.ends[p.start[x]:p.start[x+1]] }

// loneliest gives the neighbour with room that has the fewest others. There must be one.
//
//go:noinline
func (p *KarpSipser) loneliest(x int32) int32 {
	best := uint64(math.MaxUint64)
	for _, y := range p.row(x) {
		best = min(best, uint64(uint32(p.degree[y]|(p.room[y]-1)>>31))<<32|uint64(y))
	}
	return int32(best)
}

// take uses some of a vertex's room. If that fills it, it lists the neighbours that now have no choice, after the first n.
func (p *KarpSipser) take(x, amount int32, n int) int {
	p.room[x] -= amount
	if p.room[x] > 0 {
		return n
	}
	for _, y := range p.row(x) {
		p.degree[y]--
		p.forced[n] = y
		if p.degree[y] == p.room[y] && p.room[y] > 0 && n+1 < len(p.forced) {
			n++
		}
	}
	return n
}
