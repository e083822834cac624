package rewards

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/input/graphs"
	"github.com/hindsight/hindsight/internal/problem"
	"github.com/hindsight/hindsight/internal/solver/lp"
	"github.com/hindsight/hindsight/sim/internal/builtin"
	"github.com/hindsight/hindsight/sim/online"
)

// Definition is matching with stochastic rewards, for experiments.Register and online.NewTrial.
var Definition = &online.Problem[*Instance, Policy]{
	Name:              "rewards",
	About:             "matching in which a match succeeds by chance, and a node that failed stays free",
	MainTable:         "edges",
	Load:              builtin.Loader(load),
	Save:              save,
	NewWorld:          newWorld,
	NewSolver:         newSolver,
	Traits:            traits,
	Picture:           picture,
	Families:          builtin.Families(layout.Families),
	SearchSpaces:      []online.SearchSpace{searchSpace},
	External:          func(r *online.Remote) Policy { return external{r} },
	HasLP:             true,
	TakesUnknownTypes: true,
}

// Problem describes [Definition] in an internal type. New programs should use Definition.
var Problem = problem.Describe(Definition)

var layout = graphs.Layout{Edge: []input.Column{graphs.ProbabilityColumn}, Families: graphs.ChanceFamilies, Footprint: input.Footprint{Edge: 30}}

// An Instance is a graph whose edges have probabilities, with the choice of a benchmark.
type Instance struct {
	edges graphs.Probabilities
	types *input.Types
	names []string
	// A node succeeds once the hazards of its matches sum to its hidden Exp(1) threshold. With the
	// hazard −ln(1 − p), each match succeeds with probability p, and all policies share their outcomes.
	hazard     []float64
	budgets    bool // the hazard is p itself, and a node earns its load up to the threshold
	stochastic bool // the benchmark is S-OPT
	lp         func() *lp.Problem
	// likeliestFirst lists the positions of each type's edges by falling probability.
	likeliestFirst func() []int32
}

func load(s *config.Section, env *input.Env) (input.Source[*Instance], error) {
	stochastic := s.Choice("benchmark", "opt", "opt", "s-opt") == "s-opt"
	budgets := s.Choice("outcomes", "matches", "matches", "budgets") == "budgets"
	return graphs.Load(s, env, layout, func(d *graphs.Data) (*Instance, error) {
		in := &Instance{edges: graphs.NewProbabilities(d), types: d.Types, names: d.Nodes, budgets: budgets, stochastic: stochastic}
		in.hazard = in.edges.Probability
		if !budgets {
			in.hazard = make([]float64, len(in.edges.Probability))
			for e, p := range in.edges.Probability {
				in.hazard[e] = -math.Log1p(-p)
			}
		}
		in.lp = sync.OnceValue(in.edges.Budgeted)
		in.likeliestFirst = sync.OnceValue(in.sortByProbability)
		return in, nil
	})
}

func (in *Instance) sortByProbability() []int32 {
	order := make([]int32, 0, len(in.edges.Probability))
	for typ := range in.edges.Graph.Types() {
		first, chances := len(order), in.edges.Of(typ)
		for i := range chances {
			order = append(order, int32(i))
		}
		slices.SortStableFunc(order[first:], func(a, b int32) int { return cmp.Compare(chances[b], chances[a]) })
	}
	return order
}

// EqualProbability is the probability that all edges have, or 0 if they differ.
func (in *Instance) EqualProbability() float64 { return in.edges.Equal }

// StochasticBenchmark reports whether the benchmark is S-OPT, and not the LP.
func (in *Instance) StochasticBenchmark() bool { return in.stochastic }

// HiddenBudgets reports whether a node earns its load up to a hidden budget, and not 1 for a success.
func (in *Instance) HiddenBudgets() bool { return in.budgets }

func traits(in *Instance) online.Traits {
	benchmark := "the benchmark is OPT, the LP with budgets of 1, which bounds what any policy can expect"
	switch {
	case in.stochastic && len(in.names) <= maxOpen:
		benchmark = "the benchmark is S-OPT"
	case in.stochastic:
		benchmark = fmt.Sprintf("the benchmark is S-OPT, or a proven bound on it where more than %d nodes depend on each other", maxOpen)
	}
	return online.Traits{Types: builtin.Types(in.types), OrderIndependent: !in.stochastic, RandomOutcomes: true, Facts: []string{in.edges.Fact(), benchmark}}
}

func picture(in *Instance) online.Picture {
	return builtin.GraphPicture(in.edges.Graph, in.names, in.edges.Probability)
}

// searchSpace says how small instances vary, for the search for a worst case.
var searchSpace = func() online.SearchSpace {
	s := builtin.GraphSearchSpace([]online.Range{builtin.Share("probability")}, nil)
	s.WhyBoundCounts = "The benchmark is the LP against which this problem's guarantees are proven, and which no policy need reach."
	return s
}()
