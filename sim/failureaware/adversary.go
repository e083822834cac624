package failureaware

import (
	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/input/graphs"
	"github.com/hindsight/hindsight/sim/internal/builtin"
	"github.com/hindsight/hindsight/sim/online"
)

var sameNode = online.Adversary[*Instance, Policy]{
	Name:  "same-node",
	About: "two requests, the second of which wants only the node that the first was given: holds a deterministic policy to 1/2 (Chen et al., Theorem 2)",
	New:   builtin.Standalone(func(*config.Section) func() (online.Game[*Instance, Policy], error) { return sameNodeGame }),
}

// sameNodeGame has a type that wants both nodes, and one for each alone.
func sameNodeGame() (online.Game[*Instance, Policy], error) {
	g := graphs.Rows(2, map[string][]float64{"probability": {1, 1, 1, 1}, "capacity": {1, 1}}, []int32{0, 1}, []int32{0}, []int32{1})
	types := &input.Types{Names: &input.Names{List: []string{"either", "only 0", "only 1"}}}
	in := newInstance(&graphs.Data{Graph: g.Graph, Types: types, Nodes: []string{"0", "1"}, Columns: g.Columns}, 1)
	return online.Game[*Instance, Policy]{
		Instance:  in,
		Traits:    online.Traits{Types: builtin.Types(types)},
		Announced: 2,
		Horizon:   1,
		NewWorld: func(p Policy, s *online.Setting) (online.World, error) {
			w, err := newWorld(in, p, s)
			return w.playSameNode, err
		},
		Recorded: func(generated []online.Generated) (*Instance, online.Sequence, error) {
			seq, err := builtin.RecordedByName(generated, types.Names.List)
			return in, seq, err
		},
	}, nil
}

func (w *world) playSameNode(run *online.Run) (online.Outcome, error) {
	in := w.market.in
	counts := make([]float64, in.edges.Graph.Types())
	offer := func(typ int) {
		counts[typ]++
		k := run.Generate(in.types.Names.List[typ], map[string]any{"nodes": in.edges.Graph.Row(typ), "probability": 1})
		run.Arrive(k)
		w.offer(k, typ)
	}
	w.reset(run)
	run.Loop.ArriveAt(0, func() { offer(0) })
	run.Loop.ArriveAt(0.5, func() { offer(1 + w.market.Assigned(1)) })
	if err := run.Loop.Run(); err != nil {
		return online.Outcome{}, err
	}
	return online.Outcome{Value: w.value, Benchmark: in.solve(counts, w.market.setting.Solver.KeepLP, nil)}, nil
}
