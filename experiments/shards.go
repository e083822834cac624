package experiments

import (
	"context"
	"errors"
	"slices"

	"github.com/hindsight/hindsight/internal/output/store"
)

// PendingShards checks a scenario and its folder as Run does, and lists those of the
// o.Shards shards that have work left. It runs no replication, and writes nothing.
func PendingShards(ctx context.Context, s *Scenario, o Options) ([]int, error) {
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
	pending, err := (&folder{plan: pool.plan}).pendingShards(o)
	if err != nil {
		return nil, badInput(err)
	}
	return pending, nil
}

func (f *folder) pendingShards(o Options) ([]int, error) {
	if err := f.describeRun(o); err != nil {
		return nil, err
	}
	if hasStudy(o.Out) {
		// Only a lock could tell whether the folder is idle, and taking one writes.
		if _, err := f.joinStudy(o, true); err != nil {
			return nil, err
		}
	}
	tally := newTallies(f.study)
	contents, err := tally.read(o.Out, store.Every)
	if err != nil {
		return nil, err
	}
	return unfinishedShards(tally, contents), nil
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
