package auction

import (
	"fmt"
	"math"
	"slices"

	"github.com/hindsight/hindsight/events"
	"github.com/hindsight/hindsight/internal/solver/lp"
	"github.com/hindsight/hindsight/internal/solver/neighbours"
	"github.com/hindsight/hindsight/sim/online"
)

// A Player is a policy, bound to the public view of a world.
type Player interface {
	Prepare(*World) error
	Reset()
	Offer(neighbours.Row)
}

// A World owns the state of a run, and checks each award.
type World struct {
	*Instance
	Setting *online.Setting
	// Active is the run in hand, or nil.
	Active *online.Run
	// Left and InStock are in units.
	Left, InStock []float64
	// Edge is the first edge of the request in hand, and Rest is its share that is not yet awarded.
	Edge int
	Rest float64

	player            Player
	request           neighbours.Row
	number            int
	paid              []lp.Sum // by bidder, since a large budget less what is left would lose a small fraction
	fake, fakeReduced float64  // the unpaid parts of bids, in units
	types             []int32
	feed              func(k int)

	// budgetsOnly says that there are no fractions, and that every budget is finite, but no stock is.
	// Then what is left is exact, so paid is not needed, and the kernels use the fields below.
	budgetsOnly bool
	flat        []flatBid // by edge
	endEdge     int       // follows the last edge of the request in hand
	leaders     []leader  // by type
}

// NewWorld prepares a player for the instance.
func (in *Instance) NewWorld(player Player, s *online.Setting) (online.World, error) {
	w := &World{Instance: in, Setting: s, player: player, Left: slices.Clone(in.Budgets.Units), InStock: slices.Clone(in.Stocks.Units)}
	w.budgetsOnly = !in.Fractional && !slices.Contains(w.Left, math.Inf(1)) && !slices.ContainsFunc(w.InStock, isFinite)
	if w.budgetsOnly {
		w.flat, w.leaders = in.flatBids(), make([]leader, in.Graph.Types())
	}
	w.paid = make([]lp.Sum, len(w.Left))
	w.feed = func(k int) { w.arrive(k, int(w.types[k])) }
	if err := player.Prepare(w); err != nil {
		return nil, err
	}
	if in.script != nil {
		return newGame(w).play, nil
	}
	return w.play, nil
}

func isFinite(amount float64) bool { return !math.IsInf(amount, 1) }

func (w *World) play(run *online.Run) (online.Outcome, error) {
	w.reset(run)
	w.types = run.Types
	run.Loop.Feed(run.Times, w.feed)
	return w.finish()
}

func (w *World) reset(run *online.Run) {
	copy(w.Left, w.Budgets.Units)
	copy(w.InStock, w.Stocks.Units)
	clear(w.paid)
	clear(w.leaders)
	w.Active, w.Rest = run, 0
	w.fake, w.fakeReduced = 0, 0
	w.player.Reset()
}

// Revenue is the real money so far.
func (w *World) Revenue() float64 {
	units := 0.0
	for v, left := range w.Left {
		if left == 0 || w.budgetsOnly { // whole units are exact
			units += w.Budgets.Units[v] - left
		} else {
			units += min(w.paid[v].Value(), w.Budgets.Units[v])
		}
	}
	return units / w.Bids.Scale
}

func (w *World) finish() (online.Outcome, error) {
	err := w.Active.Loop.Run()
	if w.Short {
		w.Active.SetFigure("fake_money", w.fake/w.Bids.Scale)
		w.Active.SetFigure("fake_money_reduced", w.fakeReduced/w.Bids.Scale)
	}
	return online.Outcome{Value: w.Revenue()}, err
}

func (w *World) arrive(k, typ int) {
	run := w.Active
	bidders, first := w.Graph.Row(typ), w.Graph.FirstEdge(typ)
	request := neighbours.New(typ, bidders)
	w.number, w.request, w.Rest = k, request, 1
	w.Edge, w.endEdge = first, first+len(bidders)
	run.Arrive(k)
	w.player.Offer(request)
	if w.Rest == 1 {
		run.Reject(k)
	}
	w.Rest = 0
}

// Node is the bidder of the request's i-th bid.
func (w *World) Node(i int) int { return int(w.request.Nodes()[i]) }

// Room is the largest share of the request that its i-th bidder can pay for, and its stock
// can cover. Without fractions that is all or nothing.
func (w *World) Room(i int) float64 {
	bid, left := w.Bids.Units[w.Edge+i], w.Left[w.Node(i)]
	usage, stock := w.Usages.Units[w.Edge+i], w.InStock[w.request.Type]
	switch {
	case bid <= left && usage <= stock:
		return w.Rest
	case !w.Fractional:
		return 0
	case bid <= left:
		return min(w.Rest, stock/usage)
	case usage <= stock:
		return min(w.Rest, left/bid)
	}
	return min(w.Rest, stock/usage, left/bid)
}

// open checks that the i-th bid can still be awarded something.
func (w *World) open(i int) bool {
	switch {
	case w.Active == nil:
		panic("an award outside a run")
	case w.Rest == 0:
		w.Active.Loop.Stop(fmt.Errorf("request %d: illegal decision: it is awarded already, or gone", w.number))
	case i < 0 || i >= len(w.request.Nodes()):
		w.Active.Illegal(w.number, "it has no bid number %d", i)
	default:
		return true
	}
	return false
}

// Award gives a share of the request to its i-th bidder, at that share of the bid.
func (w *World) Award(i int, share float64) {
	bidders := w.request.Nodes()
	if w.budgetsOnly && share == 1 && w.Rest == 1 && uint(i) < uint(len(bidders)) {
		v, bid := int(bidders[i]), w.Bids.Units[w.Edge+i]
		if bid <= w.Left[v] {
			w.Rest = 0
			w.pay(v, bid)
			return
		}
	}
	w.awardShare(i, share)
}

// awardShare is Award under any rules. It also says what is wrong with an illegal award.
func (w *World) awardShare(i int, share float64) {
	if !w.open(i) {
		return
	}
	v, typ := w.Node(i), w.request.Type
	bid, usage := w.Bids.Units[w.Edge+i], w.Usages.Units[w.Edge+i]
	switch {
	case share != 1 && !w.Fractional, !(share > 0):
		w.Active.Illegal(w.number, "a share of %v is not allowed", share)
	case share > w.Room(i):
		w.Active.Illegal(w.number, "bidder %q has %v left for a bid of %v, and the stock is %v for a usage of %v, so a share of %v does not fit",
			w.Nodes[v], w.Left[v]/w.Bids.Scale, bid/w.Bids.Scale, w.InStock[typ]/w.Usages.Scale, usage/w.Usages.Scale, share)
	default:
		w.Rest -= share
		w.InStock[typ] -= take(share*usage, w.InStock[typ])
		w.pay(v, take(share*bid, w.Left[v]))
	}
}

// take gives all that is left where only rounding would remain. Whole units are too large for that.
func take(amount, left float64) float64 {
	if left-amount < 1e-15*left && !math.IsInf(left, 1) {
		return left
	}
	return amount
}

// AwardShort gives the request to its i-th bidder, who is short, for all that is left. If the
// bid stood in full, the rest is fake money, and §5.2 counts 1 − price of that.
func (w *World) AwardShort(i int, inFull bool, price float64) {
	if !w.open(i) {
		return
	}
	v, bid := w.Node(i), w.Bids.Units[w.Edge+i]
	switch {
	case !w.Short:
		w.Active.Illegal(w.number, "in this problem every bid must be paid in full")
	case w.Left[v] >= bid || w.Left[v] == 0:
		w.Active.Illegal(w.number, "bidder %q is not short, or has nothing left", w.Nodes[v])
	default:
		if inFull {
			w.fake = w.fake + bid - w.Left[v]
			w.fakeReduced += (1 - price) * (bid - w.Left[v])
		}
		w.Rest = 0
		w.pay(v, w.Left[v])
	}
}

func (w *World) pay(v int, units float64) {
	w.Left[v] -= units
	w.paid[v].Add(units)
	if w.Active.Traced() {
		w.tracePayment(v, units)
	}
}

func (w *World) tracePayment(v int, units float64) {
	w.Active.Emit(events.Assign, w.number, w.Nodes[v], units/w.Bids.Scale)
}
