package rewards

import (
	"fmt"
	"math"
	"sync"

	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/input/graphs"
	"github.com/hindsight/hindsight/internal/problem"
	"github.com/hindsight/hindsight/internal/solver/lp"
	"github.com/hindsight/hindsight/sim/online"
)

// Problem describes stochastic rewards to package experiments. Its type is internal.
var Problem = &problem.Descriptor{
	External: func(r *online.Remote) any { return external{r} },
	Name:     "rewards",
	About:    "matching in which a match succeeds by chance, and a node that failed stays free",
	Main:     "edges",
	Load:     load,
	HasLP:    true,
	Families: input.Entries(layout.Families),
}

var layout = graphs.Layout{Edge: []input.Column{graphs.ProbabilityColumn}, Families: graphs.ChanceFamilies, Footprint: input.Footprint{Edge: 30}}

type instance struct {
	graphs.Probabilities
	types *input.Types
	names []string
	// A node succeeds once the hazards of its matches sum to its hidden Exp(1) threshold. With the
	// hazard −ln(1 − p), each match succeeds with probability p, and all policies share their luck.
	hazard     []float64
	budgets    bool // the hazard is p itself, and a node earns its load up to the threshold
	stochastic bool // the benchmark is S-OPT
	lp         func() *lp.Problem
}

func load(s *config.Section, env *input.Env) (problem.Source, error) {
	stochastic := s.Choice("benchmark", "opt", "opt", "s-opt") == "s-opt"
	budgets := s.Choice("outcomes", "matches", "matches", "budgets") == "budgets"
	return graphs.Load(s, env, layout, func(d *graphs.Data) (problem.Instance, error) {
		in := &instance{Probabilities: graphs.NewProbabilities(d), types: d.Types, names: d.Nodes, budgets: budgets, stochastic: stochastic}
		if in.hazard = in.Probability; !budgets {
			in.hazard = make([]float64, len(in.Probability))
			for e, p := range in.Probability {
				in.hazard[e] = -math.Log1p(-p)
			}
		}
		in.lp = sync.OnceValue(in.Budgeted)
		return in, nil
	})
}

func (in *instance) Types() *input.Types { return in.types }

// These are what the guarantees depend on.
func (in *instance) EqualProbability() float64 { return in.Equal }
func (in *instance) Stochastic() bool          { return in.stochastic }
func (in *instance) Budgets() bool             { return in.budgets }

func (in *instance) Traits() problem.Traits {
	benchmark := "the benchmark is OPT, the LP with budgets of 1, which bounds what any policy can expect"
	switch {
	case in.stochastic && len(in.names) <= maxOpen:
		benchmark = "the benchmark is S-OPT"
	case in.stochastic:
		benchmark = fmt.Sprintf("the benchmark is S-OPT, or a proven bound on it where more than %d nodes depend on each other", maxOpen)
	}
	return problem.Traits{OrderFree: !in.stochastic, Drawn: true, Facts: []string{in.Fact(), benchmark}}
}
