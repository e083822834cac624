package auction

import (
	"iter"
	"math"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/input/graphs"
	"github.com/hindsight/hindsight/internal/problem"
)

// A Script is an adversary with its parameters read. Its types are fixed, and it chooses among them.
type Script struct {
	Instance *graphs.Generated
	// Most is the most requests that it makes. The k-th comes at time k/Most.
	Most int
	// Drawn says that it draws from the run's Luck.
	Drawn bool
	// Play yields the types, and sees the world between them.
	Play func(*World) iter.Seq[int]
}

// Adversary makes one from a script.
func Adversary(name, about string, rules Rules, read func(*config.Section) func() Script) problem.Adversary {
	return problem.Adversary{Name: name, About: about, New: problem.Standalone(func(s *config.Section) func() (problem.Instance, error) {
		write := read(s)
		return func() (problem.Instance, error) {
			script := write()
			var types, nodes input.Names
			g := script.Instance
			types.AddNumbers(0, g.Graph.Types())
			nodes.AddNumbers(0, g.Graph.Nodes())
			in, err := New(&graphs.Data{Graph: g.Graph, Types: &input.Types{Names: &types}, Nodes: nodes.List, Columns: g.Columns, Origin: name}, rules, -1)
			return &opponent{in, script}, err
		}
	})}
}

type opponent struct {
	*Instance
	script Script
}

func (o *opponent) Traits() problem.Traits {
	return problem.Traits{Horizon: 1, MostRequests: o.script.Most, Drawn: o.script.Drawn, Facts: o.Instance.Traits().Facts}
}

func (o *opponent) World(policy any, s *problem.Setting) (problem.World, error) {
	w, err := o.newWorld(policy, s)
	return &game{w, o.script, o.Hindsight(problem.SolverOptions{KeepLP: s.Benchmark.KeepLP})}, err
}

type game struct {
	world  *World
	script Script
	solve  problem.Solver
}

func (g *game) Run(run *problem.Run) (problem.Outcome, error) {
	w, defined := g.world, map[int]bool{}
	w.reset(run)
	next, stop := iter.Pull(g.script.Play(w))
	defer stop()
	var made arrivals.Sequence
	var arrive func()
	arrive = func() {
		kind, ok := next()
		if !ok {
			return
		}
		var definition any
		if !defined[kind] {
			definition, defined[kind] = w.define(kind), true
		}
		made.Types = append(made.Types, int32(kind))
		w.arrive(run.Generate(w.Instance.types.Names.List[kind], definition), kind)
		run.Loop.ArriveAt(float64(len(made.Types))/float64(g.script.Most), arrive)
	}
	run.Loop.ArriveAt(0, arrive)
	outcome, err := w.finish()
	if err == nil {
		outcome.Benchmark, err = g.solve(made)
	}
	return outcome, err
}

func (w *World) define(kind int) any {
	from, to := w.Graph.FirstEdge(kind), w.Graph.FirstEdge(kind+1)
	definition := map[string]any{"nodes": w.Graph.Row(kind), "bids": w.Bids.Shown[from:to], "usages": w.Usages.Shown[from:to]}
	if stock := w.Stocks.Shown[kind]; !math.IsInf(stock, 1) {
		definition["stock"] = stock
	}
	return definition
}

// Repeat yields a type n times, and reports whether to go on.
func Repeat(yield func(int) bool, kind, n int) bool {
	for range n {
		if !yield(kind) {
			return false
		}
	}
	return true
}

func (o *opponent) Recorded(made []problem.Made) (problem.Instance, arrivals.Sequence, error) {
	return problem.ByName(o.Instance, made)
}
