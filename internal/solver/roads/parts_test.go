package roads

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/hindsight/hindsight/internal/testkit"
)

func TestLargestPartAgreesWithReachability(t *testing.T) {
	testkit.Property(t, "1000", func(t *rapid.T) {
		junctions := rapid.IntRange(1, 10).Draw(t, "junctions")
		end := rapid.Int32Range(0, int32(junctions-1))
		var roads []Road
		for range rapid.IntRange(0, 2*junctions).Draw(t, "roads") {
			roads = append(roads, Road{end.Draw(t, "from"), end.Draw(t, "to"), 1})
		}
		times := floydWarshall(junctions, roads)
		var want []bool
		largest := 0
		for u := range junctions {
			part, size := make([]bool, junctions), 0
			for v := range junctions {
				if !math.IsInf(times[u][v]+times[v][u], 1) {
					part[v] = true
					size++
				}
			}
			if size > largest {
				want, largest = part, size
			}
		}
		if got := LargestPart(junctions, roads); !slices.Equal(got, want) {
			t.Fatalf("kept %v, want %v", got, want)
		}
	})
}

func TestLargestPartOfALongRingWithADeadEnd(t *testing.T) {
	const ring = 200_000
	roads := []Road{{0, ring, 1}}
	for u := range int32(ring) {
		roads = append(roads, Road{u, (u + 1) % ring, 1})
	}
	if dropped := slices.Index(LargestPart(ring+1, roads), false); dropped != ring {
		t.Errorf("the first junction dropped is %d", dropped)
	}
}
