package arrivals

import (
	"math"
	"math/bits"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
)

// alias draws from a discrete distribution in constant time (Walker 1977, built as in
// Vose 1991). Cell i yields i with probability keep/2⁶⁴, and otherwise other.
type alias struct {
	cells []cell
	even  bool // all weights are equal
}

type cell struct {
	keep  uint64
	other int32
}

func newAlias(weights []float64) alias {
	a, total := make([]cell, len(weights)), floats.Sum(weights)
	heaviest := int32(floats.MaxIdx(weights))
	share := make([]float64, len(weights))
	var small, large []int32
	for i, w := range weights {
		share[i] = w / total * float64(len(weights))
		a[i].other = int32(i)
		if w == 0 {
			a[i].other = heaviest // whatever rounding leaves over, never draw a weight of 0
		}
		if share[i] < 1 {
			small = append(small, int32(i))
		} else {
			large = append(large, int32(i))
		}
	}
	for len(small) > 0 && len(large) > 0 {
		s, l := small[len(small)-1], large[len(large)-1]
		a[s].keep, a[s].other = uint64(math.Ldexp(share[s], 64)), l
		small = small[:len(small)-1]
		if share[l] = (share[l] + share[s]) - 1; share[l] < 1 {
			small, large = append(small, l), large[:len(large)-1]
		}
	}
	return alias{a, floats.Min(weights) == weights[heaviest]}
}

func (a *alias) draw(r *rand.Rand) int32 {
	i, fraction := bits.Mul64(r.Uint64(), uint64(len(a.cells)))
	if a.even {
		return int32(i)
	}
	c := a.cells[i]
	if fraction < c.keep {
		c.other = int32(i)
	}
	return c.other
}

func (a *alias) fill(r *rand.Rand, into []int32) {
	for k := range into {
		into[k] = a.draw(r)
	}
}
