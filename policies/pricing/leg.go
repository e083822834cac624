package pricing

import "github.com/hindsight/hindsight/sim/allocation"

// A leg is one resource, sold as if there were no other. The zero leg is one that never runs short.
type leg struct {
	seats  int // the most units that can be sold
	claims []claim
	// values has a row for each period, and one for the end. A row gives, for each number of units
	// sold, the mean of the fares still to be earned, less what all the stock will have cost.
	values [][]float64
}

// A claim is a type's use of a leg. Its slices go by period.
type claim struct {
	amount int
	chance []float64 // that the type comes
	fare   []float64 // the leg's part
	sells  []float64 // the probability that the leg would accept
}

// allocate makes the table, and fills the row for the end.
func (l *leg) allocate(periods int, tiers []allocation.Tier) {
	width := l.seats + 1
	cells := make([]float64, (periods+1)*width)
	l.values = make([][]float64, periods+1)
	for t := range l.values {
		l.values[t] = cells[t*width:][:width]
	}
	for sold := range width {
		left := float64(sold)
		for _, tier := range tiers {
			part := min(left, tier.Capacity)
			l.values[periods][sold] -= part * tier.Cost
			left -= part
		}
	}
}

// solve fills the values from the last period back, and gives that of the start.
func (l *leg) solve() float64 {
	if l.values == nil {
		return 0
	}
	for t := len(l.values) - 2; t >= 0; t-- {
		now, next := l.values[t], l.values[t+1]
		copy(now, next)
		for _, c := range l.claims {
			chance, fare := c.chance[t], c.fare[t]
			if chance == 0 {
				continue
			}
			for sold, after := range next[c.amount:] {
				if gain := fare - (next[sold] - after); gain > 0 {
					now[sold] += chance * gain
				}
			}
		}
	}
	return l.values[0][0]
}

// measureSales sets each claim's sells, by carrying forward the distribution of the units sold.
func (l *leg) measureSales() {
	odds, later := make([]float64, l.seats+1), make([]float64, l.seats+1)
	odds[0] = 1
	for t := range len(l.values) - 1 {
		next := l.values[t+1]
		copy(later, odds)
		for _, c := range l.claims {
			chance, fare, sells := c.chance[t], c.fare[t], 0.0
			if chance == 0 {
				continue
			}
			for sold, after := range next[c.amount:] {
				// Odds that are next to nothing would only slow the arithmetic, as subnormal numbers.
				if odds[sold] > 1e-30 && fare >= next[sold]-after {
					sells += odds[sold]
					later[sold] -= chance * odds[sold]
					later[sold+c.amount] += chance * odds[sold]
				}
			}
			c.sells[t] = sells
		}
		odds, later = later, odds
	}
}

// price is what the leg loses by selling an amount in a period. A run can sell more than the
// table holds if more customers come than were forecast. Those units count as free.
func (l *leg) price(period int, sold, amount float64) float64 {
	if l.values == nil {
		return 0
	}
	next, seats := l.values[period+1], float64(l.seats)
	return next[int(min(sold, seats))] - next[int(min(sold+amount, seats))]
}
