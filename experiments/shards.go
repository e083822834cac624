package experiments

import (
	"context"
	"errors"
	"slices"

	"github.com/hindsight/hindsight/internal/output/store"
)

// PrepareShards checks a scenario and makes its folder as Run does, and lists those of the o.Shards
// shards that have work left. It runs no replication. With dryRun, it writes nothing either.
func PrepareShards(ctx context.Context, s *Scenario, o Options, dryRun bool) ([]int, error) {
	if o.Shards < 1 {
		return nil, badInput(errors.New("the number of shards must be 1 or more"))
	}
	if err := o.check(false); err != nil {
		return nil, badInput(err)
	}
	notes := &notebook{tell: o.Note}
	defer notes.close()
	o.Note = notes.add
	pool, err := await(ctx, func() (*pool, error) { return newPool(ctx, s, o, nil) }, (*pool).close)
	if err != nil {
		return nil, err
	}
	defer pool.close()
	out := &folder{plan: pool.plan}
	if dryRun {
		err = badInput(out.inspect(o))
	} else {
		var release func()
		release, err = out.open(ctx, o)
		defer release()
	}
	if err != nil {
		return nil, err
	}
	tally := newTallies(out.study)
	contents, err := tally.read(o.Out, store.Every)
	if err != nil {
		return nil, badInput(err)
	}
	return unfinishedShards(tally, contents), nil
}

// inspect makes the checks of open, but writes nothing.
func (f *folder) inspect(o Options) error {
	if err := f.describeRun(o); err != nil {
		return err
	}
	if !hasStudy(o.Out) {
		return nil
	}
	// Only a lock could tell whether the folder is idle, and taking one writes.
	_, err := f.joinStudy(o, true)
	return err
}

// unfinishedShards lists those that lack runs, events or sequences.
func unfinishedShards(tally *tallies, contents *store.Contents) []int {
	shards, shardOf := tally.missingShards(), tally.study.ShardOf()
	for _, part := range contents.Incomplete() {
		shards = append(shards, shardOf(part.First))
	}
	slices.Sort(shards)
	return slices.Compact(shards)
}
