package auction

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

// Each amount is written as text from a whole number of units, which must come back.
func TestDecimalsAreHeldInWholeUnits(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for decimals := range 7 {
		units := []int64{1} // so that no coarser unit will do
		for range 200 {
			units = append(units, random.Int64N(1e12))
		}
		var amounts []float64
		for _, n := range units {
			amount, _ := strconv.ParseFloat(fmt.Sprintf("%de-%d", n, decimals), 64)
			amounts = append(amounts, amount)
		}
		spent, limits, err := exact(amounts, []float64{3, math.Inf(1)}, -1)
		if err != nil {
			t.Fatal(err)
		}
		for i, n := range units {
			if spent.Units[i] != float64(n) || spent.Shown[i] != amounts[i] {
				t.Fatalf("%v is held as %v units, and shown as %v", amounts[i], spent.Units[i], spent.Shown[i])
			}
		}
		if limits.Units[0] != 3*math.Pow10(decimals) || !math.IsInf(limits.Units[1], 1) {
			t.Errorf("with %d decimals, the limits are %v", decimals, limits.Units)
		}
	}
}

func TestAmountsAreRounded(t *testing.T) {
	for _, c := range []struct {
		amount   float64
		decimals int
		units    float64
	}{
		{0.30000000000000004, -1, 3}, {1.0 / 3, 2, 33}, {2.0 / 3, 2, 67}, {1.5, 3, 1500}, {math.Copysign(0, -1), -1, 0},
	} {
		spent, _, err := exact([]float64{c.amount}, nil, c.decimals)
		if err != nil || spent.Units[0] != c.units || math.Signbit(spent.Units[0]) {
			t.Errorf("%+v: got %v, %v", c, spent.Units, err)
		}
	}
}

func TestAmountsThatWouldLoseADigitAreRefused(t *testing.T) {
	for name, c := range map[string]struct{ spent, limits []float64 }{
		"a fine bid beside a large budget": {[]float64{0.001}, []float64{1e12}},
		"budgets whose sum is too large":   {[]float64{1}, []float64{9e14, 9e14, 9e14, 9e14, 9e14, 9e14, 9e14, 9e14, 9e14, 9e14}},
		"a bid with no last decimal":       {[]float64{1.0 / 3}, []float64{1}},
	} {
		if _, _, err := exact(c.spent, c.limits, -1); err == nil || !strings.Contains(err.Error(), "instance.decimals") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
