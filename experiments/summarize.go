package experiments

import (
	"fmt"

	"github.com/hindsight/hindsight/internal/store"
	"github.com/hindsight/hindsight/metrics"
)

// Summarize computes a study's summary again, from the runs stored in its folder.
func Summarize(dir string) (*Result, error) {
	study, err := store.ReadStudy(dir)
	if err != nil {
		return nil, badInput(err)
	}
	paths, err := store.PartsOf(dir, "runs")
	if err != nil {
		return nil, badInput(err)
	}
	tally := newTallies(study)
	next := make([]int, len(study.Points))
	var runs []metrics.Run
	for _, path := range paths {
		if err := study.ReadRuns(path, func(r *metrics.Run) error {
			if r.Point < 0 || r.Point >= len(next) || r.Replication < next[r.Point] ||
				len(runs) > 0 && (r.Point != runs[0].Point || r.Replication != runs[0].Replication) ||
				r.Policy != study.Points[r.Point].Policies[len(runs)] {
				return fmt.Errorf("%s: the run of %q at point %d, replication %d is repeated, or is not of this study", path, r.Policy, r.Point, r.Replication)
			}
			if runs = append(runs, *r); len(runs) == len(study.Points[r.Point].Policies) {
				tally.addBlock(runs)
				next[r.Point], runs = r.Replication+1, runs[:0]
			}
			return nil
		}); err != nil {
			return nil, badInput(err)
		}
	}
	return tally.result(), nil
}
