package ranking

import (
	"github.com/hindsight/hindsight/policies/internal/bidding"
	"github.com/hindsight/hindsight/sim/adwords"
)

// Adwords is Vazirani's (2021) Algorithm 26 if Short is [adwords.Fake], and his Algorithm 17
// for single-valued bidders. Each bidder draws w from [0, 1] and has the price e^(w−1). A
// request takes the largest bid·(1 − price).
type Adwords struct {
	// Short says how a bidder bids who has less left than the bid.
	Short adwords.Short

	discount []float64
	auction  bidding.Auction
}

// Prepare implements [adwords.Policy].
func (p *Adwords) Prepare(m *adwords.Market) error {
	p.discount = make([]float64, m.Bidders())
	p.auction = bidding.Auction{Short: p.Short, Factors: p.discount}
	return nil
}

// Reset implements [adwords.Policy].
func (p *Adwords) Reset(m *adwords.Market) {
	for v := range p.discount {
		p.discount[v] = discount(m.Rand().Float64())
	}
}

// Offer implements [adwords.Policy].
func (p *Adwords) Offer(m *adwords.Market, r adwords.Request) { p.auction.Hold(m, r) }
