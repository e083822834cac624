package experiments

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime/debug"

	"github.com/hindsight/hindsight/internal/problem"
	"github.com/hindsight/hindsight/internal/store"
)

// Run checks a scenario, runs it, and stores the results. If it fails or is cancelled on
// the way, the replications that were finished stay in the folder, and in the Result.
func Run(ctx context.Context, s *Scenario, o Options) (*Result, error) {
	return execute(ctx, s, o, nil)
}

// execute runs a scenario. If it is a replay, that adjusts the plan and sees each block.
func execute(ctx context.Context, s *Scenario, o Options, again *replay) (*Result, error) {
	if err := o.check(again != nil); err != nil {
		return nil, badInput(err)
	}
	plan, err := newPlan(s, o)
	if err != nil {
		return nil, badInput(err)
	}
	defer plan.env.Close()
	if err := cmp.Or(again.adjust(plan), plan.admitShards(o.Shards)); err != nil {
		return nil, badInput(err)
	}
	// A policy may refuse the scenario, so one is prepared before anything is written.
	pool := &pool{plan: plan, dir: o.Out}
	if pool.spare, err = newRunner(plan.first); err != nil {
		if _, aborted := errors.AsType[problem.RemoteError](err); aborted {
			return nil, plan.atPoint(0, err)
		}
		return nil, badInput(plan.atPoint(0, err))
	}
	if o.Out != "" {
		release, err := plan.occupy(ctx, o)
		defer release()
		if err != nil {
			return nil, err
		}
	}
	if pool.spans, pool.tally, err = plan.pending(o); err != nil {
		return nil, err
	}
	count := func(b *store.Block) error {
		pool.tally.addBlock(b.Runs)
		again.compare(b.Runs)
		if o.Progress != nil {
			o.Progress(pool.tally.done, pool.tally.total/max(o.Shards, 1))
		}
		return nil
	}
	if o.Out == "" {
		err = pool.run(ctx, count)
		return pool.tally.result(), err
	}
	return runAndStore(ctx, pool, o, count)
}

// runAndStore writes each block before it counts, and at the end the summary.
func runAndStore(ctx context.Context, pool *pool, o Options, count func(*store.Block) error) (*Result, error) {
	parts, tally, unordered := store.NewParts(pool.plan.study, o.Out), pool.tally, o.Shards == 0 && pool.fillsGaps()
	var writeErr error
	err := pool.run(ctx, func(b *store.Block) error {
		if writeErr = parts.Add(b); writeErr != nil {
			parts.Discard()
			return writeErr
		}
		return count(b)
	})
	if writeErr == nil {
		writeErr = parts.Commit()
	}
	if writeErr != nil {
		return nil, fmt.Errorf("cannot write the results: %w; the finished parts stay, and --resume continues from them", writeErr)
	}
	if unordered { // the last digit depends on the order of the sums
		tally = newTallies(pool.plan.study)
		if _, readErr := tally.read(o.Out, func(store.Key) bool { return true }); readErr != nil {
			return nil, errors.Join(err, readErr)
		}
	}
	result := tally.result()
	if len(result.Rows) > 0 && o.Shards == 0 {
		err = errors.Join(err, result.write(o.Out))
	}
	return result, err
}

// Version is that of this module in the running program.
func Version() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, m := range append(info.Deps, &info.Main) {
			if m.Path == "github.com/hindsight/hindsight" && m.Version != "" {
				return m.Version
			}
		}
	}
	return "(devel)"
}
