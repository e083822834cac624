package lp

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSetAgreesWithMap(t *testing.T) {
	const size = 10_000 // several words of used
	r := rand.New(rand.NewPCG(1, 1))
	var s set
	s.reset(size)
	for round := range 30 {
		members := map[int32]bool{}
		for range 10 * round {
			i := r.Int32N(size)
			members[i] = true
			s.add(i)
		}
		want := slices.Sorted(maps.Keys(members))
		if got := slices.Collect(s.all()); !slices.Equal(got, want) {
			t.Fatalf("the set holds %v, want %v", got, want)
		}
		got := want
		switch round % 3 {
		case 0:
			s.clear()
		case 1:
			got = slices.Collect(s.drainUp())
		case 2:
			got = slices.Collect(s.drainDown())
			slices.Reverse(got)
		}
		if !slices.Equal(got, want) {
			t.Fatalf("drained %v, want %v", got, want)
		}
	}
}

func TestTournamentAgreesWithScan(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for size := 1; size < 20; size++ {
		var tree tournament
		tree.reset(size)
		urgencies := make([]float64, size)
		for range 200 {
			at := r.IntN(size)
			urgencies[at] = float64(r.IntN(3))
			tree.set(int32(at), urgencies[at])
			want := -1
			if top := slices.Max(urgencies); top > 0 {
				want = slices.Index(urgencies, top)
			}
			if got := tree.winner(); int(got) != want {
				t.Fatalf("the winner of %v is %d, want %d", urgencies, got, want)
			}
		}
	}
}
