package flow

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hindsight/hindsight/internal/input/graphs"
	"github.com/hindsight/hindsight/sim/bipartite"
)

func TestPusherAgreesWithKuhn(t *testing.T) {
	r, accepted, declined := rand.New(rand.NewPCG(5, 5)), 0, 0
	for trial := range 2000 {
		types, nodes, degree := 1+r.IntN(200), 1+r.IntN(200), 0.5+4*r.ExpFloat64()
		g, rows := bipartite.New(nodes, 0), make([][]int32, types)
		for typ := range rows {
			rows[typ] = graphs.Independent(r, nil, nodes, func(int) float64 { return min(1, degree/float64(nodes)) })
			if trial%4 == 0 { // a band, whose paths are long
				rows[typ] = slices.Compact([]int32{int32(min(typ, nodes-1)), int32(min(typ+1, nodes-1)), int32(min(typ+1+r.IntN(3), nodes-1))})
			}
			g.Add(rows[typ])
		}
		p := newPusher(newPushGraph(g))
		for _, requests := range []int{nodes / 2, nodes, 3 * nodes / 2} {
			counts, capacity, want := make([]int32, types), make([]int32, nodes), 0
			for range requests {
				counts[r.IntN(types)]++
			}
			for v := range capacity {
				capacity[v] = min(r.Int32N(10), 1)
			}
			got, ok := p.match(counts, capacity)
			if !ok {
				declined++
				continue
			}
			accepted++
			for _, n := range kuhn(rows, counts, capacity, p.types) {
				want += int(n)
			}
			pairs := 0
			p.each(func(typ, v, count int32) {
				pairs += int(count)
				counts[typ] -= count
				capacity[v] -= count
				if counts[typ] < 0 || capacity[v] < 0 || !slices.Contains(rows[typ], v) {
					t.Fatalf("trial %d: type %d cannot go to node %d", trial, typ, v)
				}
			})
			if got != want || pairs != want {
				t.Fatalf("trial %d: size %d with %d pairs, want %d", trial, got, pairs, want)
			}
		}
	}
	if accepted < 3000 || declined == 0 {
		t.Errorf("it accepted %d samples and declined %d", accepted, declined)
	}
}
