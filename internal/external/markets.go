package external

import (
	"github.com/hindsight/hindsight/sim/adwords"
	"github.com/hindsight/hindsight/sim/allocation"
)

type auctioneer struct{ *session }

func (p auctioneer) Prepare(m *adwords.Market) error {
	budgets := list(m.Bidders(), func(v int) number { return number(m.Budget(v)) })
	return p.prepare(object{"budgets": budgets, "fractional": m.Fractional()}, m.Forecast(), m.Rand(), nil)
}

func (p auctioneer) Reset(m *adwords.Market) { p.reset(m.Rand()) }

func (p auctioneer) Offer(m *adwords.Market, r adwords.Request) {
	bids := []object{}
	for i, v := range r.Bidders() {
		bids = append(bids, object{"bidder": v, "bid": m.Bid(i), "left": number(m.Left(v)), "usage": m.Usage(i), "room": m.Room(i)})
	}
	_, stock := m.Stock()
	var a struct {
		echo
		Awards []struct {
			Index *int     `json:"index"`
			Share *float64 `json:"share"`
			Clip  bool     `json:"clip"`
		} `json:"awards"`
	}
	p.ask("request", object{"time": m.Now(), "type": r.Type, "bids": bids, "stock": number(stock)}, &a)
	for _, award := range a.Awards {
		switch {
		case award.Index == nil:
			missing(`an award without "index"`)
		case award.Clip:
			m.AwardClipped(*award.Index)
		default:
			m.Award(*award.Index, orElse(award.Share, 1))
		}
	}
}

type allocator struct{ *session }

func option(r allocation.Request, o int) object {
	uses := []object{}
	for resource, amount := range r.Uses(o) {
		uses = append(uses, object{"resource": resource, "amount": amount})
	}
	return object{"value": r.Value(o), "uses": uses}
}

func (p allocator) Prepare(m *allocation.Market) error {
	resources := list(m.Resources(), func(resource int) []object {
		tiers := m.Tiers(resource)
		return list(len(tiers), func(i int) object { return object{"capacity": number(tiers[i].Capacity), "cost": tiers[i].Cost} })
	})
	return p.prepare(object{"resources": resources}, m.Forecast(), m.Rand(), func(kind int) any {
		r := m.Expected(kind)
		return list(r.Options(), func(o int) object { return option(r, o) })
	})
}

func (p allocator) Reset(m *allocation.Market) { p.reset(m.Rand()) }

func (p allocator) Choose(m *allocation.Market, r allocation.Request) int {
	options := list(r.Options(), func(o int) object {
		described := option(r, o)
		described["cost"] = number(m.Cost(r, o))
		return described
	})
	var a struct {
		echo
		Option *int `json:"option"`
	}
	p.ask("request", object{"time": m.Now(), "type": r.Type, "options": options, "used": list(m.Resources(), m.Used)}, &a)
	return orElse(a.Option, allocation.Reject)
}
