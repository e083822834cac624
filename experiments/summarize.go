package experiments

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/hindsight/hindsight/internal/output/program"
	"github.com/hindsight/hindsight/internal/output/store"
	"github.com/hindsight/hindsight/metrics"
)

// Summarize computes a study's summary again, from the runs stored in its folder.
// Once all the shards of a study are there, it also stores the summary, which none of them could.
// The result's Facts say if that failed, or if the folder lacks events or sequences.
func Summarize(dir string) (*Result, error) {
	study, err := store.ReadStudy(dir)
	if err != nil {
		return nil, badInput(err)
	}
	tally := newTallies(study)
	contents, err := tally.read(dir, store.Every)
	if err != nil {
		return nil, badInput(err)
	}
	result := tally.result()
	for _, note := range lackNotes(study, contents) {
		result.noteAtEveryPoint(note)
	}
	if study.Shards == 0 {
		return result, nil
	}
	result.MissingShards = unfinishedShards(tally, contents)
	if _, err := os.Stat(filepath.Join(dir, "summary.parquet")); err == nil || result.Done < result.Total {
		return result, nil
	}
	if err := result.write(dir); err != nil {
		result.noteAtEveryPoint(fmt.Sprintf("the summary is whole, but summary.parquet could not be stored: %v", err))
	}
	return result, nil
}

func (r *Result) noteAtEveryPoint(note string) {
	for point := range r.Facts {
		r.Facts[point] = append(r.Facts[point], note)
	}
}

// lackNotes tells of the events and sequences that a folder should have, and does not.
func lackNotes(study *store.Study, contents *store.Contents) (notes []string) {
	lacking := map[string][]string{}
	for _, part := range contents.Incomplete() {
		for _, table := range part.Lacks {
			lacking[table] = append(lacking[table], table+"/"+part.Name())
		}
	}
	for _, table := range store.Tables {
		files := lacking[table]
		if len(files) == 0 {
			continue
		}
		which := files[0] + " is"
		if len(files) > 1 {
			which = fmt.Sprintf("%s and %d more are", files[0], len(files)-1)
		}
		notes = append(notes, fmt.Sprintf("the trace is incomplete: %s missing or cut short; the figures are not affected, and %s", which, remedy(study)))
	}
	return notes
}

// remedy says how to get a study's trace again.
func remedy(study *store.Study) string {
	switch {
	case study.First != 0 || study.ArrivalsOf != "":
		return "repeating the replay makes it again"
	case study.Build != build():
		return "'" + program.Hint("replay") + "' makes it again in a new folder, as does --resume with the program that ran the study"
	}
	return "'" + program.Hint("run --resume") + "' makes it again"
}

// read tallies the stored parts that are wanted.
func (t *tallies) read(dir string, wanted func(store.Key) bool) (*store.Contents, error) {
	return t.study.Read(dir, wanted, func(runs []metrics.Run) error {
		if first := runs[0]; first.Replication < t.next(first.Point) {
			return fmt.Errorf("replication %d of point %d is repeated", first.Replication, first.Point)
		}
		t.addBlock(runs)
		return nil
	})
}
