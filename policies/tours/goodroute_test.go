package tours

import (
	"math"
	"math/rand/v2"
	"testing"
)

// good is Definition 2 as written: every subset has a division that is short enough.
func good(at, worth []float64) bool {
	n := len(at)
	for covered := 1; covered < 1<<n; covered++ {
		owner, allowed := make([]int, n), 0.0
		for i := range n {
			if covered>>i&1 == 0 {
				allowed += worth[i]
			}
		}
		var divide func(i int) float64
		divide = func(i int) float64 {
			if i == n {
				length := 0.0
				for part := range n {
					low, high := math.Inf(1), 0.0
					for j, o := range owner {
						if o == part {
							low, high = min(low, at[j]), max(high, at[j])
						}
					}
					length += max(0, high-low)
				}
				return length
			}
			least := math.Inf(1)
			for owner[i] = range n {
				if covered>>owner[i]&1 == 1 && (covered>>i&1 == 0 || owner[i] == i) {
					least = min(least, divide(i+1))
				}
			}
			return least
		}
		if divide(0) > allowed {
			return false
		}
	}
	return true
}

func TestGoodRoutesAgainstTheDefinition(t *testing.T) {
	r, seen := rand.New(rand.NewPCG(1, 1)), map[bool]int{}
	for range 3000 {
		n := 1 + r.IntN(5)
		at, worth := make([]float64, n), make([]float64, n)
		s, got := groupSearch{time: func(a, b int) float64 { return math.Abs(at[a] - at[b]) }}, true
		for i := range n {
			worth[i] = float64(r.IntN(7))
			if i > 0 {
				at[i] = at[i-1] + float64(r.IntN(5))
			}
			got = s.push(stop{request: i, worth: worth[i]}) && got
		}
		got = got && s.pays()
		seen[got]++
		if got != good(at, worth) {
			t.Fatalf("positions %v, worth %v: %v", at, worth, got)
		}
	}
	if min(seen[true], seen[false]) < 500 {
		t.Errorf("the cases are one-sided: %v", seen)
	}
}
