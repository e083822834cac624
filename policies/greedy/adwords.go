package greedy

import (
	"github.com/hindsight/hindsight/policies/internal/bidding"
	"github.com/hindsight/hindsight/sim/adwords"
)

// Adwords takes the highest bid. It serves for assignment too, with or without fractions.
type Adwords struct {
	// Short says how a bidder bids who has less left than the bid.
	Short adwords.Short
	// Rescale makes it the modified algorithm of Lu (2013), §3.6.1.
	Rescale bool

	auction bidding.Auction
}

// Prepare implements [adwords.Policy].
func (p *Adwords) Prepare(m *adwords.Market) error {
	p.auction = bidding.Auction{Short: p.Short}
	p.auction.Prepare(m, p.Rescale)
	return nil
}

// Reset implements [adwords.Policy].
func (p *Adwords) Reset(m *adwords.Market) { p.auction.Reset(m) }

// Offer implements [adwords.Policy].
func (p *Adwords) Offer(m *adwords.Market, r adwords.Request) { p.auction.Hold(m, r) }
