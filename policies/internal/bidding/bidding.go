// Package bidding holds the auction that most budget policies share. They differ only in the score.
package bidding

import (
	"math"

	"github.com/hindsight/hindsight/sim/adwords"
)

// An Auction is a rule for awarding requests.
type Auction struct {
	// Short says how a bidder bids who has less left than the bid.
	Short adwords.Short
	// Factors has a factor for each bidder, which is 1 less the bidder's price. The largest
	// bid·factor wins. A bidder whose factor is negative does not bid. Nil stands for factors of 1.
	Factors []float64
	// Prices, if set, stands in for Factors. The bidder of lowest price wins, whatever the bids.
	Prices []float64
	// Won, if set, is told of a winning bid, or of the share of it that was awarded.
	Won func(bidder int, bid float64)

	// A rescaled auction is held on the homogeneous problem of Lu (2013), §3.6.1, times v: each
	// bid is its usage, and each budget is multiplied by u, the least usage for a unit of bid.
	u    float64
	left []float64 // of those budgets, or nil
}

// Prepare gives the relative bid of the problem that the auction is held on.
func (a *Auction) Prepare(m *adwords.Market, rescale bool) (relativeBid float64) {
	if !rescale {
		return m.RelativeBid()
	}
	a.left = make([]float64, m.Bidders())
	a.u, _, relativeBid = m.UsageBounds()
	return relativeBid
}

// Budget is a bidder's, in the problem that the auction is held on.
func (a *Auction) Budget(m *adwords.Market, bidder int) float64 {
	if a.left == nil {
		return m.Budget(bidder)
	}
	return a.u * m.Budget(bidder)
}

// Reset starts a run. Only a rescaled auction needs it.
func (a *Auction) Reset(m *adwords.Market) {
	for v := range a.left {
		a.left[v] = a.Budget(m, v)
	}
}

// offer gives a bid as it counts, which is 0 if it does not, and the share of the request that fits it.
func (a *Auction) offer(m *adwords.Market, i, v int) (bid, share float64) {
	bid, share = m.Bid(i), m.Room(i)
	if a.left != nil && bid > 0 {
		slack := 1e-12 * a.Budget(m, v) // u is rounded
		bid = m.Usage(i)
		if bid*share > a.left[v]+slack {
			share = 0
			if m.Fractional() && a.left[v] > slack {
				share = a.left[v] / bid
			}
		}
	}
	switch {
	case share > 0:
	case a.Short == adwords.Skip || m.Left(v) == 0:
		bid = 0
	case a.Short == adwords.Clip && bid > 0:
		bid = m.Left(v)
	}
	return bid, share
}

// Hold awards the request to the best bid, with ties to the earlier bidder. With
// fractions it goes on until the request is used up.
func (a *Auction) Hold(m *adwords.Market, r adwords.Request) {
	if a.Short != adwords.Skip || a.left != nil || m.Fractional() {
		a.holdByOffers(m, r)
		return
	}
	// Each bid counts in full or not at all, so the market's own kernels can choose.
	var winner int
	var bid float64
	if a.Prices != nil {
		winner, bid = m.AwardLowest(a.Prices)
	} else {
		winner, bid = m.AwardHighest(a.Factors)
	}
	if winner >= 0 && a.Won != nil {
		a.Won(winner, bid)
	}
}

// holdByOffers is Hold under any rules.
func (a *Auction) holdByOffers(m *adwords.Market, r adwords.Request) {
	for {
		best, winner := a.bestOffer(m, r)
		if best < 0 {
			return
		}
		bid, share := a.offer(m, best, winner)
		switch {
		case share > 0:
			m.Award(best, share)
			bid *= share
		case a.Short == adwords.Clip:
			m.AwardClipped(best)
		default:
			m.AwardFake(best, a.price(winner))
		}
		if a.left != nil {
			a.left[winner] -= bid
		}
		if a.Won != nil {
			a.Won(winner, bid)
		}
		if !m.Fractional() {
			return
		}
	}
}

// bestOffer gives the position of the winning bid, or -1, and its bidder.
func (a *Auction) bestOffer(m *adwords.Market, r adwords.Request) (best, winner int) {
	best, top := -1, math.Inf(-1)
	for i, v := range r.Bidders() {
		bid, _ := a.offer(m, i, v)
		score := a.score(v, bid)
		if bid > 0 && score > top {
			best, winner, top = i, v, score
		}
	}
	return best, winner
}

// score is −Inf for a bidder who does not bid.
func (a *Auction) score(bidder int, bid float64) float64 {
	switch {
	case a.Prices != nil:
		return -a.Prices[bidder]
	case a.Factors == nil:
		return bid
	case a.Factors[bidder] < 0:
		return math.Inf(-1)
	}
	return bid * a.Factors[bidder]
}

func (a *Auction) price(bidder int) float64 {
	switch {
	case a.Prices != nil:
		return a.Prices[bidder]
	case a.Factors == nil:
		return 0
	}
	return 1 - a.Factors[bidder]
}
