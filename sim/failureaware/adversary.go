package failureaware

import (
	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/graphs"
	"github.com/hindsight/hindsight/internal/problem"
)

// sameNode has a type that wants both nodes, and one for each alone.
type sameNode struct{ *instance }

func newSameNode() (problem.Instance, error) {
	g := graphs.Rows(2, map[string][]float64{"probability": {1, 1, 1, 1}, "capacity": {1, 1}}, []int32{0, 1}, []int32{0}, []int32{1})
	types := &input.Types{Names: &input.Names{List: []string{"either", "only 0", "only 1"}}}
	return sameNode{newInstance(&graphs.Data{Graph: g.Graph, Types: types, Nodes: []string{"0", "1"}, Columns: g.Columns}, 1)}, nil
}

func (a sameNode) Traits() problem.Traits { return problem.Traits{Announced: 2, Horizon: 1} }

func (a sameNode) World(policy any, s *problem.Setting) (problem.World, error) {
	w, err := a.newWorld(policy, s)
	return sameNodeWorld{w}, err
}

type sameNodeWorld struct{ *world }

func (w sameNodeWorld) Run(run *problem.Run) (problem.Outcome, error) {
	in, made := w.market.in, arrivals.Sequence{}
	offer := func(kind int) {
		made.Types = append(made.Types, int32(kind))
		w.offer(run.Generate(in.types.Names.List[kind], map[string]any{"nodes": in.Graph.Row(kind), "probability": 1}), kind)
	}
	w.reset(run)
	run.Loop.ArriveAt(0, func() { offer(0) })
	run.Loop.ArriveAt(0.5, func() { offer(1 + w.market.Assigned(1)) })
	if err := run.Loop.Run(); err != nil {
		return problem.Outcome{}, err
	}
	benchmark, err := in.Hindsight(problem.SolverOptions{KeepLP: w.market.setting.Benchmark.KeepLP})(made)
	return problem.Outcome{Value: w.value, Benchmark: benchmark}, err
}

func (a sameNode) Recorded(made []problem.Made) (problem.Instance, arrivals.Sequence, error) {
	return problem.ByName(a.instance, made)
}
