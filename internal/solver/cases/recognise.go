package cases

import (
	"math"
	"math/big"
)

const (
	// rounding is how far, as a share, a few sums and products may have moved a number: 8 to 16 units of its last place.
	rounding = 0x1p-49
	// coincidence is the most that the chance may be of an arbitrary number lying that close to so simple a fraction.
	coincidence = 1e-6
	// mostWhole is the largest number that is whole by no more than that chance.
	mostWhole = 1 << 32
)

// recognise gives the whole number, short decimal or small ratio that x stands for, or nil if there is none.
func recognise(x float64) *big.Rat {
	size := math.Abs(x)
	if !(size <= mostWhole) {
		return nil
	}
	if x == math.Trunc(x) {
		return big.NewRat(int64(x), 1)
	}
	tolerance := size * rounding
	over := func(denominator float64) *big.Rat {
		numerator := math.Round(x * denominator)
		if math.Abs(numerator/denominator-x) > tolerance {
			return nil
		}
		return big.NewRat(int64(numerator), int64(denominator))
	}
	// Decimals over d lie 1/d apart.
	for d := 1.0; d*tolerance <= coincidence && d <= 1e15; d *= 10 {
		if r := over(d); r != nil {
			return r
		}
	}
	// Ratios over up to d lie about 1/d² apart. One that is this close is a convergent of the continued fraction.
	before, d := 0.0, 1.0
	for rest := size - math.Floor(size); rest > 0; {
		term, next := math.Modf(1 / rest)
		before, d, rest = d, term*d+before, next
		if !(d*d*tolerance <= coincidence && d <= 1e15) {
			return nil
		}
		if r := over(d); r != nil {
			return r
		}
	}
	return nil
}

// shares gives each weight's part of their sum, or nil unless all are recognised.
func shares(weights []float64) []*big.Rat {
	parts, sum, total := make([]*big.Rat, len(weights)), new(big.Rat), 0.0
	for i, w := range weights {
		total += w
		parts[i] = recognise(w)
		// What is left of 1, as in a coin's 1 − p, may have lost too many digits.
		if parts[i] == nil && i == len(weights)-1 && math.Abs(total-1) <= rounding && w > coincidence {
			parts[i] = new(big.Rat).Sub(big.NewRat(1, 1), sum)
		}
		if parts[i] == nil {
			return nil
		}
		sum.Add(sum, parts[i])
	}
	for _, part := range parts {
		part.Quo(part, sum)
	}
	return parts
}
