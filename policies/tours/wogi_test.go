package tours

import (
	"math"
	"testing"

	"github.com/hindsight/hindsight/internal/solver/tour"
)

// On small instances the two boxes mostly agree, so no cost tells which one WOGI-apx has.
func TestOnlyWOGIUsesTheExactBlackBox(t *testing.T) {
	for _, approximate := range []bool{false, true} {
		p := WOGI{Approximate: approximate}
		p.problem = tour.Problem{Servers: 1, Metric: true, Time: func(a, b int) float64 { return math.Abs(float64(a - b)) }}
		p.Reset(nil)
		p.box.Add(tour.Request{Penalty: 5})
		if cost := p.box.Cost(); cost != 2 || p.box.Exact() == approximate || p.Unproven() {
			t.Errorf("approximate=%v: the cost is %v, exact %v, unproven %v", approximate, cost, p.box.Exact(), p.Unproven())
		}
	}
}
