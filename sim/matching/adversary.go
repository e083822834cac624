package matching

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/input/graphs"
	"github.com/hindsight/hindsight/internal/problem"
	"github.com/hindsight/hindsight/internal/solver/flow"
	"github.com/hindsight/hindsight/internal/solver/neighbours"
	"github.com/hindsight/hindsight/metrics"
	"github.com/hindsight/hindsight/sim/bipartite"
)

// The adversary of Kalyanasundaram and Pruhs (2000), for nodes of capacity b. It works
// through the nodes in groups of (b+1)^b. In each of b phases it offers the group's
// remaining nodes just enough requests to fill 1/(b+1) of them, and then retires that
// share, the least loaded. A last phase could fill the rest. In hindsight each phase
// fills the nodes that it retires. With b = 1: offer a pair, then only the one taken.
var phasesAdversary = problem.Adversary{
	Name:  "retire-least-loaded",
	About: "holds any deterministic policy to 1/2, or to 1 − (1 + 1/b)^−b with capacity b; it uses the instance's nodes if there is one",
	New: func(s *config.Section) func(problem.Instance) (problem.Instance, error) {
		capacity, groups := s.Int("capacity", 1, 1, maxPhases), s.Int("rounds", 1, 1, 1_000_000)
		sized := s.Has("capacity") || s.Has("rounds")
		return func(given problem.Instance) (problem.Instance, error) {
			if given == nil {
				return ownNodes(capacity, groups)
			}
			in := given.(*instance)
			if sized {
				return nil, errors.New("the instance gives the nodes, so leave out arrivals.capacity and arrivals.rounds")
			}
			if in.least != in.most || in.most < 1 || in.most > maxPhases || len(in.names) < groupSize(in.most) {
				return nil, fmt.Errorf("it needs nodes of one capacity b from 1 to %d, and at least (b+1)^b of them", maxPhases)
			}
			return &phases{in}, nil
		}
	},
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

func ownNodes(capacity, groups int) (problem.Instance, error) {
	n := groups * groupSize(capacity)
	if n > 10_000_000 {
		return nil, fmt.Errorf("%d nodes are past the limit of 10 million", n)
	}
	var names input.Names
	names.AddNumbers(0, n)
	types := &input.Types{Names: &input.Names{}}
	return &phases{newInstance(bipartite.New(n, 0), types, names.List, slices.Repeat([]float64{1}, n), slices.Repeat([]int32{int32(capacity)}, n))}, nil
}

type phases struct{ *instance }

// used is the number of nodes in whole groups.
func (a *phases) used() int { return len(a.names) - len(a.names)%groupSize(a.most) }

func (a *phases) Traits() problem.Traits {
	return problem.Traits{Announced: a.used() * a.most, Horizon: 1, Facts: []string{fmt.Sprintf("%d nodes of capacity %d", a.used(), a.most)}}
}

func (a *phases) World(policy any, s *problem.Setting) (problem.World, error) {
	w, err := a.newWorld(policy, s)
	return &phasesWorld{world: w, phases: a}, err
}

type phasesWorld struct {
	*world
	phases *phases

	graph  *bipartite.Graph
	counts []int32
	active []int32
	due    int // requests still to come in this phase
}

func (w *phasesWorld) Run(run *problem.Run) (problem.Outcome, error) {
	in, total := w.phases.instance, w.phases.used()*w.phases.most
	w.graph, w.types, w.counts, w.due = bipartite.New(len(in.names), 0), w.types[:0], nil, 0
	w.rows = neighbours.NewSource(w.graph, nil)
	w.reset(run)
	var next func()
	next = func() {
		var definition any
		if w.due == 0 {
			definition = w.startPhase()
		}
		w.due--
		kind := w.graph.Types() - 1
		k := run.Generate(fmt.Sprintf("round %d phase %d", kind/(in.most+1), kind%(in.most+1)), definition)
		w.types = append(w.types, int32(kind))
		if w.arrive(k); k+1 < total {
			run.Loop.ArriveAt(float64(k+1)/float64(total), next)
		}
	}
	run.Loop.ArriveAt(0, next)
	if err := run.Loop.Run(); err != nil {
		return problem.Outcome{}, err
	}
	outcome := w.outcome()
	outcome.Benchmark = problem.Benchmark{Value: flow.NewOptimum(w.graph, in.weight, in.capacity).Solver()(w.counts), Kind: metrics.Optimum}
	return outcome, nil
}

// startPhase makes up the next type, and gives its definition.
func (w *phasesWorld) startPhase() any {
	b := w.phases.most
	group, phase := w.graph.Types()/(b+1), w.graph.Types()%(b+1)
	if phase == 0 {
		w.active = graphs.Span(nil, group*groupSize(b), (group+1)*groupSize(b))
	} else {
		slices.SortStableFunc(w.active, func(u, v int32) int { return w.market.Load(int(u)) - w.market.Load(int(v)) })
		w.active = w.active[len(w.active)/(b+1):]
		slices.Sort(w.active)
	}
	if w.due = b * len(w.active); phase < b {
		w.due /= b + 1
	}
	w.graph.Add(w.active)
	w.counts = append(w.counts, int32(w.due))
	names := make([]string, len(w.active))
	for i, v := range w.active {
		names[i] = w.phases.names[v]
	}
	return map[string]any{"nodes": names}
}

func (a *phases) Recorded(made []problem.Made) (problem.Instance, arrivals.Sequence, error) {
	g, types, nodes := bipartite.New(len(a.names), 0), &input.Types{Names: &input.Names{}}, input.Names{}
	for _, name := range a.names {
		nodes.Add([]byte(name))
	}
	seq, err := problem.Recorded(made, func(m problem.Made) (int32, error) {
		var definition struct{ Nodes []string }
		err := json.Unmarshal([]byte(m.Definition), &definition)
		var neighbours []int32
		for _, name := range definition.Nodes {
			neighbours = append(neighbours, nodes.Find([]byte(name)))
		}
		if slices.Sort(neighbours); err != nil || slices.Contains(neighbours, -1) {
			return 0, cmp.Or(err, errors.New("it names an unknown node"))
		}
		g.Add(slices.Compact(neighbours))
		return types.Names.Add([]byte(m.Type)), nil
	})
	return newInstance(g, types, a.names, a.weight, a.capacity), seq, err
}
