package roads

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/hindsight/hindsight/internal/testkit"
)

// Whole coordinates give many ties and equal points.
func TestNearestAgreesWithAScan(t *testing.T) {
	testkit.Property(t, "300", func(t *rapid.T) {
		size, height := rapid.IntRange(1, 20).Draw(t, "size"), rapid.IntRange(0, 5).Draw(t, "height")
		point := rapid.Custom(func(t *rapid.T) (p [3]float64) {
			for axis, most := range []int{size, size, height} {
				p[axis] = float64(rapid.IntRange(-most, most).Draw(t, "coordinate"))
			}
			return p
		})
		count := rapid.IntRange(0, 80).Draw(t, "count")
		points := rapid.SliceOfN(point, count, count).Draw(t, "points")
		snapper := NewSnapper(points)
		for _, p := range rapid.SliceOfN(point, 20, 20).Draw(t, "queries") {
			want, least := -1, math.Inf(1)
			for i, q := range points {
				x, y, z := p[0]-q[0], p[1]-q[1], p[2]-q[2]
				distance := math.Sqrt(x*x + y*y + z*z)
				if distance < least {
					want, least = i, distance
				}
			}
			if got, distance := snapper.Nearest(p); got != want || distance != least {
				t.Fatalf("%v snaps to %d at %v, want %d at %v", p, got, distance, want, least)
			}
		}
	})
}
