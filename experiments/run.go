package experiments

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime/debug"

	"github.com/hindsight/hindsight/internal/output/store"
	"github.com/hindsight/hindsight/internal/system/fault"
)

// Run checks a scenario, runs it, and stores the results. If it fails or is cancelled on
// the way, the replications that were finished in order stay in the folder, and in the Result.
// The Result is nil if the scenario was still being checked.
//
// Once ctx is cancelled, Run waits a tenth of a second for the work in hand, and then leaves
// it behind. So after Run has returned, a goroutine may still be loading an instance, and one
// for each worker may be preparing a policy, solving a benchmark, or playing a replication,
// with calls to your own policy. Each ends when that step does. None of them writes to the
// folder, changes the Result, or calls Note or Progress. Run does finish its own work on the
// folder: copying the inputs, reading stored runs, and storing the new ones.
//
// If ctx is cancelled before the call, Run checks the whole scenario and makes the folder,
// but runs no replication.
func Run(ctx context.Context, s *Scenario, o Options) (*Result, error) {
	return execute(ctx, s, o, nil)
}

// execute runs a scenario. For a replay, again changes the plan, and compares each finished
// block with the stored one.
func execute(ctx context.Context, s *Scenario, o Options, again *replay) (*Result, error) {
	if err := o.check(again != nil); err != nil {
		return nil, badInput(err)
	}
	notes := &notebook{tell: o.Note}
	defer notes.close()
	o.Note = notes.add

	checking := ctx
	if ctx.Err() != nil { // programs of the first release make a folder in this way
		checking = context.WithoutCancel(ctx)
	}
	pool, err := await(checking, func() (*pool, error) { return newPool(checking, s, o, again) }, (*pool).close)
	if err != nil {
		return nil, err
	}
	defer pool.close()
	out := &folder{plan: pool.plan}
	if o.Out != "" {
		release, err := out.open(ctx, o)
		defer release()
		if err != nil {
			return nil, err
		}
	}
	pool.spans, pool.tally, err = out.repair(ctx, o)
	if err != nil {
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

// newPool checks a scenario, and writes nothing.
func newPool(ctx context.Context, s *Scenario, o Options, again *replay) (_ *pool, err error) {
	plan, err := loadPlan(ctx, s, o)
	_, inChild := errors.AsType[fault.InChild](err)
	if _, inRun := errors.AsType[fault.InRun](err); inRun || inChild { // the cases of an exact study were being counted
		return nil, err
	}
	if err != nil {
		return nil, badInput(err)
	}
	defer func() {
		if err != nil {
			plan.close()
		}
	}()
	recorded, err := again.adjust(plan)
	if err := cmp.Or(err, plan.admitShards(o.Shards)); err != nil {
		return nil, badInput(err)
	}
	p := &pool{plan: plan, dir: o.Out, recorded: recorded}
	// A policy may refuse the scenario, so one is prepared before anything is written.
	p.spare, err = p.newRunner(ctx, plan.first, 0)
	if _, inChild := errors.AsType[fault.InChild](err); inChild {
		return nil, plan.sweep.atPoint(0, err)
	}
	if err != nil {
		return nil, badInput(plan.sweep.atPoint(0, err))
	}
	return p, nil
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
			if m.Path == "github.com/hindsight/hindsight" && m.Version != "" && m.Replace == nil {
				return m.Version
			}
		}
	}
	return "(devel)"
}
