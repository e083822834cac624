package cases

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
)

// A Count is a number of cases, as its natural logarithm, since 1000! is too large for a float64.
type Count float64

// CountOf gives the Count of a number.
func CountOf(n int) Count { return Count(math.Log(float64(n))) }

// Plus gives the sum of two numbers of cases.
func (c Count) Plus(other Count) Count {
	large, small := max(c, other), min(c, other)
	return large + Count(math.Log1p(math.Exp(float64(small-large))))
}

// Exceeds reports whether it is the larger, by more than the rounding of logarithms.
func (c Count) Exceeds(other Count) bool { return c > other+1e-9 }

// String gives all the digits, as in 479,001,600, or two of a number that is too long for that.
func (c Count) String() string {
	if digits := float64(c) / math.Ln10; digits >= 10 {
		exponent := math.Floor(digits - math.Log10(0.995)) // 9.96 rounds to 1.0 of the next power
		return fmt.Sprintf("%.1fe%.0f", math.Pow(10, digits-exponent), exponent)
	}
	text := strconv.FormatFloat(math.Exp(float64(c)), 'f', 0, 64)
	for i := len(text) - 3; i > 0; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	return text
}

// A Probe is an engine.Chooser that goes down to one case at random. The mean of its Width is the
// number of cases (Knuth 1975).
type Probe struct {
	// Width is the product of the numbers of alternatives on its way.
	Width  Count
	source rand.PCG
}

// Start begins a probe. The same number gives the same probe again.
func (p *Probe) Start(number int) {
	p.Width = 0
	p.source.Seed(uint64(number), 1)
}

// Choose takes each possible alternative with the same probability, whatever its weight.
func (p *Probe) Choose(n int, weights []float64) int {
	var possible []int
	for i, w := range weights {
		if w > 0 {
			possible = append(possible, i)
		}
	}
	if weights != nil {
		return possible[p.Choose(len(possible), nil)]
	}
	p.Width += CountOf(n)
	return rand.New(&p.source).IntN(n)
}
