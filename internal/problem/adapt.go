package problem

import (
	"math/rand/v2"
	"strings"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/catalogue"
	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/sim/online"
)

// Adapt puts a problem that is written against this package behind the public contract.
func Adapt(d *Descriptor, rows []Policy) *catalogue.Entry {
	p := &online.Problem[Instance, any]{
		Name: d.Name, About: d.About, Minimize: d.Minimize, Main: d.Main, HasLP: d.HasLP, TakesUnknownTypes: true, External: d.External,
		Load: func(in *online.Input) (online.Source[Instance], error) {
			scope := (*input.Scope)(in)
			source, err := d.Load(scope.Section(), scope.Env())
			return online.Source[Instance]{Redraw: source.Redraw, Draw: func(r *rand.Rand) (Instance, error) { return source.Draw(r) }}, err
		},
		NewWorld: d.world, Traits: traitsOf,
		NewSolver: func(in Instance, o online.SolverOptions) online.Solver {
			options := SolverOptions{KeepLP: o.KeepLP}
			if o.Typical != nil {
				options.Typical = &arrivals.Sequence{Times: o.Typical.Times, Types: o.Typical.Types}
			}
			solve := in.Hindsight(options)
			return func(h *online.Hindsight) (Benchmark, error) {
				return solve(arrivals.Sequence{Times: h.Times, Types: h.Types})
			}
		},
	}
	for _, name := range d.Figures {
		p.Figures = append(p.Figures, online.Figure{Name: name})
	}
	for _, name := range d.EventColumns {
		p.EventColumns = append(p.EventColumns, online.EventColumn{Name: name, Whole: name == "server"})
	}
	if d.Name == "routing" {
		p.Paths = &online.Paths{Mover: "server", X: "x", Y: "y", Served: "serve"}
	}
	for _, entry := range d.Families {
		family := online.Family{Name: entry.Name, About: entry.About}
		for _, param := range entry.Params {
			family.Params = append(family.Params, online.Param(param))
		}
		p.Families = append(p.Families, family)
	}
	for _, a := range d.Adversaries {
		p.Adversaries = append(p.Adversaries, d.adversary(a))
	}
	var policies []online.Policy[Instance, any]
	for _, row := range rows {
		policies = append(policies, online.Policy[Instance, any]{
			Name: row.Name, About: row.About, Source: row.Source, Departures: row.Departures, Proven: row.Guarantee,
			Configure: func(params *online.Params) online.Policy[Instance, any] {
				c := row.New((*config.Section)(params))
				return online.Policy[Instance, any]{
					New: func(*online.Params) any { return c.Make() }, Deterministic: !c.Random, Fits: c.Fits, Guarantee: c.Guarantee, Remark: c.Remark,
					BytesPerArrival: map[string]float64{"ola": 65, "ola-heterogeneous": 65, "fia": 65, "dpa": 200, "dpad": 200}[row.Name],
				}
			},
		})
	}
	return catalogue.NewEntry(p, policies...)
}

func traitsOf(in Instance) online.Traits {
	old := in.Traits()
	traits := online.Traits{Facts: old.Facts, RandomOutcomes: old.Drawn, OrderFree: old.OrderFree, Admit: old.Admit}
	traits.Globe = len(old.Facts) > 0 && strings.Contains(old.Facts[0], "on the globe")
	if t := in.Types(); t != nil && t.Names != nil {
		traits.Types = &online.Types{Names: t.Names.List, Count: t.Count, Rate: t.Rate, Group: t.Group, Release: t.Release, Times: t.Times, Periods: t.Periods}
	}
	return traits
}

func (d *Descriptor) world(in Instance, policy any, s *Setting) (online.World, error) {
	w, err := in.World(policy, s)
	return func(run *Run) (online.Outcome, error) {
		o, err := w.Run(run)
		for i, name := range d.Figures {
			run.SetFigure(name, o.Figures[i])
		}
		return online.Outcome{Value: o.Value, Approximate: o.Approximate, Benchmark: o.Benchmark}, err
	}, err
}

func (d *Descriptor) adversary(a Adversary) online.Adversary[Instance, any] {
	return online.Adversary[Instance, any]{Name: a.Name, About: a.About, New: func(params *online.Params) func(*Instance) (online.Game[Instance, any], error) {
		setUp := a.New((*config.Section)(params))
		return func(given *Instance) (game online.Game[Instance, any], err error) {
			if given == nil {
				given = new(Instance)
			}
			in, err := setUp(*given)
			if err != nil {
				return game, err
			}
			t := in.Traits()
			return online.Game[Instance, any]{
				Instance: in, Traits: traitsOf(in), Announced: t.Announced, MostRequests: t.MostRequests, Horizon: t.Horizon,
				NewWorld: func(policy any, s *Setting) (online.World, error) { return d.world(in, policy, s) },
				Recorded: func(made []Made) (Instance, online.Sequence, error) {
					fixed, seq, err := in.(Recorder).Recorded(made)
					return fixed, online.Sequence{Times: seq.Times, Types: seq.Types}, err
				},
			}, nil
		}
	}}
}
