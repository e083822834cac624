package guided

import "github.com/hindsight/hindsight/sim/matching"

// LuConjecture is the Random Lists algorithm on the LP of the conjecture in Lu (2013, §6.2), for
// whole arrival rates. An edge carries at most 0.7, and two edges of one type at most 0.9.
//
// The thesis does not say how to draw the lists. These are drawn without replacement, in proportion
// to the flow, as in its §4.3.1.
type LuConjecture struct {
	// PairsAtNodes limits two edges of one node, in place of two edges of one type.
	PairsAtNodes bool
	rounding
}

type conjectureKey struct{ pairsAtNodes bool }

var conjectureKnots = []knot{{1, 0.7}, {2, 0.9}, {3, 1}}

// Prepare implements [matching.Policy].
func (p *LuConjecture) Prepare(m *matching.Market) (err error) {
	p.solvesLP = true
	p.x, err = tryPlanOnce(m, conjectureKey{p.PairsAtNodes}, func(e *expected) (*fractional, error) {
		e.roundRates()
		return e.limitedFlow(sameLimit(!p.PairsAtNodes, conjectureKnots))
	})
	return err
}

// Match implements [matching.Policy]. The first free node on a random list is a draw among the
// free nodes, in proportion to the flow, so no list need be made.
func (p *LuConjecture) Match(m *matching.Market, r matching.Request) int {
	p.layOut(m, r, 0)
	return p.draw.Pick(m.Rand(), m.Choices())
}
