package adwords

import (
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/input/graphs"
	"github.com/hindsight/hindsight/internal/problem"
	"github.com/hindsight/hindsight/internal/solver/neighbours"
	"github.com/hindsight/hindsight/sim/internal/auction"
	"github.com/hindsight/hindsight/sim/internal/builtin"
	"github.com/hindsight/hindsight/sim/online"
)

// Definition is AdWords, for experiments.Register and online.NewTrial.
var Definition = &online.Problem[*Instance, Policy]{
	Name:  "adwords",
	About: "award each request to a bidder, who pays the bid out of a budget",
	Load: builtin.Loader(func(s *config.Section, env *input.Env) (input.Source[*Instance], error) {
		return auction.Load[Instance](s, env, layout, rules)
	}),
	Save:         func(in *Instance, out *online.Output) error { return auction.Open(in).Save(out) },
	NewWorld:     newWorld,
	NewSolver:    func(in *Instance, o online.SolverOptions) online.Solver { return auction.Open(in).NewSolver(o) },
	Traits:       func(in *Instance) online.Traits { return auction.Open(in).Traits() },
	Picture:      func(in *Instance) online.Picture { return auction.Open(in).Picture() },
	Figures:      []online.Figure{{Name: "fake_money"}, {Name: "fake_money_reduced"}},
	EventColumns: []online.EventColumn{{Name: "price"}},
	MainTable:    "edges",
	Families:     builtin.Families(layout.Families),
	SearchSpaces: []online.SearchSpace{searchSpace},
	Adversaries: []online.Adversary[*Instance, Policy]{
		auction.Adversary("big-last-bid", "Vazirani's Example 2: holds a deterministic policy with short=skip to 1/2", rules, newWorld, bigLastBid),
	},
	External:          func(r *online.Remote) Policy { return external{r} },
	HasLP:             true,
	TakesUnknownTypes: true,
}

// Problem describes AdWords in an internal type. Use [Definition].
var Problem = describe()

func describe() *problem.Descriptor {
	d := problem.Describe(Definition)
	d.Adapt = func(policy any) (any, error) {
		typed, ok := policy.(Policy)
		if !ok {
			return nil, fmt.Errorf("%T does not implement adwords.Policy", policy)
		}
		return &player{policy: typed}, nil
	}
	return d
}

var rules = auction.Rules{Short: true}

var layout = graphs.Layout{
	Footprint: input.Footprint{Edge: 90},
	Edge:      []input.Column{{Name: "bid", Default: input.Required, Rule: auction.Amount}},
	Node:      []input.Column{{Name: "budget", Default: input.Required, Rule: auction.Amount}},
	Families: append(slices.Clip(auction.Families), input.Family[*graphs.Generated]{
		Name: "big-last-bid", About: "Vazirani's Example 2, I₁: two bidders with budget w, w requests on which both bid 1, and one on which the first bids w",
		New: func(s *config.Section) graphs.Generator {
			w := readW(s)
			return func(*rand.Rand) *graphs.Generated { return example2(w) }
		},
	}),
}

// A player shows the world to a policy as a Market.
type player struct {
	policy Policy
	market Market
}

func newWorld(in *Instance, policy Policy, s *online.Setting) (online.World, error) {
	return auction.Open(in).NewWorld(&player{policy: policy}, s)
}

func (p *player) Prepare(w *auction.World) error {
	p.market.w = w
	return p.policy.Prepare(&p.market)
}

func (p *player) Reset() {
	p.market.request = neighbours.Row{Type: math.MaxInt}
	p.policy.Reset(&p.market)
}

func (p *player) Offer(r neighbours.Row) {
	p.market.request = r
	p.policy.Offer(&p.market, Request(r))
}

func readW(s *config.Section) float64 { return float64(s.Int("w", 100, 1, 10_000_000)) }

// example2 has the small request, and then the big one of each bidder.
func example2(w float64) *graphs.Generated {
	return graphs.Rows(2, map[string][]float64{"bid": {1, 1, w, w}, "budget": {w, w}, "count": {w, 1, 0}}, []int32{0, 1}, []int32{0}, []int32{1})
}

// bigLastBid sends the big request of a bidder who can no longer pay for it.
func bigLastBid(s *config.Section) func() auction.Script {
	w := readW(s)
	return func() auction.Script {
		return auction.Script{Instance: example2(w), Most: int(w) + 1, Play: func(world *auction.World) iter.Seq[int] {
			return func(yield func(int) bool) {
				if auction.Repeat(yield, 0, int(w)) {
					yield(1 + slices.Index(world.Left, slices.Min(world.Left)))
				}
			}
		}}
	}
}

// searchSpace says how small instances vary, for the search for a worst case.
var searchSpace = builtin.GraphSearchSpace([]online.Range{builtin.Share("bid")}, []online.Range{{Name: "budget", Min: 0.0001, Max: 4}})
