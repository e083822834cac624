package experiments

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/hindsight/hindsight/internal/store"
	"github.com/hindsight/hindsight/metrics"
)

// Summarize computes a study's summary again, from the runs stored in its folder.
// Once all the shards of a study are there, it also stores the summary, which none of them could.
func Summarize(dir string) (*Result, error) {
	study, err := store.ReadStudy(dir)
	if err != nil {
		return nil, badInput(err)
	}
	tally := newTallies(study)
	if _, err := tally.read(dir, func(store.Key) bool { return true }); err != nil {
		return nil, badInput(err)
	}
	result := tally.result()
	if study.Shards == 0 {
		return result, nil
	}
	result.MissingShards = tally.missingShards()
	if _, err := os.Stat(filepath.Join(dir, "summary.parquet")); err != nil && result.Done == result.Total {
		if err := result.write(dir); err != nil && !errors.Is(err, os.ErrPermission) {
			return nil, err
		}
	}
	return result, nil
}

// read tallies the stored parts that are wanted, and gives the last key of each, by name.
func (t *tallies) read(dir string, wanted func(store.Key) bool) (map[string]store.Key, error) {
	last := map[string]store.Key{}
	var damage []error
	for _, table := range []string{"runs", "events", "sequences"} {
		paths, err := store.PartsOf(dir, table)
		if err != nil {
			return nil, err
		}
		for _, path := range paths {
			first, _ := store.KeyOf(path)
			name := filepath.Base(path)
			if _, counts := last[name]; !wanted(first) || table != "runs" && !counts {
				continue
			}
			if table == "runs" {
				last[name], err = t.readPart(path)
			} else {
				err = store.Check(path)
			}
			if err != nil && t.study.Shards > 0 && first.Point >= 0 && first.Point < len(t.points) {
				err = fmt.Errorf("shard %d: %w", t.study.ShardOf()(first), err)
			}
			if err != nil {
				damage = append(damage, fmt.Errorf("%w; delete %s and resume, to make it again", err, filepath.Join(dir, "runs", name)))
			}
		}
	}
	return last, errors.Join(damage...)
}

func (t *tallies) readPart(path string) (last store.Key, err error) {
	var runs []metrics.Run
	err = t.study.ReadRuns(path, func(r *metrics.Run) error {
		if r.Point < 0 || r.Point >= len(t.points) || r.Replication < t.next(r.Point) ||
			r.Replication >= t.study.First+t.study.Points[r.Point].Replications ||
			len(runs) > 0 && (r.Point != runs[0].Point || r.Replication != runs[0].Replication) ||
			r.Policy != t.study.Points[r.Point].Policies[len(runs)] {
			return fmt.Errorf("%s: the run of %q at point %d, replication %d is repeated, or is not of this study", path, r.Policy, r.Point, r.Replication)
		}
		if runs = append(runs, *r); len(runs) == len(t.study.Points[r.Point].Policies) {
			t.addBlock(runs)
			last, runs = store.Key{Point: r.Point, Replication: r.Replication}, runs[:0]
		}
		return nil
	})
	return last, err
}
