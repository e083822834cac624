package adwords

import (
	"github.com/hindsight/hindsight/sim/internal/builtin"
	"github.com/hindsight/hindsight/sim/online"
)

// external is a policy that asks a child process. docs/external.md has the messages.
type external struct{ child *online.Remote }

func (p external) Prepare(m *Market) error {
	budgets := builtin.List(m.Bidders(), func(v int) any { return online.OrNull(m.Budget(v)) })
	return p.child.Prepare(online.Message{"budgets": budgets, "fractional": m.Fractional()}, m.Forecast(), m.Rand(), nil)
}

func (p external) Reset(m *Market) { p.child.Reset(m.Rand()) }

func (p external) Offer(m *Market, r Request) {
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
