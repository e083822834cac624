package guided

import (
	"math"

	"github.com/hindsight/hindsight/internal/solver/dependent"
	"github.com/hindsight/hindsight/policies/internal/slots"
	"github.com/hindsight/hindsight/sim/matching"
)

// Brubach is the algorithm for node weights and whole arrival rates of Brubach, Sankararaman,
// Srinivasan and Xu (2016). Each run rounds an LP's solution to thirds, and follows random lists.
type Brubach struct {
	randomLists
	plan    *unitFlow
	rounder dependent.Rounder
	thirds  thirds
}

type brubachKey struct{}

// brubachKnots limit one edge of a node, and any two, to the chance that one of their types arrives.
var brubachKnots = []knot{{1, 1 - 1/math.E}, {2, 1 - 1/(math.E*math.E)}, {3, 1}}

// Prepare implements [matching.Policy].
func (p *Brubach) Prepare(m *matching.Market) error {
	plan, err := tryPlanOnce(m, brubachKey{}, solveBrubach)
	if err != nil {
		return err
	}
	p.start(plan)
	return nil
}

func solveBrubach(e *expected) (*unitFlow, error) {
	e.roundRates()
	slots.Cap(e.capacity, 3, e.graph, e.rate) // no flow in thirds could use more
	x, err := e.limitedFlow(sameLimit(false, brubachKnots))
	if err != nil {
		return nil, err
	}
	return newUnitFlow(x)
}

// start makes room for the roundings of a plan.
func (p *Brubach) start(plan *unitFlow) {
	p.plan = plan
	p.thirds = thirds{split: plan.emptySplit(), shares: make([][3]share, plan.units())}
	p.use(&p.thirds, plan.node)
}

// LP is the weight of the flow before it is rounded.
func (p *Brubach) LP() float64 { return p.plan.value }

// Reset implements [matching.Policy]. The guarantee is a mean over the rounding, so each run has its own.
func (p *Brubach) Reset(m *matching.Market) {
	p.randomLists.Reset(m)
	p.drawShares(m.Choices().Coin)
}

func (p *Brubach) drawShares(coin func(chance float64) bool) {
	t := &p.thirds
	t.clear()
	for i, amount := range p.rounder.Round(len(t.links), len(t.node), p.plan.tripled, coin) {
		if amount > 0 {
			t.add(p.plan.tripled[i].Left, p.plan.tripled[i].Right, int(amount))
		}
	}
	t.breakThickCyclesFirst()
	for unit, links := range t.links {
		t.shares[unit] = t.brubachShares(links)
	}
}

// breakThickCyclesFirst leaves only closed 4-cycles. It breaks one of four thin edges only while
// none with a thick edge is open. A break adds no edge, so one pass finds every cycle of thin edges.
func (t *thirds) breakThickCyclesFirst() {
	for unit := range int32(len(t.links)) {
		t.breakAndFollowUp(unit, thickCycle)
	}
	for unit := range int32(len(t.links)) {
		t.breakAndFollowUp(unit, anyCycle)
	}
}

// breakAndFollowUp breaks a unit type's cycles, and after each those with an edge that this thickened.
// Such an edge ends at one of the unit type's slots, so its cycle lies at that slot's unit types.
func (t *thirds) breakAndFollowUp(unit int32, least int) {
	for {
		near := make([]int32, 0, 9)
		for _, l := range t.links[unit] {
			near = append(near, t.unitsOf[l.slot]...)
		}
		if !t.breakCycle(unit, least) {
			return
		}
		for _, other := range near {
			t.breakAndFollowUp(other, thickCycle)
		}
	}
}
