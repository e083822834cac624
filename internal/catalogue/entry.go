// Package catalogue holds the registered problems and their policies. It hides their Go types, so
// that the code which runs studies is the same for all of them.
package catalogue

import (
	"fmt"
	"math/rand/v2"
	"reflect"

	"github.com/hindsight/hindsight/sim/online"
)

// Problem is the contract's, for any instance and any policy.
type Problem = online.Problem[any, any]

// Policy is a policy of such a problem.
type Policy = online.Policy[any, any]

// Conditions are those of such a policy.
type Conditions = online.Conditions[any]

// Game is an adversary's, for such a problem.
type Game = online.Game[any, any]

// An Entry is a problem with its policies.
type Entry struct {
	Problem  *Problem
	Policies []Policy

	typed any // the problem as it was given, which tells a second registration from a namesake
}

// NewEntry hides the types of a problem and its policies.
func NewEntry[I, P any](p *online.Problem[I, P], policies ...online.Policy[I, P]) *Entry {
	e := &Entry{Problem: eraseProblem(p), typed: p}
	for _, policy := range policies {
		e.Policies = append(e.Policies, erasePolicy(policy))
	}
	return e
}

// instanceOf undoes the hiding. Every instance came from the problem's own Load.
func instanceOf[I any](instance any) I {
	typed, _ := instance.(I) // it fails only for a nil interface, which is then right
	return typed
}

// policyOf checks a policy, since a user may hand in any value as one.
func policyOf[P any](policy any) (P, error) {
	p, ok := policy.(P)
	if ok {
		return p, nil
	}
	want, hint := reflect.TypeFor[P](), ""
	if policy != nil && want.Kind() == reflect.Interface && reflect.PointerTo(reflect.TypeOf(policy)).Implements(want) {
		hint = ", but a pointer to it does"
	}
	return p, fmt.Errorf("%T does not implement %v%s", policy, want, hint)
}

// eraseProblem leaves nil each function that is nil.
func eraseProblem[I, P any](p *online.Problem[I, P]) *Problem {
	e := &Problem{
		Name: p.Name, About: p.About, Minimize: p.Minimize, MainTable: p.MainTable,
		Figures: p.Figures, EventColumns: p.EventColumns, Paths: p.Paths, Families: p.Families, SearchSpaces: p.SearchSpaces,
		HasLP: p.HasLP, TakesUnknownTypes: p.TakesUnknownTypes,
	}
	if e.MainTable == "" {
		e.MainTable = "types"
	}
	if p.Load != nil {
		e.Load = func(in *online.Input) (online.Source[any], error) {
			source, err := p.Load(in)
			return eraseSource(source), err
		}
	}
	if p.Save != nil {
		e.Save = func(instance any, out *online.Output) error { return p.Save(instanceOf[I](instance), out) }
	}
	if p.NewWorld != nil {
		e.NewWorld = func(instance, policy any, s *online.Setting) (online.World, error) {
			typed, err := policyOf[P](policy)
			if err != nil {
				return nil, err
			}
			return p.NewWorld(instanceOf[I](instance), typed, s)
		}
	}
	if p.NewSolver != nil {
		e.NewSolver = func(instance any, o online.SolverOptions) online.Solver {
			return p.NewSolver(instanceOf[I](instance), o)
		}
	}
	if p.Traits != nil {
		e.Traits = func(instance any) online.Traits { return p.Traits(instanceOf[I](instance)) }
	}
	if p.Picture != nil {
		e.Picture = func(instance any) online.Picture { return p.Picture(instanceOf[I](instance)) }
	}
	if p.External != nil {
		e.External = func(r *online.Remote) any { return p.External(r) }
	}
	for _, mark := range p.Marks {
		e.Marks = append(e.Marks, eraseMark(mark))
	}
	for _, adversary := range p.Adversaries {
		e.Adversaries = append(e.Adversaries, eraseAdversary(adversary))
	}
	return e
}

func eraseSource[I any](s online.Source[I]) online.Source[any] {
	e := online.Source[any]{Redraw: s.Redraw}
	if s.Draw != nil {
		e.Draw = func(r *rand.Rand) (any, error) { return s.Draw(r) }
	}
	return e
}

func eraseMark[I any](m online.Mark[I]) online.Mark[any] {
	e := online.Mark[any]{Name: m.Name, Rule: m.Rule}
	if m.Draw != nil {
		e.Draw = func(instance any, typ int, r *rand.Rand) float64 { return m.Draw(instanceOf[I](instance), typ, r) }
	}
	return e
}

func eraseAdversary[I, P any](a online.Adversary[I, P]) online.Adversary[any, any] {
	e := online.Adversary[any, any]{Name: a.Name, About: a.About}
	if a.New == nil {
		return e
	}
	e.New = func(params *online.Params) func(*any) (Game, error) {
		setUp := a.New(params)
		return func(given *any) (Game, error) {
			var typed *I
			if given != nil {
				typed = new(instanceOf[I](*given))
			}
			game, err := setUp(typed)
			return eraseGame(game), err
		}
	}
	return e
}

func eraseGame[I, P any](g online.Game[I, P]) Game {
	e := Game{Instance: g.Instance, Traits: g.Traits, Announced: g.Announced, MaxRequests: g.MaxRequests, Horizon: g.Horizon}
	e.NewWorld = func(policy any, s *online.Setting) (online.World, error) {
		typed, err := policyOf[P](policy)
		if err != nil {
			return nil, err
		}
		return g.NewWorld(typed, s)
	}
	if g.Recorded != nil {
		e.Recorded = func(requests []online.Generated) (any, online.Sequence, error) { return g.Recorded(requests) }
	}
	return e
}

func erasePolicy[I, P any](p online.Policy[I, P]) Policy {
	e := Policy{
		Name: p.Name, About: p.About, Source: p.Source, Departures: p.Departures, GuaranteeText: p.GuaranteeText,
		Deterministic: p.Deterministic, BytesPerArrival: p.BytesPerArrival,
		Fits: eraseRule(p.Fits), Guarantee: eraseRule(p.Guarantee), Remark: eraseRule(p.Remark),
	}
	if p.New != nil {
		e.New = func(params *online.Params) any { return p.New(params) }
	}
	if p.Configure != nil {
		e.Configure = func(params *online.Params) Policy { return erasePolicy(p.Configure(params)) }
	}
	return e
}

func eraseRule[I, T any](rule func(*online.Conditions[I]) T) func(*Conditions) T {
	if rule == nil {
		return nil
	}
	return func(c *Conditions) T {
		return rule(&online.Conditions[I]{Instance: instanceOf[I](c.Instance), RunConditions: c.RunConditions})
	}
}
