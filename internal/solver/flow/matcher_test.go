package flow

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// kuhn is the textbook algorithm on copies of the vertices. It gives how much of each left one is matched.
func kuhn(rows [][]int32, supply, capacity []int32, order []int32) []int32 {
	mates := make([][]int32, len(capacity))
	var seen []bool
	var try func(u int32) bool
	try = func(u int32) bool {
		for _, v := range rows[u] {
			if seen[v] {
				continue
			}
			seen[v] = true
			if len(mates[v]) < int(capacity[v]) {
				mates[v] = append(mates[v], u)
				return true
			}
			if i := slices.IndexFunc(mates[v], try); i >= 0 {
				mates[v][i] = u
				return true
			}
		}
		return false
	}
	matched := make([]int32, len(rows))
	for _, u := range order {
		for range supply[u] {
			seen = make([]bool, len(capacity))
			if try(u) {
				matched[u]++
			}
		}
	}
	return matched
}

func TestMatcherAgreesWithKuhn(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for trial := range 1500 {
		lefts, rights, degree := 1+r.IntN(200), 1+r.IntN(200), 0.5+4*r.ExpFloat64()
		rows := make([][]int32, lefts)
		for u := range rows {
			for v := range rights {
				if r.Float64() < degree/float64(rights)*2*float64(u+v+1)/float64(lefts+rights) {
					rows[u] = append(rows[u], int32(v))
				}
			}
		}
		g := NewBipartite(lefts, rights, func(u int) []int32 { return rows[u] }, trial%2*5)
		m := NewMatcher(g)
		peeler := NewKarpSipser(m)
		for _, most := range []int32{2, 3, 9} {
			supply, capacity := make([]int32, lefts), make([]int32, rights)
			for u := range supply {
				supply[u] = r.Int32N(most + 1)
			}
			for v := range capacity {
				capacity[v] = r.Int32N(most)
			}
			want := kuhn(rows, supply, capacity, g.Order())
			m.Reset(supply, capacity)
			for class := range slices.Chunk(g.Order(), []int{1, 7, lefts}[trial%3]) {
				sum := 0
				for _, u := range class {
					sum += int(want[u])
				}
				if got := m.Add(class); got != sum {
					t.Fatalf("trial %d: matched %d of a class, want %d", trial, got, sum)
				}
			}
			start, total := m.Start(), 0
			r.Shuffle(lefts, func(a, b int) { supply[a], supply[b] = supply[b], supply[a] })
			r.Shuffle(rights, func(a, b int) { capacity[a], capacity[b] = capacity[b], capacity[a] })
			for _, n := range kuhn(rows, supply, capacity, g.Order()) {
				total += int(n)
			}
			m.Reset(supply, capacity)
			if m.StartFrom(start)+m.Add(g.Order()) != total {
				t.Fatalf("trial %d: from another matching, it misses the maximum of %d", trial, total)
			}
			m.Reset(supply, capacity)
			if peeler.Peel()+m.Add(g.Order()) != total {
				t.Fatalf("trial %d: after peeling, it misses the maximum of %d", trial, total)
			}
		}
	}
}
