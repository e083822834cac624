package experiments

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/hindsight/hindsight/internal/output/store"
	"github.com/hindsight/hindsight/metrics"
)

// repair readies the folder of a study that continues: it deletes what a killed run left
// half done, and makes lost events and sequences again. It gives the spans of each point that
// are still to be computed, and the tally of the others. Any other run has all its spans to do.
func (f *folder) repair(ctx context.Context, o Options) ([][]store.Span, *tallies, error) {
	share := f.study.Share(o.Shard, max(o.Shards, 1))
	tally := newTallies(f.study)
	if !o.continues() {
		spans, err := tally.remaining(share)
		return spans, tally, err
	}
	ours := func(k store.Key) bool {
		return o.Shards == 0 || k.Point >= 0 && k.Point < len(share) && k.Replication >= share[k.Point].Start && k.Replication < share[k.Point].End
	}
	contents, err := tally.read(o.Out, ours)
	if err != nil {
		return nil, nil, badInput(err)
	}
	spans, err := tally.remaining(share)
	if err != nil {
		return nil, nil, badInput(fmt.Errorf("%s: %w", o.Out, err))
	}
	if err := contents.Recover(); err != nil {
		return nil, nil, err
	}
	for _, part := range contents.Incomplete() {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		f.loader.Env.Note(fmt.Sprintf("the trace is incomplete: making the %s of %s again", strings.Join(part.Lacks, " and "), part.Name()))
		if err := f.retrace(ctx, o.Out, contents, part); err != nil {
			return nil, nil, err
		}
	}
	if o.Shards > 0 {
		return spans, tally, nil
	}
	// The study may have grown, so that its summary is out of date.
	if err := os.Remove(filepath.Join(o.Out, "summary.parquet")); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, nil, err
	}
	return spans, tally, f.study.Write(o.Out)
}

// remaining gives the spans that each point still needs of its share.
func (t *tallies) remaining(share []store.Span) ([][]store.Span, error) {
	spans := make([][]store.Span, len(share))
	for point := range share {
		spans[point] = t.gaps(point, share[point])
		if t.study.Points[point].Precision > 0 && len(spans[point]) > 1 {
			return nil, fmt.Errorf("it lacks replication %d of point %d; with a precision, delete the later parts too", spans[point][0].Start, point)
		}
	}
	return spans, nil
}

// retrace makes the events or sequences that a part lacks, by running those replications again.
// It stores them only if the runs come out as before, which an external policy may not see to.
func (f *folder) retrace(ctx context.Context, dir string, contents *store.Contents, part *store.Part) error {
	spans := contents.ToRepeat(part)
	var stored, repeated runDigest
	err := f.study.ReadRuns(part.RunsPath(), func(r *metrics.Run) error {
		if len(spans[r.Point]) > 0 && r.Replication < spans[r.Point][0].End {
			stored.add(r)
		}
		return nil
	})
	if err != nil {
		return err
	}
	first := f.first
	pool := &pool{plan: f.plan, dir: dir, spans: spans, tally: newTallies(f.study)}
	err = contents.Complete(part, func(add func(*store.Block) error) error {
		err := pool.run(ctx, func(b *store.Block) error {
			for i := range b.Runs {
				repeated.add(&b.Runs[i])
			}
			return add(b)
		})
		if err == nil && repeated != stored {
			return fmt.Errorf("the runs of %s came out differently this time, so a new trace would not be theirs; delete that file and resume, to make both again", part.RunsPath())
		}
		return err
	})
	if err != nil {
		return err
	}
	f.first = first // a pool takes the plan's first point, which the study itself still needs
	return nil
}

// A runDigest tells one series of runs from another.
type runDigest struct {
	runs, arrivals int
	// The sum of the running sums depends on the order of the values too.
	sum, sumOfSums float64
}

func (d *runDigest) add(r *metrics.Run) {
	d.runs++
	d.arrivals += r.Arrivals
	d.sum += r.Value
	d.sumOfSums += d.sum
}
