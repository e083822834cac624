package pricing

import (
	"math"
	"math/rand/v2"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/sim/allocation"
	"github.com/hindsight/hindsight/sim/online"
)

// Lagrangian splits each fare among the resources that it uses, and solves each resource alone by
// dynamic programming. So its prices depend on the time and on what is left (Topaloglu 2009).
// Each type must have at most one option, with whole amounts.
type Lagrangian struct {
	// Rounds is the number of steps that improve the split, which starts in equal parts.
	Rounds int

	margins margins
	network *network // all workers share it
}

// lagrangianKey names the shared network of so many rounds.
type lagrangianKey int

// Prepare implements [allocation.Policy].
func (p *Lagrangian) Prepare(m *allocation.Market) error {
	p.margins = marginsOf(m)
	shared := m.Shared(lagrangianKey(p.Rounds), func(int, func(int) *rand.Rand) any {
		n, err := newNetwork(m, &p.margins, p.Rounds)
		if err != nil {
			return err
		}
		err = n.search(m.Context())
		if err != nil {
			online.Abort(err)
		}
		return n
	})
	if err, failed := shared.(error); failed {
		return err
	}
	p.network = shared.(*network)
	return nil
}

// OnlineBound is a value that no online policy's mean exceeds. It is NaN unless the requests
// truly come in the periods that the policy has planned for.
func (p *Lagrangian) OnlineBound() float64 {
	if !p.network.truePeriods {
		return math.NaN()
	}
	return p.network.bound
}

// Reset implements [allocation.Policy].
func (p *Lagrangian) Reset(*allocation.Market) {}

// Choose implements [allocation.Policy]. It traces the prices of the resources that the customer wants.
func (p *Lagrangian) Choose(m *allocation.Market, r allocation.Request) int {
	if !anySellable(m, r) {
		return allocation.Reject
	}
	period := arrivals.PeriodAt(p.network.periods, m.Now())
	price := 0.0
	for i, amount := range r.Uses(0) {
		part := p.network.legs[i].price(period, m.Used(i), amount)
		m.Reprice(i, p.margins.lowest[i]+part/amount)
		price += part
	}
	const tie = 1e-8 // a fare that equals its price is accepted, whatever the rounding
	if price > p.margins.of(r, 0)*(1+tie) {
		return allocation.Reject
	}
	return 0
}
