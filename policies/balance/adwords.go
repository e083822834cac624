package balance

import (
	"math"

	"github.com/hindsight/hindsight/policies/internal/bidding"
	"github.com/hindsight/hindsight/sim/adwords"
)

// Adwords takes the bidder who has spent the least share of the budget, whatever the bids.
type Adwords struct {
	// Short says how a bidder bids who has less left than the bid.
	Short adwords.Short

	spent   []float64
	auction bidding.Auction
}

// Prepare implements [adwords.Policy].
func (p *Adwords) Prepare(m *adwords.Market) error {
	p.spent = make([]float64, m.Bidders())
	p.auction = bidding.Auction{
		Short:  p.Short,
		Prices: p.spent,
		Won:    func(v int, _ float64) { p.spent[v] = m.Spent(v) },
	}
	return nil
}

// Reset implements [adwords.Policy].
func (p *Adwords) Reset(m *adwords.Market) {
	for v := range p.spent {
		p.spent[v] = m.Spent(v)
	}
}

// Offer implements [adwords.Policy].
func (p *Adwords) Offer(m *adwords.Market, r adwords.Request) { p.auction.Hold(m, r) }

// MSVV takes the largest bid·(1 − e^(spent − 1)), where spent is the share of the budget that
// is gone (Mehta, Saberi, Vazirani and Vazirani 2007).
type MSVV struct {
	// Short says how a bidder bids who has less left than the bid.
	Short adwords.Short

	factor []float64
	// auction is for short bidders who still bid, and for fractions. Otherwise it is nil.
	auction *bidding.Auction
}

// Prepare implements [adwords.Policy].
func (p *MSVV) Prepare(m *adwords.Market) error {
	p.factor, p.auction = make([]float64, m.Bidders()), nil
	if p.Short != adwords.Skip || m.Fractional() {
		// The factor's last digit shows in fake money, and parts ties among shares, so this does without tradeOff.
		won := func(v int, _ float64) { p.factor[v] = 1 - math.Exp(m.Spent(v)-1) }
		p.auction = &bidding.Auction{Short: p.Short, Factors: p.factor, Won: won}
	}
	return nil
}

// Reset implements [adwords.Policy].
func (p *MSVV) Reset(*adwords.Market) {
	unspent := 1 - math.Exp(-1)
	for v := range p.factor {
		p.factor[v] = unspent
	}
}

// Offer implements [adwords.Policy].
func (p *MSVV) Offer(m *adwords.Market, r adwords.Request) {
	if p.auction != nil {
		p.auction.Hold(m, r)
		return
	}
	if winner, _ := m.AwardHighest(p.factor); winner >= 0 {
		p.factor[winner] = tradeOff(m.Spent(winner))
	}
}

// PrimalDual keeps a dual price r for each bidder, and takes the largest bid·(1 − r) among the
// bids that fit. A winning bid f, out of a budget a, raises r to r·(1 + f/a) + f/((C − 1)·a),
// with C = (1 + c)^(1/c) and c the relative bid (Buchbinder, Jain and Naor 2007). A bidder whose
// r has reached 1 wins no more.
type PrimalDual struct {
	// Short says how a bidder bids who has less left than the bid.
	Short adwords.Short
	// Linear raises r by f/a instead (Lu 2013, §3.3.3).
	Linear bool
	// Rescale makes it the modified algorithm of §3.6.1.
	Rescale bool

	r       []float64
	factor  []float64 // 1 − r
	auction bidding.Auction
}

// Prepare implements [adwords.Policy].
func (p *PrimalDual) Prepare(m *adwords.Market) error {
	p.r = make([]float64, m.Bidders())
	p.factor = make([]float64, m.Bidders())
	p.auction = bidding.Auction{Short: p.Short, Factors: p.factor}
	c := p.auction.Prepare(m, p.Rescale)
	base := math.Exp(math.Log1p(c) / c) // C
	p.auction.Won = func(v int, bid float64) {
		if share := bid / p.auction.Budget(m, v); p.Linear {
			p.r[v] += share
		} else {
			p.r[v] = p.r[v]*(1+share) + share/(base-1)
		}
		p.factor[v] = 1 - p.r[v]
		if p.r[v] >= 1 { // bids smaller than c get there before the budget is spent
			p.factor[v] = -1
		}
	}
	return nil
}

// Reset implements [adwords.Policy].
func (p *PrimalDual) Reset(m *adwords.Market) {
	for v := range p.r {
		p.r[v], p.factor[v] = 0, 1
	}
	p.auction.Reset(m)
}

// Offer implements [adwords.Policy].
func (p *PrimalDual) Offer(m *adwords.Market, r adwords.Request) { p.auction.Hold(m, r) }
