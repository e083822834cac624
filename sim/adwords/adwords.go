// Package adwords is the AdWords problem. Each request may be awarded to one of its bidders,
// who pays the bid out of a budget. Money is exact: no budget is ever passed by rounding.
//
// Package assignment adds stock and fractions, and shares these types.
//
// To run a [Policy] of your own, hand it to experiments.Run, as the example does.
package adwords

import (
	"iter"
	"math"
	"math/rand/v2"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/solver/neighbours"
	"github.com/hindsight/hindsight/sim/internal/auction"
	"github.com/hindsight/hindsight/sim/internal/builtin"
	"github.com/hindsight/hindsight/sim/online"
)

// A Policy decides on each request. Every worker has a Policy of its own.
type Policy interface {
	// Prepare is called once for an instance, before any run. An error refuses the scenario.
	Prepare(m *Market) error
	// Reset is called before each run.
	Reset(m *Market)
	// Offer may award the request, through the market. Otherwise it is rejected.
	Offer(m *Market, r Request)
}

// Short is a convention for a bidder who has less left than the bid (Vazirani 2021, §1.4).
type Short int

// The conventions.
const (
	Skip Short = iota // does not bid
	Clip              // bids what is left
	Fake              // bids in full, and pays what is left
)

// A Request is an arrival. Its field Type is the number of its type. The market describes
// and awards its bids, by their position i.
type Request neighbours.Row

// Bidders yields each bid's position and bidder, by rising bidder.
func (r Request) Bidders() iter.Seq2[int, int] { return neighbours.Row(r).All() }

// A Market is what a policy may see and do. An award that breaks a rule ends the run with an error.
type Market struct {
	w       *auction.World
	request neighbours.Row
}

// Bidders is the number of bidders. The market names a bidder by a number below that, and
// a bid of the request in hand by its position i.
func (m *Market) Bidders() int { return len(m.w.Left) }

// Budget is a bidder's whole budget.
func (m *Market) Budget(bidder int) float64 { return m.w.Budgets.Shown[bidder] }

// Left is what a bidder has not spent.
func (m *Market) Left(bidder int) float64 { return m.w.Left[bidder] / m.w.Bids.Scale }

// Spent is the share of a bidder's budget that is gone, from 0 to 1.
func (m *Market) Spent(bidder int) float64 {
	if budget := m.w.Budgets.Units[bidder]; budget > 0 {
		return (budget - m.w.Left[bidder]) / budget
	}
	return 1
}

// RelativeBid is the largest share of a budget or a stock that one request can take.
func (m *Market) RelativeBid() float64 { return m.w.RelativeBid }

// EqualBids reports whether all bids above 0 are equal, and if so, whether each budget is a whole
// number of them. It reads every bid, so call it from Prepare.
func (m *Market) EqualBids() (equal, divideBudgets bool) {
	common := 0.0
	for _, bid := range m.w.Bids.Units {
		if bid > 0 && common > 0 && bid != common {
			return false, false
		}
		common = max(common, bid)
	}
	for _, budget := range m.w.Budgets.Units {
		if common > 0 && math.Mod(budget, common) > 0 {
			return true, false
		}
	}
	return true, true
}

// UsageBounds gives the least and the most of usage over bid, over all edges: u and v of Lu (2013),
// §3.6.1. relativeBid is that of the rescaled problem there, in which each bid is its usage, and each
// budget is multiplied by u.
func (m *Market) UsageBounds() (least, most, relativeBid float64) {
	return m.w.LeastUsage, m.w.MostUsage, m.w.RescaledBid
}

// Fractional reports whether a request may be split among its bidders.
func (m *Market) Fractional() bool { return m.w.Fractional }

// edge panics unless i is a bid of the request in hand, lest it show another type's.
func (m *Market) edge(i int) int {
	_ = m.request.Nodes()[i]
	return m.w.Edge + i
}

// Bid is the request's i-th bid.
func (m *Market) Bid(i int) float64 { return m.w.Bids.Shown[m.edge(i)] }

// Usage is what the i-th bid would take of the stock of the request's type.
func (m *Market) Usage(i int) float64 { return m.w.Usages.Shown[m.edge(i)] }

// Stock is the whole stock of the request's type, and what is left of it. Both may be infinite.
func (m *Market) Stock() (whole, left float64) {
	if m.request.Type >= len(m.w.InStock) {
		return math.Inf(1), math.Inf(1)
	}
	return m.w.Stocks.Shown[m.request.Type], m.w.InStock[m.request.Type] / m.w.Usages.Scale
}

// Room is the largest share of the request that can still go to its i-th bid, within budget
// and stock. Without fractions it is 0 or 1.
func (m *Market) Room(i int) float64 { return m.w.Room(i) }

// AwardHighest awards the request to the bid that is highest after each bidder's factor: the one with
// the largest Bid(i)·factors[bidder], of those that are above 0 and have Room. With fractions, that
// bid gets its Room. It returns the bidder and the bid, or -1 and 0 if there is none.
//
// Nil stands for factors of 1. A bidder whose factor is negative or NaN does not bid. Ties go to the earlier bid.
// This is the inner loop of greedy, MSVV and ranking, and is much quicker than a loop over Bid and Room.
func (m *Market) AwardHighest(factors []float64) (winner int, bid float64) {
	return m.w.AwardHighest(factors)
}

// AwardLowest is like AwardHighest, but goes by the lowest scores[bidder], whatever the size of
// the bids. A bidder whose score is +Inf or NaN does not bid.
func (m *Market) AwardLowest(scores []float64) (winner int, bid float64) {
	return m.w.AwardLowest(scores)
}

// Award gives a share of the request, at most Room, to its i-th bid. Without fractions the share is 1.
func (m *Market) Award(i int, share float64) { m.w.Award(i, share) }

// AwardClipped gives the request to its i-th bidder, who is short of money and bids what is
// left. It is for adwords only.
func (m *Market) AwardClipped(i int) { m.w.AwardShort(i, false, 0) }

// AwardFake is like AwardClipped, but the bid stood in full. The part that is not paid adds to the
// run's fake_money, and 1 − price times that to its fake_money_reduced (Vazirani 2021, §5.2).
func (m *Market) AwardFake(i int, price float64) { m.w.AwardShort(i, true, price) }

// Now is the present time.
func (m *Market) Now() float64 { return m.w.Active.Now() }

// At calls f at time t of this run, after the requests of that instant.
func (m *Market) At(t float64, f func()) { m.w.Active.Loop.At(t, f) }

// Reprice puts the policy's price for a unit of a bidder's budget into the trace.
func (m *Market) Reprice(bidder int, price float64) {
	builtin.Reprice(m.w.Active, m.w.Nodes[bidder], price)
}

// RepriceStock puts the policy's price for a unit of a type's stock into the trace.
func (m *Market) RepriceStock(typ int, price float64) {
	if m.w.Active.Traced() {
		builtin.Reprice(m.w.Active, "stock of "+m.w.TypeNames()[typ], price)
	}
}

// Rand is the policy's own random stream.
func (m *Market) Rand() *rand.Rand { return m.w.Setting.Rand }

// Choices draws finite choices from the same stream as Rand, in a way that an exact evaluation can enumerate.
func (m *Market) Choices() *online.Choices { return m.w.Setting.Choices }

// Forecast is what may be known of the arrivals.
func (m *Market) Forecast() *arrivals.Forecast { return &m.w.Setting.Forecast }

// Expected yields the bidders and bids of the type numbered typ. It yields none unless the forecast expects that type.
func (m *Market) Expected(typ int) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		if m.Forecast().Rate(typ) == 0 {
			return
		}
		for i, bidder := range m.w.Graph.Row(typ) {
			if !yield(int(bidder), m.w.Bids.Shown[m.w.Graph.FirstEdge(typ)+i]) {
				return
			}
		}
	}
}

// Shared lets all policies and workers share a heavy preparation, as [online.Setting.Shared] does. Call it from Prepare.
func (m *Market) Shared(key any, compute func(workers int, stream func(index int) *rand.Rand) any) any {
	return m.w.Setting.Shared(key, compute)
}
