package guided

import (
	"fmt"

	"github.com/hindsight/hindsight/sim/matching"
)

// The most slots in a plan, beyond one for each node. A slot takes some hundred bytes in a
// split, and five in lists of opposite points.
const (
	maxSplitSlots    = 10_000_000
	maxOppositeSlots = 200_000_000
)

// maxWholeRate keeps a flow in thirds exact.
const maxWholeRate = 1e15

// checkSplitSize refuses a split that is too large to hold. A unit type sends to at most three slots.
func checkSplitSize(m *matching.Market) error {
	for typ := range m.Forecast().Types() {
		if rate := m.Forecast().Rate(typ); rate > maxWholeRate {
			return fmt.Errorf("a type's rate must be at most 1e15, not %g", rate)
		}
	}
	return checkSlots(m, maxSplitSlots, func(e *expected) (slots float64) {
		for _, n := range e.usefulSlots() {
			slots += float64(n)
		}
		return min(slots, 3*e.arrivals)
	})
}

// checkOppositeSize refuses lists of opposite points that are too large to hold.
func checkOppositeSize(m *matching.Market) error {
	return checkSlots(m, maxOppositeSlots, func(e *expected) (slots float64) {
		for _, n := range e.usefulSlots() {
			slots += float64(n)
		}
		return slots
	})
}

func checkSlots(m *matching.Market, limit int, count func(*expected) float64) error {
	extra := 0
	for v := range m.Nodes() {
		extra += m.Capacity(v) - 1
	}
	if extra <= limit {
		return nil
	}
	if slots := count(expect(m)); slots > float64(limit+m.Nodes()) {
		return fmt.Errorf("its plan would split the nodes into up to %.3g units of capacity, past the limit of %d; lower the types' rate or the nodes' capacity", slots, limit)
	}
	return nil
}
