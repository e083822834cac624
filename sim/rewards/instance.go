package rewards

import (
	"fmt"
	"math"
	"sync"

	"github.com/hindsight/hindsight/internal/config"
	"github.com/hindsight/hindsight/internal/graphs"
	"github.com/hindsight/hindsight/internal/lp"
	"github.com/hindsight/hindsight/internal/problem"
)

// Problem describes stochastic rewards to package experiments. Its type is internal.
var Problem = &problem.Descriptor{
	Name:     "rewards",
	About:    "matching in which a match succeeds by chance, and a node that failed stays free",
	Main:     "edges",
	Load:     load,
	Families: problem.Entries(layout.Families),
}

var layout = graphs.Layout{Edge: []problem.Column{graphs.ProbabilityColumn}, Families: graphs.ChanceFamilies}

type instance struct {
	graphs.Chances
	types *problem.Types
	names []string
	// A node succeeds once the hazards of its matches sum to its hidden Exp(1) threshold. With the
	// hazard −ln(1 − p), each match succeeds with probability p, and all policies share their luck.
	hazard     []float64
	budgets    bool // the hazard is p itself, and a node earns its load up to the threshold
	stochastic bool // the benchmark is S-OPT
	bit        []int
	reached    int // the nodes that have an edge, which bit numbers
	lp         func() *lp.Problem
}

func load(s *config.Section, env *problem.Env) (problem.Source, error) {
	stochastic := s.Choice("benchmark", "opt", "opt", "s-opt") == "s-opt"
	budgets := s.Choice("outcomes", "matches", "matches", "budgets") == "budgets"
	return graphs.Load(s, env, layout, func(d *graphs.Data) (problem.Instance, error) {
		in := &instance{Chances: graphs.NewChances(d), types: d.Types, names: d.Nodes, budgets: budgets, stochastic: stochastic, bit: make([]int, len(d.Nodes))}
		if in.hazard = in.Probability; !budgets {
			in.hazard = make([]float64, len(in.Probability))
			for e, p := range in.Probability {
				in.hazard[e] = -math.Log1p(-p)
			}
		}
		byNode := in.Graph.Transpose()
		for v := range in.bit {
			in.bit[v] = in.reached
			in.reached += min(1, len(byNode.Row(v)))
		}
		in.lp = sync.OnceValue(in.Budgeted)
		return in, nil
	})
}

func (in *instance) Types() *problem.Types { return in.types }

// These are what the guarantees depend on.
func (in *instance) EqualProbability() float64 { return in.Equal }
func (in *instance) Stochastic() bool          { return in.stochastic }
func (in *instance) Budgets() bool             { return in.budgets }

func (in *instance) Traits() problem.Traits {
	benchmark := "the benchmark is OPT, the LP with budgets of 1"
	if in.exactDP() {
		benchmark = "the benchmark is S-OPT"
	} else if in.stochastic {
		benchmark = fmt.Sprintf("S-OPT is exact only for up to %d nodes, so the benchmark is a proven bound on it", maxExact)
	}
	return problem.Traits{OrderFree: !in.exactDP(), Drawn: true, Facts: []string{in.Fact(), benchmark}}
}
