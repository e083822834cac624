package experiments

import (
	"context"
	"os"
	"path/filepath"

	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/output/report"
)

// A search's folder holds two result folders. The first has the figures that the search prints. Since an
// exact study has no events, the second has a few traced runs, of which the report draws the worst.
const (
	worstResult = "result"
	worstSample = "sample"
	sampleRuns  = 20
)

// storeSample runs the scenario of a worst case a few times, with a trace.
func storeSample(ctx context.Context, s *Scenario, dir string, o Options) error {
	root := s.root.With([]string{"exact"}, nil).With([]string{"replications"}, &config.Node{Value: int64(sampleRuns)})
	o.Out, o.Trace = filepath.Join(dir, worstSample), TraceAll
	_, err := Run(ctx, &Scenario{root: root}, o)
	return err
}

// isWorstFolder reports whether a search wrote the folder, and came to its end.
func isWorstFolder(dir string) bool {
	return !hasStudy(dir) && hasStudy(filepath.Join(dir, worstResult)) && hasStudy(filepath.Join(dir, worstSample))
}

// describeWorst tells the report of a search's instance, and of the run to draw on it.
func describeWorst(dir string) (*report.Worst, error) {
	w := &report.Worst{Dir: dir, Traced: filepath.Join(dir, worstSample), Runs: sampleRuns}
	sample, err := Summarize(w.Traced)
	if err != nil {
		return nil, err
	}
	if len(sample.Rows) > 0 && sample.Rows[0].WorstReplication != nil && !reportRow(sample.Rows[0]).Exact {
		w.Replication = *sample.Rows[0].WorstReplication
	} else {
		w.Runs = 1
	}
	inputs := filepath.Join(dir, worstResult, "inputs")
	entries, _ := os.ReadDir(inputs) // an instance may have no table
	for _, entry := range entries {
		const mostBytes = 20_000 // a larger file is the user's own, such as a history
		if info, err := entry.Info(); err != nil || !info.Mode().IsRegular() || info.Size() > mostBytes || filepath.Ext(entry.Name()) != ".csv" {
			continue
		}
		text, err := os.ReadFile(filepath.Join(inputs, entry.Name()))
		if err != nil {
			return nil, err
		}
		w.Files = append(w.Files, report.File{Name: entry.Name(), Text: string(text)})
	}
	text, err := os.ReadFile(filepath.Join(dir, worstFile))
	if err == nil {
		w.Files = append(w.Files, report.File{Name: worstFile, Text: string(text)})
	}
	return w, nil
}
