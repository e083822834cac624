// Package packing solves resource allocation in hindsight, where each customer gets one whole
// option or none. AdWords and assignment are special cases.
//
// The LP gives a bound and prices. Rounding it gives a solution. Each independent part of the
// instance is then improved by local search, and by branch and bound. All work is counted in
// steps, so a result depends only on the problem and the counts.
package packing

import (
	"math"

	"github.com/hindsight/hindsight/internal/solver/lp"
)

// A Tier is so much of a resource, which may be infinite, at a cost for each unit.
type Tier struct{ Capacity, Cost float64 }

// A Spec states a problem.
type Spec struct {
	// Options has a group for each type, and a row for each resource. No value is below 0.
	Options *lp.Problem
	// Tiers go by resource, and then by rising cost.
	Tiers [][]Tier
	// Clip is the rule of AdWords: each option's value is its amount of one budget, and a budget
	// that is short pays what it has left.
	Clip bool
	// Slack is the share by which a sum of amounts may pass a capacity, to forgive its rounding.
	Slack float64
}

// A Problem is a Spec made ready for solvers. It is safe for concurrent use.
type Problem struct {
	Spec
	// tight is the LP of the options that can fit, with each bid clipped to its budget. It has a
	// group for each type, and then one for each tier that has a cost.
	tight *lp.Problem
	// tightened says that tight differs from the LP of all the options.
	tightened bool
	free      []float64 // each resource's capacity that costs nothing
	bought    []float64 // each costly tier's capacity
	// unit divides the value of every solution. It is 0 if no such number is known.
	unit float64
}

// New prepares a problem.
func New(spec Spec) *Problem {
	p := &Problem{Spec: spec, free: make([]float64, len(spec.Tiers))}
	for i, tiers := range spec.Tiers {
		for _, t := range tiers {
			if t.Cost == 0 {
				p.free[i] += t.Capacity
			} else {
				p.bought = append(p.bought, t.Capacity)
			}
		}
	}
	p.tight, p.tightened = p.programme(true)
	if len(p.bought) == 0 {
		p.unit = max(p.commonDivisor(1), p.commonDivisor(100))
	}
	return p
}

func (p *Problem) types() int { return p.Options.Groups() }

// programme builds the LP, and reports whether tightening changed it.
func (p *Problem) programme(tighten bool) (programme *lp.Problem, changed bool) {
	if tighten {
		changed = p.anyTooLarge()
	}
	if !changed && len(p.bought) == 0 {
		return p.Options, false
	}
	programme = lp.New(len(p.Tiers))
	programme.Grow(p.Options.Size())
	for typ := range p.types() {
		programme.Group()
		first, end := p.Options.Options(typ)
		for o := first; o < end; o++ {
			rows, amounts := p.Options.Entries(o)
			switch {
			case !changed || !p.tooLarge(o):
				programme.Option(p.Options.Value(o))
				for k, i := range rows {
					programme.Use(int(i), amounts[k])
				}
			case p.Clip:
				programme.Option(p.free[rows[0]])
				programme.Use(int(rows[0]), p.free[rows[0]])
			}
		}
	}
	for i, tiers := range p.Tiers {
		for _, t := range tiers {
			if t.Cost > 0 {
				programme.Group()
				programme.Option(-t.Cost)
				programme.Use(i, -1)
			}
		}
	}
	return programme, changed
}

func (p *Problem) anyTooLarge() bool {
	for typ := range p.types() {
		first, end := p.Options.Options(typ)
		for o := first; o < end; o++ {
			if p.tooLarge(o) {
				return true
			}
		}
	}
	return false
}

// tooLarge reports whether an option of the Spec needs more of a resource than there is.
func (p *Problem) tooLarge(option int32) bool {
	rows, amounts := p.Options.Entries(option)
	for k, i := range rows {
		if amounts[k] > p.free[i] && (p.Clip || math.IsInf(p.cost(i, amounts[k]), 1)) {
			return true
		}
	}
	return false
}

// cost is that of using so much of a resource in all. It is infinite if there is not so much.
// Under Clip it is the part of the bids that goes unpaid.
func (p *Problem) cost(resource int32, amount float64) float64 {
	if amount <= p.free[resource] {
		return 0
	}
	return p.costPastFree(resource, amount)
}

func (p *Problem) costPastFree(resource int32, amount float64) float64 {
	if p.Clip {
		return amount - p.free[resource]
	}
	start, cost := 0.0, 0.0
	for _, t := range p.Tiers[resource] {
		if amount <= (start+t.Capacity)*(1+p.Slack) {
			return cost + (amount-start)*t.Cost
		}
		start += t.Capacity
		cost += t.Capacity * t.Cost
	}
	return math.Inf(1)
}

// commonDivisor is the greatest of all that can be earned, if all that is whole in units of
// 1/scale. Otherwise it is 0.
func (p *Problem) commonDivisor(scale float64) float64 {
	var divisor int64
	include := func(value float64) bool {
		whole := math.Round(value * scale)
		if whole/scale != value || whole > 1<<53 {
			return false
		}
		for rest := int64(whole); rest != 0 && divisor != 1; {
			divisor, rest = rest, divisor%rest
		}
		return true
	}
	for typ := range p.types() {
		first, end := p.tight.Options(typ)
		for o := first; o < end; o++ {
			if !include(p.tight.Value(o)) {
				return 0
			}
		}
	}
	for _, budget := range p.free {
		if p.Clip && !include(budget) {
			return 0
		}
	}
	return float64(divisor) / scale
}
