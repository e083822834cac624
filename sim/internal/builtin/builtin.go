// Package builtin joins the built-in problems' internal loaders and solvers to the contract.
package builtin

import (
	"math"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/events"
	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/sim/online"
)

// Loader makes a problem's Load from a function that reads [instance] with the internal loaders.
func Loader[I any](load func(*config.Section, *input.Env) (input.Source[I], error)) func(*online.Input) (online.Source[I], error) {
	return func(in *online.Input) (online.Source[I], error) {
		scope := (*input.Scope)(in)
		source, err := load(scope.Section(), scope.Env())
		return online.Source[I](source), err
	}
}

// Types gives a loader's types as a problem's Traits hold them.
func Types(t *input.Types) *online.Types {
	return &online.Types{Names: t.Names.List, Count: t.Count, Rate: t.Rate, Group: t.Group, Release: t.Release, Times: t.Times, Periods: t.Periods}
}

// Families lists a loader's families as a problem does.
func Families[T any](families []input.Family[T]) (listed []online.Family) {
	for _, entry := range input.Entries(families) {
		family := online.Family{Name: entry.Name, About: entry.About}
		for _, p := range entry.Params {
			family.Params = append(family.Params, online.Param(p))
		}
		listed = append(listed, family)
	}
	return listed
}

// Arrivals gives the times and types of a sequence, for the solvers. It gives nil for nil.
func Arrivals(s *online.Sequence) *arrivals.Sequence {
	if s == nil {
		return nil
	}
	return &arrivals.Sequence{Times: s.Times, Types: s.Types}
}

// Reprice traces a policy's new price, in a problem whose first event column is the price.
func Reprice(run *online.Run, target string, price float64) {
	if run.Traced() {
		run.Emit("reprice", events.None, target, 0, price)
	}
}

// PlannedValue is the figure lp: the value of the programme that a policy follows, or NaN if it tells of none.
func PlannedValue(policy any) float64 {
	if planner, ok := policy.(interface{ LP() float64 }); ok {
		return planner.LP()
	}
	return math.NaN()
}
