package balance

import (
	"math"
	"testing"
)

func TestTradeOffIsOneLessTheExponential(t *testing.T) {
	const points = 100_003
	for k := range points + 1 {
		spent := float64(k) / points
		got, want := tradeOff(spent), 1-math.Exp(spent-1)
		if math.Abs(got-want) > 1e-15 || got < 0 {
			t.Fatalf("at %v it is %v, not %v", spent, got, want)
		}
	}
}
