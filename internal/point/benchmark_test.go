package point

import (
	"math"
	"testing"

	"github.com/hindsight/hindsight/internal/catalogue"
	"github.com/hindsight/hindsight/metrics"
	"github.com/hindsight/hindsight/sim/online"
)

func TestABeatenBenchmarkIsRefused(t *testing.T) {
	for name, c := range map[string]struct {
		benchmark                 online.Benchmark
		value                     float64
		minimize, random, refused bool
	}{
		"a gain below its bound":  {benchmark: online.Bound(10).WithFeasible(9), value: 8},
		"a gain above its bound":  {benchmark: online.Bound(10), value: 11, refused: true},
		"a cost above the best":   {benchmark: online.Optimum(10), value: 11, minimize: true},
		"a cost below the best":   {benchmark: online.Optimum(10), value: 9, minimize: true, refused: true},
		"rounding":                {benchmark: online.Optimum(1e9), value: 1e9 + 1},
		"rounding near 0":         {benchmark: online.Optimum(0), value: 1e-12},
		"a lucky run":             {benchmark: online.Bound(10), value: 11, random: true},
		"a feasible value beyond": {benchmark: online.Bound(10).WithFeasible(11), random: true, refused: true},
		"a witness":               {benchmark: online.Benchmark{Value: 10, Kind: metrics.Witness}, value: 11},
	} {
		pt := &Point{Problem: &catalogue.Problem{Minimize: c.minimize}, Traits: online.Traits{RandomOutcomes: c.random}}
		err := pt.checkUnbeaten(c.benchmark, c.value)
		if (err != nil) != c.refused {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestDeclaredTypesNeedUsableAmounts(t *testing.T) {
	for amount, usable := range map[float64]bool{0: true, 2: true, -1: false, math.NaN(): false, math.Inf(1): false} {
		names, amounts := []string{"a", "b"}, []float64{1, amount}
		for _, types := range []online.Types{{Names: names, Rate: amounts}, {Names: names, Count: amounts}} {
			_, err := declaredTypes(&types)
			if (err == nil) != usable {
				t.Errorf("%+v: %v", types, err)
			}
		}
	}
}
