package allocation

import (
	"math"
	"strconv"

	"github.com/hindsight/hindsight/events"
	"github.com/hindsight/hindsight/sim/internal/builtin"
	"github.com/hindsight/hindsight/sim/online"
)

// world owns the state of a run, and checks each decision.
type world struct {
	ledger
	policy  Policy
	market  Market
	setting *online.Setting
	run     *online.Run
	feed    func(k int)
}

func newWorld(in *Instance, policy Policy, s *online.Setting) (online.World, error) {
	w := &world{ledger: newLedger(in, slack), policy: policy, setting: s}
	w.market.w, w.feed = w, w.arrive
	return w.play, policy.Prepare(&w.market)
}

func (w *world) play(run *online.Run) (online.Outcome, error) {
	w.run = run
	w.reset()
	w.policy.Reset(&w.market)
	err := run.Play(w.feed)
	run.SetFigure("cost", w.paid.Value())
	run.SetFigure("lp", builtin.PlannedValue(w.policy))
	run.SetFigure("online_bound", onlineBound(w.policy))
	return online.Outcome{Value: w.profit.Value()}, err
}

// onlineBound is what a policy has proven that no online policy's mean exceeds, or NaN.
func onlineBound(policy Policy) float64 {
	if prover, ok := policy.(interface{ OnlineBound() float64 }); ok {
		return prover.OnlineBound()
	}
	return math.NaN()
}

func (w *world) arrive(k int) {
	r := w.in.request(int(w.run.Types[k]))
	o := w.policy.Choose(&w.market, r)
	switch {
	case o == Reject:
		w.run.Reject(k)
	case o < 0 || o >= r.Options():
		w.run.Illegal(k, "it has no option number %d", o)
	default:
		w.serve(k, r, o)
	}
}

func (w *world) serve(k int, r Request, o int) {
	var bought func(int32, Tier)
	if w.run.Traced() {
		bought = func(resource int32, t Tier) {
			w.run.Emit(restock, k, w.in.resources[resource], -t.Capacity*t.Cost, t.Cost, t.Capacity)
		}
	}
	if err := w.sell(r.option(o), bought); err != nil {
		w.run.Illegal(k, "option %d %v", o, err)
		return
	}
	if w.run.Traced() {
		w.run.Emit(events.Assign, k, strconv.Itoa(o), r.Value(o))
	}
}
