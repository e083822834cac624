// Package flow holds the network solvers: bipartite matching with capacities, and flows.
package flow

import (
	"cmp"
	"math/rand/v2"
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
	order []int32
}

type word struct {
	bits uint64
	at   int32
}

// NewBipartite lays out a graph in which left vertex u has the neighbours row(u). With
// balancing rounds, it finds a better order than by degree, at two passes over the graph a round.
func NewBipartite(lefts, rights int, row func(u int) []int32, rounds int) *Bipartite {
	ofLeft, ofRight, edges := make([]float64, lefts), make([]float64, rights), 0
	for u := range lefts {
		ofLeft[u], edges = float64(len(row(u))), edges+len(row(u))
		for _, v := range row(u) {
			ofRight[v]++
		}
	}
	if rounds > 0 {
		balance(ofLeft, ofRight, row, rounds)
	}
	g := layOut(lefts, edges, row, Ascending(rights, func(v int) float64 { return ofRight[v] }))
	g.order = Ascending(lefts, func(u int) float64 { return ofLeft[u] })
	return g
}

// balance weighs each vertex's neighbours by how few other options they have, as Sinkhorn's
// scaling does. A vertex that the optimum must take care of then gets a small sum.
func balance(ofLeft, ofRight []float64, row func(u int) []int32, rounds int) {
	const slack = 1e-3 // keeps the sums of vertices that cannot all be matched from vanishing
	share := slices.Repeat([]float64{1}, len(ofRight))
	for range rounds {
		clear(ofRight)
		for u := range ofLeft {
			sum := slack
			for _, v := range row(u) {
				sum += share[v]
			}
			ofLeft[u] = sum
			for _, v := range row(u) {
				ofRight[v] += 1 / sum
			}
		}
		for v, sum := range ofRight {
			share[v] = 1 / (sum + slack)
		}
	}
}

// Order lists the left vertices, those with the fewest options first. It must not be changed.
func (g *Bipartite) Order() []int32 { return g.order }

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
	bits := make([]uint64, len(right)/64+1) // of the row in hand
	var used []int32                        // its words that are not 0, which are fewer to sort than its neighbours
	for u := range lefts {
		used = used[:0]
		for _, theirs := range row(u) {
			v := uint32(ours[theirs])
			if bits[v/64] == 0 {
				used = append(used, int32(v/64))
			}
			bits[v/64] |= 1 << (v % 64)
		}
		slices.Sort(used)
		for _, at := range used {
			g.words = append(g.words, word{at: at, bits: bits[at]})
			bits[at] = 0
		}
		g.start[u+1] = int32(len(g.words))
	}
	return g
}

// NewShuffled is like NewBipartite, but orders both sides at random, so that a matcher
// breaks its ties at random.
func NewShuffled(lefts, rights int, row func(u int) []int32, r *rand.Rand) *Bipartite {
	shuffled := func(n int) []int32 { return Ascending(n, func(int) uint64 { return r.Uint64() }) }
	g := layOut(lefts, 0, row, shuffled(rights))
	g.order = shuffled(lefts)
	return g
}
