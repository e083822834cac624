package adwords

import (
	"github.com/hindsight/hindsight/sim/internal/auction"
)

// An Instance is the bidders, their budgets and their bids, and in assignment the stocks. Its methods
// give what guarantees depend on. Bids that can never be used count only in MostBids.
type Instance auction.Opaque

// RelativeBid is the largest share of a budget or a stock that one request can take.
func (in *Instance) RelativeBid() float64 { return auction.Open(in).RelativeBid }

// UsageBounds is as [Market.UsageBounds].
func (in *Instance) UsageBounds() (least, most, relativeBid float64) {
	a := auction.Open(in)
	return a.LeastUsage, a.MostUsage, a.RescaledBid
}

// SingleValued reports whether each bidder has one bid, and a budget that is a multiple of it.
func (in *Instance) SingleValued() bool { return auction.Open(in).SingleValued }

// Homogeneous reports whether usage equals bid wherever stock is finite.
func (in *Instance) Homogeneous() bool { return auction.Open(in).Homogeneous }

// Fractional reports whether a request may be split among its bidders.
func (in *Instance) Fractional() bool { return auction.Open(in).Fractional }

// Resources is the number of budgets and finite stocks.
func (in *Instance) Resources() int { return auction.Open(in).Resources() }

// MostBids is the largest number of bids on one request.
func (in *Instance) MostBids() (most int) {
	graph := auction.Open(in).Graph
	for typ := range graph.Types() {
		most = max(most, len(graph.Row(typ)))
	}
	return most
}
