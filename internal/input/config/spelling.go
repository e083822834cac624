package config

import (
	"fmt"
	"math"
	"strings"
)

// An error lists all the valid names if there are at most mostListed, and otherwise the first fewListed.
const (
	mostListed = 40
	fewListed  = 10
)

// Unknown is the error for a name that is not among the valid ones. It suggests
// a valid name that is spelt much the same, or else lists them.
func Unknown(what, name string, valid []string) error {
	if len(valid) == 0 {
		return fmt.Errorf("unknown %s %q: there are none to choose from", what, name)
	}
	if meant, found := closest(name, valid); found {
		return fmt.Errorf("unknown %s %q: did you mean %q?", what, name, meant)
	}
	list := strings.Join(valid[:min(len(valid), mostListed)], ", ")
	if len(valid) > mostListed {
		list = fmt.Sprintf("%s and %d more", strings.Join(valid[:fewListed], ", "), len(valid)-fewListed)
	}
	return fmt.Errorf("unknown %s %q: choose another, out of %s", what, name, list)
}

// closest gives the valid name that is fewest slips away, among those that are close.
func closest(name string, valid []string) (meant string, found bool) {
	if strings.Trim(name, "0123456789") == "" { // zone 17 is no slip for zone 1
		return "", false
	}
	typed, least := singular(strings.ToLower(name)), math.MaxInt
	for _, v := range valid {
		right := singular(strings.ToLower(v))
		slips := min(distance(typed, right), distance(strings.ToLower(name), strings.ToLower(v)))
		if slips < least && slips <= allowedSlips(typed, right) {
			meant, least, found = v, slips, true
		}
	}
	return meant, found
}

// allowedSlips is one for every four letters of the longer name. Short names are all alike, so they need the same first letter.
func allowedSlips(a, b string) int {
	length := max(len([]rune(a)), len([]rune(b)))
	if length < 4 && b != "" && strings.HasPrefix(a, b[:1]) {
		return 1
	}
	return min(length/4, 3)
}

// singular undoes the one plural that is more than a slip away, as in capacities.
func singular(name string) string {
	if stem, plural := strings.CutSuffix(name, "ies"); plural {
		return stem + "y"
	}
	return name
}

// Misspelt reports whether a name looks like a slip for another. It is for names that need not be ours at all.
func Misspelt(name, right string) bool {
	return len(right) >= 3 && strings.HasPrefix(name, right[:1]) && distance(singular(name), right) <= 1+len(right)/6
}

// distance counts the insertions, deletions, replacements and swaps between two names.
func distance(first, second string) int {
	a, b := []rune(first[:min(len(first), 100)]), []rune(second[:min(len(second), 100)])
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
