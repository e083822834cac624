// Package auction is the world that adwords and assignment share: bids, budgets and stock.
package auction

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/graphs"
	"github.com/hindsight/hindsight/internal/solver/flow"
	"github.com/hindsight/hindsight/internal/solver/lp"
	"github.com/hindsight/hindsight/internal/solver/packing"
	"github.com/hindsight/hindsight/sim/bipartite"
	"github.com/hindsight/hindsight/sim/internal/builtin"
	"github.com/hindsight/hindsight/sim/online"
)

// An Instance holds its amounts as whole numbers of their smallest decimal unit. A float64
// adds and compares those exactly.
type Instance struct {
	Rules
	Graph *bipartite.Graph
	Nodes []string
	// Bids and Usages go by edge, Budgets by node and Stocks by type.
	Bids, Usages, Budgets, Stocks Amounts
	Class

	types *input.Types
	// decimals is the number that amounts were rounded to, or -1.
	decimals int
	lp       func() *lp.Problem
	// whole is the problem without fractions.
	whole func() *packing.Problem
	// flatBids is flatten, done once for all workers.
	flatBids func() []flatBid
	// single is set if the benchmark is a weighted matching.
	single *flow.Optimum
	// script is set if an adversary chooses the requests.
	script *Script
}

// Opaque holds an Instance, and shows none of its fields. The public adwords.Instance is defined
// from it, so that package assignment can make one too.
type Opaque struct{ instance *Instance }

// Public is a type that is defined from Opaque.
type Public interface{ ~struct{ instance *Instance } }

func hide[I Public](in *Instance) *I { return &I{instance: in} }

// Open gives the Instance inside a public one.
func Open[I Public](public *I) *Instance { return Opaque(*public).instance }

// Rules are what differs between the two problems.
type Rules struct {
	// Short lets a bidder who is short of money pay what is left. Without it there is stock.
	Short      bool
	Fractional bool
}

// Class is what guarantees depend on. Edges that can never be used do not count.
type Class struct {
	// RelativeBid is the largest share of a budget or a stock that one request takes.
	RelativeBid float64
	// LeastUsage and MostUsage bound usage over bid, and RescaledBid is the relative bid
	// once bids are replaced by usages, and budgets multiplied by LeastUsage.
	LeastUsage, MostUsage, RescaledBid float64
	// Homogeneous says that usage equals bid wherever stock is finite.
	Homogeneous bool
	// SingleValued says that each bidder has one bid, and a budget that is a multiple of it.
	SingleValued bool
}

// New makes an instance. decimals is the number to round amounts to, or -1 to keep them all.
func New(d *graphs.Data, rules Rules, decimals int) (*Instance, error) {
	in := &Instance{Rules: rules, Graph: d.Graph, Nodes: d.Nodes, types: d.Types, decimals: decimals}
	c := d.Columns
	if c["usage"] == nil {
		c["usage"] = c["bid"]
	}
	if c["stock"] == nil {
		c["stock"] = slices.Repeat([]float64{math.Inf(1)}, d.Graph.Types())
	}
	var err error
	in.Bids, in.Budgets, err = exact(c["bid"], c["budget"], decimals)
	if err == nil {
		in.Usages, in.Stocks, err = exact(c["usage"], c["stock"], decimals)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", d.Origin, err)
	}
	in.classify()
	in.flatBids = sync.OnceValue(in.flatten)
	in.lp = sync.OnceValue(in.programme)
	in.whole = sync.OnceValue(in.wholeProblem)
	return in, nil
}

// edges calls f for each edge.
func (in *Instance) edges(f func(typ, node, edge int)) {
	for typ := range in.Graph.Types() {
		for i, v := range in.Graph.Row(typ) {
			f(typ, int(v), in.Graph.FirstEdge(typ)+i)
		}
	}
}

func (in *Instance) classify() {
	in.Class = Class{LeastUsage: math.Inf(1), Homogeneous: true, SingleValued: true}
	only, ofBudget, ofStock := make([]float64, len(in.Nodes)), 0.0, 0.0
	in.edges(func(typ, v, e int) {
		bid, usage, budget, stock := in.Bids.Shown[e], in.Usages.Shown[e], in.Budgets.Shown[v], in.Stocks.Shown[typ]
		if bid == 0 || budget == 0 || stock == 0 && usage > 0 {
			return
		}
		if usage > 0 {
			ofStock, ofBudget = max(ofStock, usage/stock), max(ofBudget, usage/budget)
		}
		in.RelativeBid = max(in.RelativeBid, bid/budget, ofStock)
		in.LeastUsage, in.MostUsage = min(in.LeastUsage, usage/bid), max(in.MostUsage, usage/bid)
		in.Homogeneous = in.Homogeneous && (usage == bid || math.IsInf(stock, 1))
		bid = in.Bids.Units[e]
		in.SingleValued = in.SingleValued && (only[v] == 0 || only[v] == bid) && math.Mod(in.Budgets.Units[v], bid) == 0
		only[v] = bid
	})
	in.RescaledBid = max(ofStock, ofBudget/in.LeastUsage)
	if !in.SingleValued || !in.Short {
		return
	}
	g, capacity := bipartite.New(len(in.Nodes), in.Graph.Edges()), make([]int32, len(in.Nodes))
	for typ := range in.Graph.Types() {
		var row []int32
		for i, v := range in.Graph.Row(typ) {
			if in.Bids.Units[in.Graph.FirstEdge(typ)+i] > 0 && only[v] > 0 {
				row = append(row, v)
				capacity[v] = int32(min(in.Budgets.Units[v]/only[v], 1e9))
			}
		}
		g.Add(row)
	}
	in.single = flow.NewOptimum(g, only, capacity)
}

// TypeNames lists the instance's own types.
func (in *Instance) TypeNames() []string { return in.types.Names.List }

// Resources is the number of budgets and finite stocks.
func (in *Instance) Resources() int { return len(in.limits()) }

// Traits describes the instance to the engine.
func (in *Instance) Traits() online.Traits {
	facts := []string{fmt.Sprintf("%s; the largest is %.4g of a budget or stock", graphs.Size(in.Graph, "bidder", "bid"), in.RelativeBid)}
	switch {
	case in.Short:
		facts = append(facts, in.vazirani())
	case !in.Homogeneous:
		facts = append(facts, fmt.Sprintf("not homogeneous: usage is from %.4g to %.4g times the bid", in.LeastUsage, in.MostUsage))
	}
	return online.Traits{Types: builtin.Types(in.types), OrderIndependent: true, Facts: facts}
}

// Picture shows the bids and the budgets.
func (in *Instance) Picture() online.Picture {
	p := builtin.GraphPicture(in.Graph, in.Nodes, in.Bids.Shown)
	p.Budgets = in.Budgets.Shown
	p.NodeNote = func(node int) string { return fmt.Sprintf("budget %.6g", p.Budgets[node]) }
	return p
}

// vazirani names the instance's class. His amounts are integers, so his "bid − 1" is one smallest unit less.
func (in *Instance) vazirani() string {
	over := make([]float64, len(in.Nodes))
	in.edges(func(_, v, e int) { over[v] = max(over[v], in.Bids.Units[e]-1) })
	var budgets, overs, mu float64
	for v, budget := range in.Budgets.Units {
		budgets += budget
		overs += over[v]
		if budget > 0 {
			mu = max(mu, over[v]/budget)
		}
	}
	class, k := "not single-valued", "every k"
	if in.SingleValued {
		class = "single-valued"
	}
	if overs > 0 {
		k = fmt.Sprintf("k = %.0f", math.Floor(budgets/overs))
	}
	return fmt.Sprintf("%s; k-typical for %s; μ = %.4g (in units of %g)", class, k, mu, 1/in.Bids.Scale)
}

// programme is LP (3.1), with a row for each budget and then one for each finite stock.
func (in *Instance) programme() *lp.Problem {
	p, row := lp.New(len(in.limits())), len(in.Nodes)
	for typ, stock := range in.Stocks.Units {
		p.Group()
		for i, v := range in.Graph.Row(typ) {
			e := in.Graph.FirstEdge(typ) + i
			p.Option(in.Bids.Units[e])
			p.Use(int(v), in.Bids.Units[e])
			if !math.IsInf(stock, 1) {
				p.Use(row, in.Usages.Units[e])
			}
		}
		if !math.IsInf(stock, 1) {
			row++
		}
	}
	return p
}

func (in *Instance) limits() []float64 {
	return slices.DeleteFunc(slices.Concat(in.Budgets.Units, in.Stocks.Units), func(v float64) bool { return math.IsInf(v, 1) })
}

// wholeProblem lets a short bidder pay what is left, where the rules allow that. No other
// convention earns more, so its optimum holds for every policy.
func (in *Instance) wholeProblem() *packing.Problem {
	spec := packing.Spec{Options: in.lp(), Clip: in.Short}
	for _, limit := range in.limits() {
		spec.Tiers = append(spec.Tiers, []packing.Tier{{Capacity: limit}})
	}
	return packing.New(spec)
}
