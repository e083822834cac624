package auction

import (
	"iter"
	"math"

	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/input/graphs"
	"github.com/hindsight/hindsight/sim/internal/builtin"
	"github.com/hindsight/hindsight/sim/online"
)

// A Script is an adversary with its parameters read. Its types are fixed, and it chooses among them.
type Script struct {
	Instance *graphs.Generated
	// Most is the most requests that it makes. The k-th comes at time k/Most.
	Most int
	// RandomOutcomes says that it draws from the run's Outcomes.
	RandomOutcomes bool
	// Play yields the types, and sees the world between them.
	Play func(*World) iter.Seq[int]
}

// Adversary makes one from a script. newWorld is the problem's NewWorld.
func Adversary[I Public, P any](
	name, about string, rules Rules, newWorld func(*I, P, *online.Setting) (online.World, error), read func(*config.Section) func() Script,
) online.Adversary[*I, P] {
	setUp := func(script Script) (online.Game[*I, P], error) {
		fixed, err := script.newInstance(name, rules)
		if err != nil {
			return online.Game[*I, P]{}, err
		}
		scripted := *fixed
		scripted.script = &script
		traits := fixed.Traits()
		traits.OrderIndependent, traits.RandomOutcomes = false, script.RandomOutcomes
		return online.Game[*I, P]{
			Instance: hide[I](fixed), Traits: traits, MaxRequests: script.Most, Horizon: 1,
			NewWorld: func(policy P, s *online.Setting) (online.World, error) {
				return newWorld(hide[I](&scripted), policy, s)
			},
			Recorded: func(generated []online.Generated) (*I, online.Sequence, error) {
				requests, err := builtin.RecordedByName(generated, fixed.TypeNames())
				return hide[I](fixed), requests, err
			},
		}, nil
	}
	return online.Adversary[*I, P]{Name: name, About: about, New: builtin.Standalone(func(s *config.Section) func() (online.Game[*I, P], error) {
		write := read(s)
		return func() (online.Game[*I, P], error) { return setUp(write()) }
	})}
}

// newInstance names the script's types and bidders by their numbers.
func (s Script) newInstance(origin string, rules Rules) (*Instance, error) {
	var types, nodes input.Names
	g := s.Instance
	types.AddNumbers(0, g.Graph.Types())
	nodes.AddNumbers(0, g.Graph.Nodes())
	return New(&graphs.Data{Graph: g.Graph, Types: &input.Types{Names: &types}, Nodes: nodes.List, Columns: g.Columns, Origin: origin}, rules, -1)
}

// A game is a world whose requests come from its instance's script.
type game struct {
	world *World
	solve solver // nil if the scenario wants no benchmark
}

func newGame(w *World) *game {
	g := &game{world: w}
	if options := w.Setting.Solver; !options.Skip {
		g.solve = w.newSolver(options)
	}
	return g
}

func (g *game) play(run *online.Run) (online.Outcome, error) {
	w, defined := g.world, map[int]bool{}
	w.reset(run)
	next, stop := iter.Pull(w.script.Play(w))
	defer stop()
	var sent []int32
	var arrive func()
	arrive = func() {
		typ, ok := next()
		if !ok {
			return
		}
		var definition any
		if !defined[typ] {
			definition = w.define(typ)
			defined[typ] = true
		}
		sent = append(sent, int32(typ))
		request := run.Generate(w.TypeNames()[typ], definition)
		w.arrive(request, typ)
		run.Loop.ArriveAt(float64(len(sent))/float64(w.script.Most), arrive)
	}
	run.Loop.ArriveAt(0, arrive)
	outcome, err := w.finish()
	if err == nil && g.solve != nil {
		outcome.Benchmark = w.inMoney(g.solve(sent, nil))
	}
	return outcome, err
}

func (w *World) define(typ int) any {
	from, to := w.Graph.FirstEdge(typ), w.Graph.FirstEdge(typ+1)
	definition := map[string]any{"nodes": w.Graph.Row(typ), "bids": w.Bids.Shown[from:to], "usages": w.Usages.Shown[from:to]}
	if stock := w.Stocks.Shown[typ]; !math.IsInf(stock, 1) {
		definition["stock"] = stock
	}
	return definition
}

// Repeat yields a type n times, and reports whether to go on.
func Repeat(yield func(int) bool, typ, n int) bool {
	for range n {
		if !yield(typ) {
			return false
		}
	}
	return true
}
