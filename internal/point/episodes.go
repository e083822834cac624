package point

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/hindsight/hindsight/internal/catalogue"
	"github.com/hindsight/hindsight/internal/system/child"
	"github.com/hindsight/hindsight/internal/system/memory"
	"github.com/hindsight/hindsight/sim/online"
)

// ServeEpisodes plays an *experiments.Scenario for a learner in the parent process, until the context ends.
// Package experiments sets it. The command line reaches it here, since what that package exports stays for good.
var ServeEpisodes func(ctx context.Context, scenario any) error

// CheckEpisodeProblem refuses a problem that has no environment. Those have one in which a request
// takes one of a list of options, or none.
func CheckEpisodeProblem(name string) error {
	var picking []string
	for _, entry := range catalogue.All() {
		if external := entry.Problem.External; external != nil {
			if _, picks := external(nil).(child.Picking); picks {
				picking = append(picking, entry.Problem.Name)
			}
		}
	}
	if slices.Contains(picking, name) {
		return nil
	}
	return fmt.Errorf("there is no environment for %q; choose out of %s", name, strings.Join(picking, ", "))
}

// CheckLanes refuses more runs at once than the memory holds.
func (pt *Point) CheckLanes(lanes int) error {
	limit := memory.Available()
	if limit.Workers(lanes, pt.Needs...) < lanes {
		return fmt.Errorf("%d environments would need about %s of memory, but %v", lanes, memory.Format(memory.Sum(lanes, pt.Needs...)), limit)
	}
	return nil
}

// DescribeEpisodes gives what a learner needs to fix its spaces, beyond what a policy is told.
func (pt *Point) DescribeEpisodes() online.Message {
	described := online.Message{"problem": pt.Problem.Name, "seed": pt.Seed, "types": len(pt.Demand.TypeNames)}
	if instance, ok := pt.Instance.(interface{ MostOptions() int }); ok {
		described["options"] = instance.MostOptions()
	}
	return described
}

// PlayEpisodes plays the point's one policy, which is the parent's, until the parent stops it.
// With n lanes, lane i plays the replications first[i], first[i] + n, and so on.
func (pt *Point) PlayEpisodes(ctx context.Context, first []int) error {
	policy := &pt.Policies[0]
	group := policy.make().(*child.Session).NewEpisodeGroup(pt.source.Redraw)
	typical, err := pt.typicalSequence()
	if err != nil {
		return err
	}
	lanes, runners := make([]*child.Lane, len(first)), make([]*Runner, len(first))
	for i := range first {
		lanes[i] = group.NewLane()
		runners[i] = pt.newLaneRunner(RunnerOptions{Context: ctx}, policy, lanes[i])
		runners[i].typical = typical
		if err := runners[i].prepareLane(); err != nil {
			return err
		}
	}
	_, err = group.Play(lanes, func(i int) error {
		solver := runners[0] // one solver serves all the lanes of an instance
		if pt.source.Redraw {
			solver = runners[i]
		}
		for replication := first[i]; ; replication += len(first) {
			if err := runners[i].playEpisode(replication, solver); err != nil {
				return fmt.Errorf("replication %d: %w", replication, err)
			}
		}
	})
	if group.Stopped() {
		return nil
	}
	return err
}

// playEpisode plays and solves a replication, and tells how it ended in each round, until the parent wants the next.
func (r *Runner) playEpisode(replication int, solver *Runner) error {
	requests, err := r.Draw(replication)
	if err != nil {
		return err
	}
	p := &r.players[0]
	result, err := p.trial.Play(requests, replication, nil)
	if err != nil {
		return err
	}
	benchmark, err := solver.solve(requests, nil)
	if err != nil {
		return err
	}
	if err := r.point.checkUnbeaten(benchmark, result.Value); err != nil {
		return err
	}
	end := online.Message{"event": "end", "value": result.Value, "benchmark": online.OrNull(benchmark.Value), "kind": benchmark.Kind}
	var answer struct{ Next bool }
	for err == nil && !answer.Next {
		err = p.lane.AskInto(end, &answer)
	}
	return err
}
