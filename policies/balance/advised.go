package balance

import (
	"math"
	"math/rand/v2"

	"github.com/hindsight/hindsight/internal/solver/lp"
	"github.com/hindsight/hindsight/policies/internal/bidding"
	"github.com/hindsight/hindsight/sim/adwords"
)

// Advised is MSVV with advice (Mahdian, Nazerzadeh and Saberi 2007). A bidder scores bid·(1 − e^(α(spent − 1))).
// The request goes to the advised bidder if α times that score is at least the best, and otherwise to the best.
type Advised struct {
	// Alpha is the trust in the advice. With 1 the rule is MSVV.
	Alpha float64
	// Short says how a bidder bids who has less left than the bid.
	Short adwords.Short

	adviser adviser
	factor  []float64
	auction bidding.Auction
}

// Prepare implements [adwords.Policy].
func (p *Advised) Prepare(m *adwords.Market) error {
	p.adviser.prepare(m)
	p.factor = make([]float64, m.Bidders())
	p.auction = bidding.Auction{Short: p.Short, Factors: p.factor, Won: func(v int, _ float64) { p.refresh(m, v) }}
	return nil
}

func (p *Advised) refresh(m *adwords.Market, bidder int) {
	p.factor[bidder] = 1 - math.Exp(p.Alpha*(m.Spent(bidder)-1))
}

// Reset implements [adwords.Policy].
func (p *Advised) Reset(m *adwords.Market) {
	p.adviser.reset(m)
	for bidder := range p.factor {
		p.refresh(m, bidder)
	}
}

// Offer implements [adwords.Policy].
func (p *Advised) Offer(m *adwords.Market, r adwords.Request) {
	advised := p.adviser.advise(r.Type)
	if advised == nobody || p.Alpha == 1 {
		p.auction.Hold(m, r)
		return
	}
	const winsTies = 1 + 1e-12
	p.factor[advised] *= p.Alpha * winsTies
	p.auction.Hold(m, r)
	p.refresh(m, advised)
}

const nobody = -1

// An adviser deals each type's requests out to the bidders in the shares that the LP of the forecast
// gives them. Its advice alone would keep within every budget.
type adviser struct {
	shares [][]share   // for each type
	owed   [][]float64 // for each share: the requests that it is due, less those that it has had
	left   []float64   // of each budget, if all advice had been followed
}

type share struct {
	bidder        int // or nobody
	bid, fraction float64
}

type sharesKey struct{}

func (a *adviser) prepare(m *adwords.Market) {
	a.shares = m.Shared(sharesKey{}, func(int, func(int) *rand.Rand) any { return planShares(m) }).([][]share)
	a.owed, a.left = nil, make([]float64, m.Bidders())
	for _, shares := range a.shares {
		a.owed = append(a.owed, make([]float64, len(shares)))
	}
}

func planShares(m *adwords.Market) [][]share {
	problem, rates, budgets := lp.New(m.Bidders()), make([]float64, m.Forecast().Types()), make([]float64, m.Bidders())
	for bidder := range budgets {
		budgets[bidder] = m.Budget(bidder)
	}
	offers := make([][]share, len(rates))
	for typ := range rates {
		rates[typ] = m.Forecast().Rate(typ)
		problem.Group()
		for bidder, bid := range m.Expected(typ) {
			problem.Option(bid)
			problem.Use(bidder, bid)
			offers[typ] = append(offers[typ], share{bidder: bidder, bid: bid})
		}
	}
	var solver lp.Solver
	solver.Load(problem)
	solver.Solve(budgets, rates)
	shares := make([][]share, len(rates))
	for typ := range rates {
		rest := 1.0
		for i, s := range offers[typ] {
			s.fraction = solver.Taken(typ, i) / rates[typ]
			if s.fraction > 1e-12 {
				shares[typ] = append(shares[typ], s)
				rest -= s.fraction
			}
		}
		shares[typ] = append(shares[typ], share{bidder: nobody, fraction: max(0, rest)})
	}
	return shares
}

func (a *adviser) reset(m *adwords.Market) {
	for bidder := range a.left {
		a.left[bidder] = m.Budget(bidder) * (1 + 1e-12) // bids such as 0.1 must add up to a whole budget
	}
	for _, owed := range a.owed {
		clear(owed)
	}
}

// advise names the bidder who is owed most, if the bid is still within the advised budget.
func (a *adviser) advise(typ int) int {
	if typ >= len(a.shares) {
		return nobody
	}
	owed, most := a.owed[typ], 0
	for i, s := range a.shares[typ] {
		owed[i] += s.fraction
		if owed[i] > owed[most] {
			most = i
		}
	}
	owed[most]--
	s := a.shares[typ][most]
	if s.bidder == nobody || s.bid > a.left[s.bidder] {
		return nobody
	}
	a.left[s.bidder] -= s.bid
	return s.bidder
}
