package auction

import "math"

// The kernels choose among the bids of the request in hand. A bid takes part if it is above 0
// and has Room. Ties go to the earlier bid, and -1 stands for none.

// Highest gives the position of the bid that is highest after its bidder's factor.
// A bidder whose factor is negative or NaN does not bid.
func (w *World) Highest(factors []float64) int {
	if !w.budgetsOnly || w.Rest == 0 {
		return w.highestWithRoom(factors)
	}
	best, top := highestPaid(w.request.Nodes(), w.Bids.Units[w.Edge:], w.Bids.Shown[w.Edge:], w.Left, factors)
	if top > infinityBits { // a NaN has won
		return w.highestWithRoom(factors)
	}
	return best
}

// highestWithRoom is Highest under any rules.
func (w *World) highestWithRoom(factors []float64) int {
	best, top := -1, -1.0
	for i, v := range w.request.Nodes() {
		bid := w.Bids.Shown[w.Edge+i]
		score := bid * factors[v]
		if score > top && score >= 0 && bid > 0 && w.Room(i) > 0 {
			best, top = i, score
		}
	}
	return best
}

const infinityBits = 0x7ff << 52

// highestPaid is Highest where only budgets limit an award. It gives the bits of the score too.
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

// Lowest gives the position of the bid whose bidder has the lowest score.
// A bidder whose score is +Inf or NaN does not bid.
func (w *World) Lowest(scores []float64) int {
	best, least := -1, math.Inf(1)
	for i, v := range w.request.Nodes() {
		if scores[v] < least && w.Bids.Units[w.Edge+i] > 0 && w.Room(i) > 0 {
			best, least = i, scores[v]
		}
	}
	return best
}
