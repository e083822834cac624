package allocation

import (
	"math"
	"strconv"

	"github.com/hindsight/hindsight/events"
	"github.com/hindsight/hindsight/internal/problem"
	"github.com/hindsight/hindsight/internal/solver/lp"
	"github.com/hindsight/hindsight/sim/internal/builtin"
)

const restock events.Kind = "restock"

// slack forgives the last digit, by which three times 0.1 is more than 0.3.
const slack = 1e-15

// world owns the state of a run, and checks each decision.
type world struct {
	in      *instance
	policy  Policy
	market  Market
	setting *problem.Setting
	run     *problem.Run
	feed    func(k int)

	used, lost   []float64 // lost is the rounding of each sum in used
	profit, paid lp.Sum
}

func (in *instance) World(policy any, s *problem.Setting) (problem.World, error) {
	p, err := problem.As[Policy](policy)
	if err != nil {
		return nil, err
	}
	w := &world{in: in, policy: p, setting: s, used: make([]float64, len(in.tiers)), lost: make([]float64, len(in.tiers))}
	w.market.w, w.feed = w, w.arrive
	return w, p.Prepare(&w.market)
}

func (w *world) Run(run *problem.Run) (problem.Outcome, error) {
	clear(w.used)
	clear(w.lost)
	w.run, w.profit, w.paid = run, lp.Sum{}, lp.Sum{}
	w.policy.Reset(&w.market)
	run.Loop.Feed(run.Times, w.feed)
	err := run.Loop.Run()
	o := problem.Outcome{Value: w.profit.Value()}
	o.Figures[0], o.Figures[1] = w.paid.Value(), builtin.PlannedValue(w.policy)
	return o, err
}

// buy gives the cost of an amount of a resource, from the cheapest tiers that are left, or
// infinity. surcharge is the part of it that is above the first tier's cost.
func (w *world) buy(resource int32, amount float64, each func(Tier)) (cost, surcharge float64) {
	at, end := w.used[resource], 0.0
	for k, t := range w.in.tiers[resource] {
		end += t.Capacity
		part, done := end-at, at+amount <= end*(1+slack)
		if done {
			part = amount
		}
		if part > 0 && t.Cost > 0 {
			cost += part * t.Cost
			surcharge += part * w.in.surcharges[resource][k].Cost
			if each != nil {
				each(Tier{part, t.Cost})
			}
		}
		if done {
			return cost, surcharge
		} else if part > 0 {
			at, amount = end, amount-part
		}
	}
	return math.Inf(1), math.Inf(1)
}

func (w *world) cost(option int32) (cost float64) {
	rows, amounts := w.in.options.Entries(option)
	for k, i := range rows {
		part, _ := w.buy(i, amounts[k], nil)
		cost += part
	}
	return cost
}

func (w *world) arrive(k int) {
	run, r := w.run, w.in.request(int(w.run.Types[k]))
	run.Arrive(k)
	switch o := w.policy.Choose(&w.market, r); {
	case o == Reject:
		run.Reject(k)
	case o < 0 || o >= r.Options():
		run.Illegal(k, "it has no option number %d", o)
	default:
		w.sell(k, r, o)
	}
}

func (w *world) sell(k int, r Request, o int) {
	rows, amounts := w.in.options.Entries(r.option(o))
	for j, i := range rows {
		var trace func(Tier)
		if w.run.Traced() {
			trace = func(t Tier) { w.run.Emit(restock, k, w.in.resources[i], -t.Capacity*t.Cost, t.Cost, t.Capacity) }
		}
		cost, surcharge := w.buy(i, amounts[j], trace)
		if math.IsInf(cost, 1) {
			w.run.Illegal(k, "option %d needs %v of %q, which is more than is left", o, amounts[j], w.in.resources[i])
			return
		}
		step := amounts[j] - w.lost[i] // Kahan's sum, so that the error stays in the last digit
		sum := w.used[i] + step
		w.used[i], w.lost[i] = sum, (sum-w.used[i])-step
		w.paid.Add(cost)
		w.profit.Add(-surcharge)
	}
	w.profit.Add(w.in.margins[r.option(o)])
	if w.run.Traced() {
		w.run.Emit(events.Assign, k, strconv.Itoa(o), r.Value(o))
	}
}
