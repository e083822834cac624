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
	byOrder  bool // every case is being tried, and only the order of the prices matters
	order    order
}

// Prepare implements [adwords.Policy].
func (p *Adwords) Prepare(m *adwords.Market) error {
	p.discount = make([]float64, m.Bidders())
	p.auction = bidding.Auction{Short: p.Short, Factors: p.discount}
	p.byOrder = m.Choices().Enumerated() && p.onlyOrderMatters(m)
	return nil
}

// onlyOrderMatters needs equal bids, and no bidder who bids while short of money: a clipped bid
// differs from the others, and fake money is reduced by the price itself.
func (p *Adwords) onlyOrderMatters(m *adwords.Market) bool {
	equal, divideBudgets := m.EqualBids()
	return equal && (divideBudgets || p.Short == adwords.Skip)
}

// Reset implements [adwords.Policy].
func (p *Adwords) Reset(m *adwords.Market) {
	if p.byOrder {
		for v, rank := range p.order.shuffled(m.Choices(), m.Bidders()) {
			p.discount[v] = discount(float64(rank) / float64(m.Bidders()))
		}
		return
	}
	for v := range p.discount {
		p.discount[v] = discount(m.Rand().Float64())
	}
}

// Offer implements [adwords.Policy].
func (p *Adwords) Offer(m *adwords.Market, r adwords.Request) { p.auction.Hold(m, r) }
