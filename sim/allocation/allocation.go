// Package allocation is online resource allocation (Lu 2013, chapter 5). Each customer has
// options, each with a value and an amount of each resource, and gets one of them or none.
// A resource may come in tiers of rising cost, which are bought as they are used. The value
// of a run is its revenue less those costs.
//
// To run a [Policy] of your own, hand it to experiments.Run, as the example does.
package allocation

import (
	"context"
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/solver/lp"
	"github.com/hindsight/hindsight/sim/internal/builtin"
	"github.com/hindsight/hindsight/sim/online"
)

// Reject is the answer that turns a customer away.
const Reject = -1

// A Policy decides on each customer. Every worker has a Policy of its own.
type Policy interface {
	// Prepare is called once for an instance, before any run. An error refuses the scenario.
	Prepare(m *Market) error
	// Reset is called before each run.
	Reset(m *Market)
	// Choose gives the number of an option that fits, or Reject.
	Choose(m *Market, r Request) int
}

// A Request is a customer.
type Request struct {
	// Type is the number of the customer's type.
	Type int

	options    *lp.Problem
	first, end int32
}

// Options is the number of the customer's options, which count from 0.
func (r Request) Options() int { return int(r.end - r.first) }

func (r Request) option(o int) int32 {
	if uint(o) >= uint(r.Options()) {
		panic("the request has no such option")
	}
	return r.first + int32(o)
}

// Value is what an option pays.
func (r Request) Value(o int) float64 { return r.options.Value(r.option(o)) }

// Uses yields each resource that an option takes, with the amount.
func (r Request) Uses(o int) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		rows, amounts := r.options.Entries(r.option(o))
		for k, i := range rows {
			if !yield(int(i), amounts[k]) {
				return
			}
		}
	}
}

// A Tier is so much of a resource, which may be infinite, at a cost for each unit.
type Tier struct{ Capacity, Cost float64 }

// A Market is what a policy may see and do.
type Market struct{ w *world }

// Resources is the number of resources, which count from 0.
func (m *Market) Resources() int { return len(m.w.used) }

// Tiers gives a copy of a resource's tiers, by rising cost.
func (m *Market) Tiers(resource int) []Tier { return slices.Clone(m.w.in.tiers[resource]) }

// Used is how much of a resource this run has taken.
func (m *Market) Used(resource int) float64 { return m.w.used[resource] }

// RelativeAmount is the largest share of a resource's first tier that one option takes.
func (m *Market) RelativeAmount() float64 { return 1 / m.w.in.leastCapacity }

// Cost is what the resources for an option would cost now. It is infinite if the option does not fit.
func (m *Market) Cost(r Request, o int) float64 { return m.w.cost(r.option(o)) }

// Best gives the option with the largest surplus, which is its value less prices[resource] for each
// unit that it uses. Only an option counts whose surplus is above least, that fits, and whose value
// covers its Cost. Ties go to the earlier option. If there is none, it gives Reject.
func (m *Market) Best(r Request, prices []float64, least float64) int {
	choice := Reject
	for option := r.first; option < r.end; option++ {
		value := r.options.Value(option)
		resources, amounts := r.options.Entries(option)
		surplus := value
		for k, i := range resources {
			surplus -= amounts[k] * prices[i]
		}
		if surplus > least && m.w.cost(option) <= value {
			choice, least = int(option-r.first), surplus
		}
	}
	return choice
}

// Expected gives a customer of a type that the forecast expects. Any other has no options.
func (m *Market) Expected(typ int) Request {
	if m.Forecast().Rate(typ) == 0 {
		return Request{Type: typ}
	}
	return m.w.in.request(typ)
}

// Now is the present time.
func (m *Market) Now() float64 { return m.w.run.Now() }

// At calls f at time t of this run, after the customers of that instant.
func (m *Market) At(t float64, f func()) { m.w.run.Loop.At(t, f) }

// Reprice puts the policy's price for a unit of a resource into the trace.
func (m *Market) Reprice(resource int, price float64) {
	builtin.Reprice(m.w.run, m.w.in.resources[resource], price)
}

// Rand is the policy's own random stream.
func (m *Market) Rand() *rand.Rand { return m.w.setting.Rand }

// Choices draws finite choices from the same stream as Rand, in a way that an exact evaluation can enumerate.
func (m *Market) Choices() *online.Choices { return m.w.setting.Choices }

// Forecast is what may be known of the arrivals.
func (m *Market) Forecast() *arrivals.Forecast { return &m.w.setting.Forecast }

// Shared computes a heavy preparation once for all workers, as [online.Setting.Shared] describes.
func (m *Market) Shared(key any, compute func(workers int, stream func(index int) *rand.Rand) any) any {
	return m.w.setting.Shared(key, compute)
}

// Context is done once the study is cancelled. A long preparation may watch it.
func (m *Market) Context() context.Context { return m.w.setting.Context }
