package config

import (
	"fmt"
	"math"
	"strings"
)

// A Rule says which numbers a key or a column takes.
type Rule struct {
	Wants string // completes "must be ..."
	Holds func(float64) bool
}

// Largest bounds every finite number, so that sums and their squares cannot overflow.
const Largest = 1e100

// The common rules.
var (
	Finite        = Rule{"a finite number", func(v float64) bool { return math.Abs(v) <= Largest }}
	NonNegative   = Rule{"a finite number, 0 or more", func(v float64) bool { return v >= 0 && v <= Largest }}
	Positive      = Rule{"a finite number above 0", func(v float64) bool { return v > 0 && v <= Largest }}
	MaybeInfinite = Rule{"a number, 0 or more, or inf", func(v float64) bool { return v >= 0 && (v <= Largest || math.IsInf(v, 1)) }}
	Probability   = Rule{"a probability from 0 to 1 (a percentage needs its % sign)", func(v float64) bool { return v >= 0 && v <= 1 }}
	Fraction      = Rule{"a number between 0 and 1, both excluded", func(v float64) bool { return v > 0 && v < 1 }}
	Whole         = Rule{"a whole number from 0 to 1000000000", func(v float64) bool { return v >= 0 && v <= 1e9 && v == math.Trunc(v) }}
)

// Unknown is the error for a name that is not among the valid ones. It gives the
// nearest valid spelling.
func Unknown(what, name string, valid []string) error {
	if len(valid) == 0 {
		return fmt.Errorf("unknown %s %q: there are none to choose from", what, name)
	}
	nearest, least := "", math.MaxInt
	for _, v := range valid {
		if d := distance(strings.ToLower(name), strings.ToLower(v)); d < least {
			nearest, least = v, d
		}
	}
	if least <= max(2, len(name)/3) || len(valid) > 30 {
		return fmt.Errorf("unknown %s %q: did you mean %q?", what, name, nearest)
	}
	return fmt.Errorf("unknown %s %q: the nearest is %q, out of %s", what, name, nearest, strings.Join(valid, ", "))
}

// Misspelt reports whether a name looks like a slip for another.
func Misspelt(name, right string) bool {
	if stem, plural := strings.CutSuffix(name, "ies"); plural {
		name = stem + "y"
	}
	return len(right) >= 3 && strings.HasPrefix(name, right[:1]) && distance(name, right) <= 1+len(right)/6
}

// distance counts the insertions, deletions, replacements and swaps between a and b.
func distance(a, b string) int {
	a, b = a[:min(len(a), 100)], b[:min(len(b), 100)]
	d := make([][]int, len(a)+1)
	for i := range d {
		d[i] = make([]int, len(b)+1)
		for j := range d[i] {
			switch {
			case i == 0 || j == 0:
				d[i][j] = i + j
			case a[i-1] == b[j-1]:
				d[i][j] = d[i-1][j-1]
			default:
				d[i][j] = 1 + min(d[i-1][j], d[i][j-1], d[i-1][j-1])
				if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
					d[i][j] = min(d[i][j], 1+d[i-2][j-2])
				}
			}
		}
	}
	return d[len(a)][len(b)]
}
