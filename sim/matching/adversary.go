package matching

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/graphs"
	"github.com/hindsight/hindsight/internal/solver/flow"
	"github.com/hindsight/hindsight/internal/solver/neighbours"
	"github.com/hindsight/hindsight/sim/bipartite"
	"github.com/hindsight/hindsight/sim/internal/builtin"
	"github.com/hindsight/hindsight/sim/online"
)

// The adversary of Kalyanasundaram and Pruhs (2000), for nodes of capacity b. It works
// through the nodes in groups of (b+1)^b. In each of b phases it offers the group's
// remaining nodes just enough requests to fill 1/(b+1) of them, and then retires that
// share, the least loaded. A last phase could fill the rest. In hindsight each phase
// fills the nodes that it retires. With b = 1: offer a pair, then only the one taken.
var phasesAdversary = online.Adversary[*Instance, Policy]{
	Name:  "retire-least-loaded",
	About: "holds any deterministic policy to 1/2, or to 1 − (1 + 1/b)^−b with capacity b; it uses the instance's nodes if there is one",
	New:   readPhases,
}

type game = online.Game[*Instance, Policy]

func readPhases(params *online.Params) func(given **Instance) (game, error) {
	capacity := params.Int("capacity", 1, 1, maxPhases)
	groups := params.Int("rounds", 1, 1, 1_000_000)
	sized := params.Has("capacity") || params.Has("rounds")
	return func(given **Instance) (game, error) {
		if given == nil {
			return ownNodes(capacity, groups)
		}
		if sized {
			return game{}, errors.New("the instance gives the nodes, so leave out arrivals.capacity and arrivals.rounds")
		}
		in := *given
		if in.least != in.most || in.most < 1 || in.most > maxPhases || len(in.names) < groupSize(in.most) {
			return game{}, fmt.Errorf("it needs nodes of one capacity b from 1 to %d, and at least (b+1)^b of them", maxPhases)
		}
		return newGame(in), nil
	}
}

// The requests of a group cost (b+1)^2b edge visits, which is minutes at b = 6.
const maxPhases = 5

func groupSize(b int) int {
	size := 1
	for range b {
		size *= b + 1
	}
	return size
}

func ownNodes(capacity, groups int) (game, error) {
	n := groups * groupSize(capacity)
	if n > 10_000_000 {
		return game{}, fmt.Errorf("%d nodes are past the limit of 10 million", n)
	}
	var names input.Names
	names.AddNumbers(0, n)
	types := &input.Types{Names: &input.Names{}}
	weights := slices.Repeat([]float64{1}, n)
	capacities := slices.Repeat([]int32{int32(capacity)}, n)
	return newGame(assemble(bipartite.New(n, 0), types, names.List, weights, capacities)), nil
}

// newGame plays on those of an instance's nodes that make up whole groups.
func newGame(in *Instance) game {
	nodes := len(in.names) - len(in.names)%groupSize(in.most)
	requests := nodes * in.most
	size := fmt.Sprintf("%d nodes of capacity %d", nodes, in.most)
	return game{
		Instance:  in,
		Traits:    online.Traits{Facts: []string{size}, Types: builtin.Types(in.types)},
		Announced: requests,
		Horizon:   1,
		NewWorld: func(policy Policy, s *online.Setting) (online.World, error) {
			w, err := prepare(in, policy, s)
			adversary := &phasesWorld{world: w, requests: requests}
			return adversary.play, err
		},
		Recorded: in.withGenerated,
	}
}

// A phasesWorld is a world whose graph gains a type in each phase.
type phasesWorld struct {
	*world
	requests int // in a run

	graph  *bipartite.Graph
	counts []int32 // of each type
	active []int32 // the nodes of this group that are not retired
	due    int     // requests still to come in this phase
}

func (w *phasesWorld) play(run *online.Run) (online.Outcome, error) {
	in := w.market.in
	w.graph = bipartite.New(len(in.names), 0)
	w.types, w.counts, w.due = w.types[:0], nil, 0
	w.rows = neighbours.NewSource(w.graph, nil)
	w.reset(run)
	var next func()
	next = func() {
		var definition any
		if w.due == 0 {
			definition = w.startPhase()
		}
		w.due--
		typ := w.graph.Types() - 1
		k := run.Generate(fmt.Sprintf("round %d phase %d", typ/(in.most+1), typ%(in.most+1)), definition)
		w.types = append(w.types, int32(typ))
		w.arrive(k)
		if k+1 < w.requests {
			run.Loop.ArriveAt(float64(k+1)/float64(w.requests), next)
		}
	}
	run.Loop.ArriveAt(0, next)
	if err := run.Loop.Run(); err != nil {
		return online.Outcome{}, err
	}
	outcome := w.finish()
	if !w.market.setting.Solver.Skip {
		solve := flow.NewOptimum(w.graph, in.weight, in.capacity).Solver()
		outcome.Benchmark = online.Optimum(solve(w.counts))
	}
	return outcome, nil
}

// startPhase makes up the next type, and gives its definition.
func (w *phasesWorld) startPhase() any {
	b := w.market.in.most
	group, phase := w.graph.Types()/(b+1), w.graph.Types()%(b+1)
	if phase == 0 {
		w.active = graphs.Span(nil, group*groupSize(b), (group+1)*groupSize(b))
	} else {
		slices.SortStableFunc(w.active, func(u, v int32) int { return w.market.Load(int(u)) - w.market.Load(int(v)) })
		w.active = w.active[len(w.active)/(b+1):]
		slices.Sort(w.active)
	}
	w.due = b * len(w.active)
	if phase < b {
		w.due /= b + 1
	}
	w.graph.Add(w.active)
	w.counts = append(w.counts, int32(w.due))
	names := make([]string, len(w.active))
	for i, v := range w.active {
		names[i] = w.market.in.names[v]
	}
	return map[string]any{"nodes": names}
}

// withGenerated gives an instance with these nodes and the adversary's types, and the sequence that it made up.
func (in *Instance) withGenerated(generated []online.Generated) (*Instance, online.Sequence, error) {
	g := bipartite.New(len(in.names), 0)
	types := &input.Types{Names: &input.Names{}}
	var nodes input.Names
	for _, name := range in.names {
		nodes.Add([]byte(name))
	}
	seq, err := builtin.Recorded(generated, func(request online.Generated) (int32, error) {
		var definition struct{ Nodes []string }
		if err := json.Unmarshal([]byte(request.Definition), &definition); err != nil {
			return 0, err
		}
		var neighbours []int32
		for _, name := range definition.Nodes {
			neighbours = append(neighbours, nodes.Find([]byte(name)))
		}
		if slices.Contains(neighbours, -1) {
			return 0, errors.New("it names an unknown node")
		}
		slices.Sort(neighbours)
		g.Add(slices.Compact(neighbours))
		return types.Names.Add([]byte(request.Type)), nil
	})
	return assemble(g, types, in.names, in.weight, in.capacity), seq, err
}
