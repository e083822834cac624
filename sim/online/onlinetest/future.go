package onlinetest

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/events"
	"github.com/hindsight/hindsight/internal/point"
	"github.com/hindsight/hindsight/sim"
	"github.com/hindsight/hindsight/sim/online"
)

// A future is another way in which a sequence could have gone on.
type future struct {
	online.Sequence
	change string
	// parts is the time before which nobody can tell it from the real one.
	parts float64
}

// A decision is an event without its numbers, since a value may be scaled by the size of the whole run.
type decision struct {
	time    float64
	kind    events.Kind
	request int
	target  string
}

// futureIsHidden changes the later requests of each replication, and keeps the forecast.
func futureIsHidden(pt *point.Point, replications int) error {
	if pt.Game != nil { // an adversary's later requests do not exist until the policy has decided
		return nil
	}
	runner, err := newRunner(pt, 1)
	if err != nil {
		return err
	}
	defer runner.Release()
	for replication := range replications {
		requests, err := runner.Draw(replication)
		if err != nil {
			return err
		}
		random := rand.New(sim.NewStream(pt.Seed, uint64(replication), "other futures"))
		futures := otherFutures(pt, requests, random)
		for i, policy := range pt.Policies {
			if err := decidesAlike(runner.Trial(i), replication, requests, futures); err != nil {
				return fmt.Errorf("policy %q, replication %d: %w", policy.Label, replication, err)
			}
		}
	}
	return nil
}

// otherFutures gives sequences that start as this one does, and that the problem admits.
// They are made of its own requests, so that each type keeps marks that go with it.
func otherFutures(pt *point.Point, s online.Sequence, random *rand.Rand) []future {
	n := len(s.Types)
	if n < 2 {
		return nil
	}
	cut := 1 + random.IntN(n-1)
	reversed := firstNumbers(n)
	slices.Reverse(reversed[cut:])
	redrawn := firstNumbers(n)
	for request := cut; request < n; request++ {
		redrawn[request] = random.IntN(n)
	}
	futures := []future{
		{pick(s, reversed), fmt.Sprintf("the requests from %d on come in reverse", cut), s.Times[cut]},
		{pick(s, redrawn), fmt.Sprintf("the requests from %d on are others", cut), s.Times[cut]},
	}
	if !pt.Demand.Forecast.Exact() { // the shorter run may end with its last request, so they part there
		futures = append(futures, future{pick(s, firstNumbers(cut)), fmt.Sprintf("the requests from %d on never come", cut), s.Times[cut-1]})
	}
	return slices.DeleteFunc(futures, func(f future) bool {
		return pt.Traits.CheckSequence != nil && pt.Traits.CheckSequence(arrivals.Sequence{Times: f.Times, Types: f.Types}) != nil
	})
}

// pick keeps the times, and gives request k the type and the marks of request from[k].
func pick(s online.Sequence, from []int) online.Sequence {
	picked := online.Sequence{Times: s.Times[:len(from)], Marks: make([][]float64, len(s.Marks))}
	for _, request := range from {
		picked.Types = append(picked.Types, s.Types[request])
		for mark := range s.Marks {
			picked.Marks[mark] = append(picked.Marks[mark], s.Marks[mark][request])
		}
	}
	return picked
}

func decidesAlike(trial *online.Trial, replication int, requests online.Sequence, futures []future) error {
	original, err := decisions(trial, replication, requests)
	if err != nil {
		return err
	}
	for _, f := range futures {
		changed, err := decisions(trial, replication, f.Sequence)
		if err != nil {
			return fmt.Errorf("the run fails if %s, and Traits.CheckSequence does not refuse that: %w", f.change, err)
		}
		want, got := before(original, f.parts), before(changed, f.parts)
		for i := range max(len(want), len(got)) {
			if i >= min(len(want), len(got)) || want[i] != got[i] {
				return fmt.Errorf("later arrivals affect an earlier decision: if %s, then %s becomes %s", f.change, nameAt(want, i), nameAt(got, i))
			}
		}
	}
	return nil
}

func decisions(trial *online.Trial, replication int, requests online.Sequence) (all []decision, err error) {
	_, err = trial.Play(requests, replication, func(e *online.Event) {
		all = append(all, decision{e.Time, e.Kind, e.Request, e.Target})
	})
	return all, err
}

func before(all []decision, time float64) []decision {
	if end := slices.IndexFunc(all, func(d decision) bool { return d.time >= time }); end >= 0 {
		return all[:end]
	}
	return all
}

func nameAt(all []decision, i int) string {
	if i >= len(all) {
		return "nothing"
	}
	d := all[i]
	return fmt.Sprintf("%q (request %d, target %q, time %v)", d.kind, d.request, d.target, d.time)
}
