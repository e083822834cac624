// Package assignment is the generalized online assignment problem (Lu 2013, chapter 3): AdWords
// in which each type also has a stock, that each award uses up, and in which a request may be
// split. Its policies implement [adwords.Policy].
package assignment

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/input/graphs"
	"github.com/hindsight/hindsight/internal/problem"
	"github.com/hindsight/hindsight/sim/adwords"
	"github.com/hindsight/hindsight/sim/internal/auction"
	"github.com/hindsight/hindsight/sim/internal/builtin"
	"github.com/hindsight/hindsight/sim/online"
)

// Definition is assignment, for experiments.Register and online.NewTrial. An instance carries its own rules, so the
// world and the solver are those of AdWords.
var Definition = &online.Problem[*adwords.Instance, adwords.Policy]{
	Name:              "assignment",
	About:             "award each request to a bidder, within the bidder's budget and the type's stock",
	Load:              builtin.Loader(load),
	Save:              adwords.Definition.Save,
	NewWorld:          adwords.Definition.NewWorld,
	NewSolver:         adwords.Definition.NewSolver,
	Traits:            adwords.Definition.Traits,
	Picture:           adwords.Definition.Picture,
	EventColumns:      adwords.Definition.EventColumns,
	MainTable:         "edges",
	Families:          builtin.Families(layout.Families),
	SearchSpaces:      []online.SearchSpace{searchSpace},
	Adversaries:       adversaries,
	External:          adwords.Definition.External,
	HasLP:             true,
	TakesUnknownTypes: true,
}

// Problem describes assignment in an internal type. Use [Definition].
var Problem = problem.Describe(Definition)

func load(s *config.Section, env *input.Env) (input.Source[*adwords.Instance], error) {
	rules := auction.Rules{Fractional: s.Bool("fractional", false)}
	return auction.Load[adwords.Instance](s, env, layout, rules)
}

var layout = graphs.Layout{
	Footprint: input.Footprint{Edge: 125, WorkerEdge: 45},
	Edge:      []input.Column{{Name: "bid", Default: input.Required, Rule: auction.Amount}, {Name: "usage", Default: input.Required, Rule: auction.Amount}},
	Node:      []input.Column{{Name: "budget", Default: input.Required, Rule: auction.Amount}},
	Type:      []input.Column{{Name: "stock", Default: math.Inf(1), Rule: auction.Limit}},
	Families: graphs.Decorate(append(slices.Clip(auction.Families), input.Family[*graphs.Generated]{
		Name: "two-bids", About: "every bidder bids on every type, 1 or x with equal chance (Lu 2013, §3.4.1)", New: twoBids,
	}), usages),
}

func twoBids(s *config.Section) graphs.Generator {
	complete, x := graphs.Complete(s), s.Float("x", 0.5, auction.Amount)
	return func(r *rand.Rand) *graphs.Generated {
		g := complete(r)
		g.Fill("bid", g.Graph.Edges(), func() float64 { return []float64{1, x}[r.IntN(2)] })
		g.Fill("budget", g.Graph.Nodes(), func() float64 { return 10 })
		return g
	}
}

// usages draws each usage from its bid up to usage_spread times that.
func usages(s *config.Section) func(*rand.Rand, *graphs.Generated) {
	spread := s.Float("usage_spread", 1, config.Positive)
	return func(r *rand.Rand, g *graphs.Generated) {
		for _, bid := range g.Columns["bid"] {
			if spread != 1 {
				g.Columns["usage"] = append(g.Columns["usage"], auction.Uniform(r, bid, bid*spread))
			}
		}
	}
}

// searchSpace says how small instances vary, for the search for a worst case.
var searchSpace = builtin.GraphSearchSpace(
	[]online.Range{builtin.Share("bid"), builtin.Optional(builtin.Share("usage"))},
	[]online.Range{{Name: "budget", Min: 0.0001, Max: 4}},
	online.Range{Name: "stock", Min: 0.0001, Max: 4, Optional: true},
)
