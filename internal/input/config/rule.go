package config

import (
	"errors"
	"math"
	"strconv"
	"strings"
)

// A Rule says which numbers a key or a column takes.
type Rule struct {
	Wants string // completes "must be ..."
	Holds func(float64) bool
	// AllowTiny lets numbers below Smallest pass, for a caller that deals with them.
	AllowTiny bool
}

// Smallest and Largest bound the size of every finite number but 0, so that
// products, sums and their squares neither underflow nor overflow.
const (
	Smallest = 1e-100
	Largest  = 1e100
)

// Tiny reports whether v is too small to work with, and not 0.
func Tiny(v float64) bool { return v != 0 && math.Abs(v) < Smallest }

func workable(v float64) bool { return math.Abs(v) <= Largest && !Tiny(v) }

// The common rules.
var (
	Finite        = Rule{Wants: "a finite number", Holds: workable}
	NonNegative   = Rule{Wants: "a finite number, 0 or more", Holds: func(v float64) bool { return v >= 0 && workable(v) }}
	Positive      = Rule{Wants: "a finite number above 0", Holds: func(v float64) bool { return v > 0 && workable(v) }}
	MaybeInfinite = Rule{Wants: "a number, 0 or more, or inf", Holds: func(v float64) bool { return v >= 0 && (workable(v) || math.IsInf(v, 1)) }}
	Probability   = Rule{Wants: "a probability from 0 to 1 (a percentage needs its % sign)", Holds: func(v float64) bool { return v >= 0 && v <= 1 }}
	Fraction      = Rule{Wants: "a number between 0 and 1, both excluded", Holds: func(v float64) bool { return v > 0 && v < 1 }}
	Whole         = Rule{Wants: "a whole number from 0 to 1000000000", Holds: func(v float64) bool { return v >= 0 && v <= 1e9 && v == math.Trunc(v) }}
)

// Takes reports whether v obeys the rule and the limits on size.
func (r Rule) Takes(v float64) bool { return r.Holds(v) && (r.AllowTiny || !Tiny(v)) }

// WantsInstead completes "must be ..." for a number that the rule does not take. If only the
// number's size is at fault, it names the limit.
func (r Rule) WantsInstead(v float64) string {
	tiny := Tiny(v) && r.Holds(math.Copysign(Smallest, v))
	huge := math.Abs(v) > Largest && !math.IsInf(v, 0) && r.Holds(math.Copysign(Largest, v))
	switch {
	case tiny && r.Holds(0):
		return "0, or at least 1e-100 in size"
	case tiny:
		return "at least 1e-100 in size"
	case huge && r.Holds(math.Inf(1)):
		return "at most 1e100 in size, or inf"
	case huge:
		return "at most 1e100 in size"
	}
	return r.Wants
}

// ParseFloat reads a number other than NaN. One beyond the range of a float64, such as 1e-400 or
// 1e400, becomes the nearest that is neither 0 nor infinite, so that a rule can refuse it for its size.
func ParseFloat(text string) (float64, bool) {
	v, err := strconv.ParseFloat(text, 64)
	if errors.Is(err, strconv.ErrRange) {
		return math.Copysign(math.MaxFloat64, v), true
	}
	if err == nil && v == 0 {
		digits, _, _ := strings.Cut(strings.ToLower(text), "e")
		if strings.ContainsAny(digits, "123456789") && !strings.Contains(digits, "x") {
			return math.Copysign(math.SmallestNonzeroFloat64, v), true
		}
	}
	return v, err == nil && !math.IsNaN(v)
}
