package auction

import (
	"cmp"
	"math"
	"slices"
)

// The kernels choose among the bids of the request in hand. A bid takes part if it is above 0
// and has Room. Ties go to the earlier bid, and -1 stands for none.

// AwardHighest gives all the Room that it has to the bid that is highest after its bidder's factor,
// and returns its position. A bidder whose factor is negative or NaN does not bid. Nil stands for factors of 1.
func (w *World) AwardHighest(factors []float64) int {
	if !w.budgetsOnly || w.Rest == 0 {
		return w.awardRoom(w.highestWithRoom(factors))
	}
	bidders, units := w.request.Nodes(), w.Bids.Units[w.Edge:]
	best, top := -1, int64(0)
	if factors == nil {
		best = firstPaid(w.falling[w.Edge:][:len(bidders)], bidders, units, w.Left)
	} else {
		best, top = highestPaid(bidders, units, w.Bids.Shown[w.Edge:], w.Left, factors)
	}
	if top > infinityBits { // a NaN has won
		return w.awardRoom(w.highestWithRoom(factors))
	}
	if best >= 0 { // both loops have checked that the bidder can pay
		w.payInFull(int(bidders[best]), units[best])
	}
	return best
}

func (w *World) awardRoom(i int) int {
	if i >= 0 {
		w.Award(i, w.Room(i))
	}
	return i
}

// sortBids gives the positions of each type's bids, from the highest bid down.
func (in *Instance) sortBids() []int32 {
	positions := make([]int32, in.Graph.Edges())
	for typ := range in.Graph.Types() {
		from, to := in.Graph.FirstEdge(typ), in.Graph.FirstEdge(typ+1)
		own, bids := positions[from:to], in.Bids.Units[from:to]
		for i := range own {
			own[i] = int32(i)
		}
		slices.SortStableFunc(own, func(i, j int32) int { return cmp.Compare(bids[j], bids[i]) })
	}
	return positions
}

// firstPaid gives the first of the positions whose bid its bidder can pay.
func firstPaid(positions, bidders []int32, units, left []float64) int {
	for _, i := range positions {
		if pays(units[i], left[bidders[i]]) {
			return int(i)
		}
	}
	return -1
}

// highestWithRoom finds the highest bid under any rules.
func (w *World) highestWithRoom(factors []float64) int {
	best, top := -1, -1.0
	for i, v := range w.request.Nodes() {
		bid := w.Bids.Shown[w.Edge+i]
		score := bid
		if factors != nil {
			score *= factors[v]
		}
		if score > top && score >= 0 && bid > 0 && w.Room(i) > 0 {
			best, top = i, score
		}
	}
	return best
}

const infinityBits = 0x7ff << 52

// highestPaid finds the highest bid where only budgets limit an award. It gives the bits of the score too.
//
// Who leads is too random for the processor to predict, and the compiler avoids a branch only on
// integers. So it compares bits, which sort as their floats do from 0 up. It must not be inlined:
// the compiler goes back to branches when it sees the result used as an index.
//
//go:noinline
func highestPaid(bidders []int32, units, bids, left, factors []float64) (best int, top int64) {
	units, bids, factors = units[:len(bidders)], bids[:len(bidders)], factors[:len(left):len(factors)]
	best, top = -1, -1
	for i, v := range bidders {
		score := int64(math.Float64bits(bids[i]*factors[v] + 0)) // adding 0 turns −0 into 0
		if !pays(units[i], left[v]) {
			score = -1
		}
		if score > top {
			best, top = i, score
		}
	}
	return best, top
}

// pays reports whether 0 < bid ≤ left, in one comparison: a bid of 0 wraps around.
func pays(bid, left float64) bool { return math.Float64bits(bid)-1 < math.Float64bits(left) }

// AwardLowest is like AwardHighest, for the bid whose bidder has the lowest score.
// A bidder whose score is +Inf or NaN does not bid.
func (w *World) AwardLowest(scores []float64) int {
	best, least := -1, math.Inf(1)
	for i, v := range w.request.Nodes() {
		if scores[v] < least && w.Bids.Units[w.Edge+i] > 0 && w.Room(i) > 0 {
			best, least = i, scores[v]
		}
	}
	return w.awardRoom(best)
}
