package auction

import (
	"cmp"
	"math"
	"slices"
)

// The kernels award the request in hand to one of its bids, and give the winner and the bid, or
// -1 and 0. A bid takes part if it is above 0 and has Room. Ties go to the earlier bid.

// A flatBid is all that a kernel reads of a bid, in one place.
type flatBid struct {
	units, shown float64
	bidder       int32
	// ranked is the position of the type's k-th highest bid, where k is this bid's position.
	ranked int32
}

// flatten gives a flatBid for each edge.
func (in *Instance) flatten() []flatBid {
	flat := make([]flatBid, 0, in.Graph.Edges())
	var ranking []int32
	for typ := range in.Graph.Types() {
		first, bidders := in.Graph.FirstEdge(typ), in.Graph.Row(typ)
		units, shown := in.Bids.Units[first:], in.Bids.Shown[first:]
		ranking = ranking[:0]
		for i := range bidders {
			ranking = append(ranking, int32(i))
		}
		slices.SortStableFunc(ranking, func(i, j int32) int { return cmp.Compare(units[j], units[i]) })
		for i, v := range bidders {
			flat = append(flat, flatBid{units[i], shown[i], v, ranking[i]})
		}
	}
	return flat
}

// AwardHighest chooses the bid that is highest after its bidder's factor. A bidder whose factor
// is negative or NaN does not bid. Nil stands for factors of 1.
func (w *World) AwardHighest(factors []float64) (winner int, bid float64) {
	if !w.budgetsOnly || w.Rest == 0 || w.Edge == w.endEdge {
		return w.awardRoom(w.highestWithRoom(factors))
	}
	var won *flatBid
	if factors == nil {
		won = w.leaders[w.request.Type].bidIfPaid(w.Left)
		if won == nil {
			won = w.nextLeader()
		}
	} else if best := highestPaid(w.flat[w.Edge:w.endEdge], w.Left, factors); best >= 0 {
		won = &w.flat[w.Edge+best]
	}
	if won == nil {
		return -1, 0
	}
	w.Rest = 0
	w.Left[won.bidder] -= won.units // each way of choosing has checked that its bidder can pay
	if w.Active.Traced() {
		w.tracePayment(int(won.bidder), won.units)
	}
	return int(won.bidder), won.shown
}

// A leader is a copy of a type's highest bid that could be paid when last asked, so that a decision
// waits for one load and not for three. Its ranked counts the higher bids that can no longer be paid.
type leader flatBid

func (l *leader) bidIfPaid(left []float64) *flatBid {
	if pays(l.units, left[l.bidder]) {
		return (*flatBid)(l)
	}
	return nil
}

// nextLeader gives the highest bid on the request in hand that its bidder can pay, or nil. Budgets
// only fall, so the bids that it has passed stay passed for the rest of the run.
func (w *World) nextLeader() *flatBid {
	bids, l := w.flat[w.Edge:w.endEdge], &w.leaders[w.request.Type]
	for ; int(l.ranked) < len(bids); l.ranked++ {
		b := bids[bids[l.ranked].ranked]
		if pays(b.units, w.Left[b.bidder]) {
			l.units, l.shown, l.bidder = b.units, b.shown, b.bidder
			return (*flatBid)(l)
		}
	}
	return nil
}

// highestPaid gives the position of the highest bid·factor that its bidder can pay.
//
// Who leads is too random for the processor to predict, and the compiler avoids a branch only on
// integers. So it compares bits, which sort as their floats do from 0 up. It must not be inlined:
// the compiler goes back to branches when it sees the result used as an index.
//
//go:noinline
func highestPaid(bids []flatBid, left, factors []float64) int {
	factors = factors[:len(left):len(factors)]
	best, top := -1, int64(-1)
	for i := range bids {
		b := &bids[i]
		product := b.shown * factors[b.bidder]
		if !(product >= 0) {
			continue
		}
		score := int64(math.Float64bits(product) &^ (1 << 63)) // −0 is 0
		if !pays(b.units, left[b.bidder]) {
			score = -1
		}
		if score > top {
			best, top = i, score
		}
	}
	return best
}

// pays reports whether 0 < bid ≤ left, in one comparison: a bid of 0 wraps around.
func pays(bid, left float64) bool { return math.Float64bits(bid)-1 < math.Float64bits(left) }

// highestWithRoom is highestPaid under any rules.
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

// AwardLowest chooses the bid whose bidder has the lowest score. A bidder whose score is +Inf or NaN does not bid.
func (w *World) AwardLowest(scores []float64) (winner int, bid float64) {
	best, least := -1, math.Inf(1)
	for i, v := range w.request.Nodes() {
		if scores[v] < least && w.Bids.Units[w.Edge+i] > 0 && w.Room(i) > 0 {
			best, least = i, scores[v]
		}
	}
	return w.awardRoom(best)
}

// awardRoom gives the i-th bid all its Room, unless i is -1.
func (w *World) awardRoom(i int) (winner int, bid float64) {
	if i < 0 {
		return -1, 0
	}
	w.Award(i, w.Room(i))
	return w.Node(i), w.Bids.Shown[w.Edge+i]
}
