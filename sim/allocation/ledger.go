package allocation

import (
	"fmt"
	"math"

	"github.com/hindsight/hindsight/events"
	"github.com/hindsight/hindsight/internal/solver/lp"
)

// restock is the event of buying some of a tier that has a cost.
const restock events.Kind = "restock"

// slack forgives the last digit, by which three times 0.1 is more than 0.3.
const slack = 1e-15

// A ledger keeps the accounts of a run, or of a solution in hindsight.
type ledger struct {
	in    *Instance
	slack float64 // the share by which a capacity may be passed

	used, lost   []float64 // lost is the rounding of each sum in used
	profit, paid lp.Sum

	// most is how much of each resource may be used, if each is a single tier that costs nothing.
	// Otherwise it is nil, and each amount goes through buy.
	most []float64
}

func newLedger(in *Instance, slack float64) ledger {
	return ledger{
		in: in, slack: slack, most: freeLimits(in.tiers, slack),
		used: make([]float64, len(in.tiers)), lost: make([]float64, len(in.tiers)),
	}
}

// freeLimits gives each resource's capacity with its slack, or nil unless each is one free tier.
func freeLimits(tiers [][]Tier, slack float64) []float64 {
	limits := make([]float64, len(tiers))
	for i, own := range tiers {
		if len(own) != 1 || own[0].Cost != 0 {
			return nil
		}
		limits[i] = own[0].Capacity * (1 + slack)
	}
	return limits
}

// fitsFree reports whether an amount of a resource is to be had without going through the tiers.
func (l *ledger) fitsFree(resource int32, amount float64) bool {
	return l.most != nil && l.used[resource]+amount <= l.most[resource]
}

func (l *ledger) reset() {
	clear(l.used)
	clear(l.lost)
	l.profit, l.paid = lp.Sum{}, lp.Sum{}
}

// buy gives the cost of an amount of a resource, from the cheapest tiers that are left, or
// infinity. surcharge is the part of it that is above the first tier's cost. If bought is not nil,
// it is told of each part that has a cost.
func (l *ledger) buy(resource int32, amount float64, bought func(int32, Tier)) (cost, surcharge float64) {
	at, end := l.used[resource], 0.0
	for k, t := range l.in.tiers[resource] {
		end += t.Capacity
		part, done := end-at, at+amount <= end*(1+l.slack)
		if done {
			part = amount
		}
		if part > 0 && t.Cost > 0 {
			cost += part * t.Cost
			surcharge += part * l.in.surcharges[resource][k].Cost
			if bought != nil {
				bought(resource, Tier{part, t.Cost})
			}
		}
		if done {
			return cost, surcharge
		}
		if part > 0 {
			at, amount = end, amount-part
		}
	}
	return math.Inf(1), math.Inf(1)
}

func (l *ledger) cost(option int32) float64 {
	rows, amounts := l.in.options.Entries(option)
	if l.most == nil {
		return l.costInTiers(rows, amounts)
	}
	for k, i := range rows {
		if l.used[i]+amounts[k] > l.most[i] {
			return math.Inf(1)
		}
	}
	return 0
}

func (l *ledger) costInTiers(resources []int32, amounts []float64) (cost float64) {
	for k, i := range resources {
		part, _ := l.buy(i, amounts[k], nil)
		cost += part
	}
	return cost
}

// sell enters the sale of an option, or says which resource is short.
func (l *ledger) sell(option int32, bought func(int32, Tier)) error {
	rows, amounts := l.in.options.Entries(option)
	for k, i := range rows {
		if !l.fitsFree(i, amounts[k]) {
			cost, surcharge := l.buy(i, amounts[k], bought)
			if math.IsInf(cost, 1) {
				return fmt.Errorf("needs %v of %q, which is more than is left", amounts[k], l.in.resources[i])
			}
			l.paid.Add(cost)
			l.profit.Add(-surcharge)
		}
		step := amounts[k] - l.lost[i] // Kahan's sum, so that the error stays in the last digit
		sum := l.used[i] + step
		l.used[i], l.lost[i] = sum, (sum-l.used[i])-step
	}
	l.profit.Add(l.in.margins[option])
	return nil
}
