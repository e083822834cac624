package adwords

import (
	"fmt"

	"github.com/hindsight/hindsight/internal/solver/neighbours"
	"github.com/hindsight/hindsight/internal/system/child"
	"github.com/hindsight/hindsight/sim/internal/builtin"
	"github.com/hindsight/hindsight/sim/online"
)

// external is a policy that asks a child process. docs/external.md has the messages.
type external struct{ child *online.Remote }

// UsesPicker gives the problem an environment for learners.
func (external) UsesPicker() {}

func (p external) Prepare(m *Market) error {
	budgets := builtin.List(m.Bidders(), func(v int) any { return online.OrNull(m.Budget(v)) })
	return p.child.Prepare(online.Message{"budgets": budgets, "fractional": m.Fractional()}, m.Forecast(), m.Rand(), nil)
}

func (p external) Reset(m *Market) { p.child.Reset(m.Rand()) }

func (p external) Offer(m *Market, r Request) {
	if picker := builtin.Picker(p.child); picker != nil {
		pick(picker, m, r)
		return
	}
	bids := []online.Message{}
	for i, v := range r.Bidders() {
		bids = append(bids, online.Message{"bidder": v, "bid": m.Bid(i), "left": online.OrNull(m.Left(v)), "usage": m.Usage(i), "room": m.Room(i)})
	}
	_, stock := m.Stock()
	var a struct {
		online.Answer
		Awards []struct {
			Index *int     `json:"index"`
			Share *float64 `json:"share"`
			Clip  bool     `json:"clip"`
		} `json:"awards"`
	}
	p.child.Ask("request", online.Message{"time": m.Now(), "type": r.Type, "bids": bids, "stock": online.OrNull(stock)}, &a)
	for _, award := range a.Awards {
		switch {
		case award.Index == nil:
			builtin.Malformed(`an award without "index"`)
		case award.Clip:
			m.AwardClipped(*award.Index)
		default:
			m.Award(*award.Index, builtin.OrElse(award.Share, 1))
		}
	}
}

// pick offers the bidders who can pay something, each with the bid, what is left, what they would pay, and the usage.
// A bidder who is short pays what is left, where the rules allow that. With fractions, it asks again for the rest of the request.
func pick(p *child.Picker, m *Market, r Request) {
	for first := true; ; first = false {
		offered := false
		for i, v := range r.Bidders() {
			if pays := payment(m, i, v); pays > 0 {
				p.Option(v, m.Bid(i), m.Left(v), pays, m.Usage(i))
				offered = true
			}
		}
		if !offered && !first {
			return
		}
		_, stock := m.Stock()
		p.State(stock)
		bidder := p.Pick(m.Now(), r.Type)
		if bidder == -1 || !award(m, r, bidder) || !m.Fractional() {
			return
		}
	}
}

func payment(m *Market, i, bidder int) float64 {
	if room := m.Room(i); room > 0 || !m.w.Short {
		return room * m.Bid(i)
	}
	return m.Left(bidder)
}

func award(m *Market, r Request, bidder int) (legal bool) {
	i := neighbours.Row(r).Find(bidder)
	switch {
	case i < 0 || payment(m, i, bidder) == 0:
		online.Abort(fmt.Errorf("illegal decision: bidder number %d is not among those who can pay for a request of type number %d", bidder, r.Type))
	case m.Room(i) > 0:
		m.Award(i, m.Room(i))
	default:
		m.AwardClipped(i)
	}
	return m.w.Active.Loop.Err() == nil
}
