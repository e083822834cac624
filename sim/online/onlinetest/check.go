// Package onlinetest tests that a problem and its policies keep the contract of package online.
package onlinetest

import (
	"cmp"
	"testing"

	"github.com/hindsight/hindsight/internal/catalogue"
	"github.com/hindsight/hindsight/sim/online"
)

// defaultReplications is few, since a broken contract mostly shows in every run.
const defaultReplications = 6

// Check plays a few replications of a scenario, and fails the test unless:
//
//   - a run's events are in order of time, and sum to its value;
//   - the solver's events, if it emits any, sum to the value of its solution;
//   - tracing changes nothing;
//   - neither the number of workers nor the order of replications changes anything;
//   - later arrivals do not affect earlier decisions (which is not tried against an adversary);
//   - no policy beats an optimum or a bound, or does so in the mean where outcomes are random;
//   - no feasible solution beats its bound.
//
// The settings make the scenario. Each is key=value, as for --set, and may be "replications=100"
// for a longer search. Without "policies=...", Check takes every policy that fits the scenario.
// If policies is nil, they are those that are registered under the problem's name.
//
// Run the test with -race to find a world that changes the instance.
func Check[I, P any](t testing.TB, problem *online.Problem[I, P], policies []online.Policy[I, P], settings ...string) {
	t.Helper()
	entry := catalogue.NewEntry(problem, policies...)
	if policies == nil {
		registered, err := catalogue.Find(problem.Name)
		if err != nil {
			t.Errorf("no policies are given, and none are registered (the built-in ones need an import of package policies): %v", err)
			return
		}
		entry.Policies = registered.Policies
	}
	for _, err := range check(entry, settings) {
		if err != nil {
			t.Errorf("%s %q: %v", problem.Name, settings, err)
		}
	}
}

// check gives the first failure of each kind, with nil for each that passes.
func check(entry *catalogue.Entry, settings []string) []error {
	if err := entry.Validate(); err != nil {
		return []error{err}
	}
	s, err := newScenario(entry, settings)
	if err != nil {
		return []error{err}
	}
	pt, err := s.load()
	if err != nil {
		return []error{err}
	}
	traced, err := play(pt, 1, firstNumbers(cmp.Or(pt.Replications, defaultReplications)), true)
	if err != nil {
		return []error{err}
	}
	return []error{
		eachRun(traced, eventsAreInOrder),
		eachRun(traced, eventsSumToValue),
		eachRun(traced, solutionSumsToValue),
		eachRun(traced, func(r *run) error { return feasibleObeysBound(pt, r) }),
		nobodyBeatsBenchmark(pt, traced),
		s.repeats(traced),
		futureIsHidden(pt, len(traced)),
	}
}
