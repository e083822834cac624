package experiments

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/output/store"
	"github.com/hindsight/hindsight/policies/greedy"
	"github.com/hindsight/hindsight/sim/matching"
)

const firstPart = "part-00000-000000000000.parquet"

// everyTable is a study that has runs, events and sequences.
var everyTable = []string{"problem=matching", "arrivals.adversary=retire-least-loaded", "policies=ranking,greedy", "replications=6"}

// storedFolder runs a study into a new folder.
func storedFolder(t *testing.T, o Options, settings ...string) string {
	t.Helper()
	o.Out = t.TempDir()
	run(t, o, settings...)
	return o.Out
}

func succeed(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// snapshot gives the content of each file below a folder.
func snapshot(t *testing.T, dir string) map[string]string {
	t.Helper()
	files := map[string]string{}
	succeed(t, filepath.WalkDir(dir, func(path string, e fs.DirEntry, err error) error {
		if err != nil || e.IsDir() {
			return err
		}
		data, err := os.ReadFile(path)
		files[path] = string(data)
		return err
	}))
	return files
}

// refusedFolder checks that a summary and a resume both fail with a message that holds want, and change nothing.
func refusedFolder(t *testing.T, want string, o Options, settings ...string) {
	t.Helper()
	before := snapshot(t, o.Out)
	o.Resume = true
	_, summaryErr := Summarize(o.Out)
	_, resumeErr := Run(t.Context(), scenario(settings...), o)
	for _, err := range []error{summaryErr, resumeErr} {
		if _, isInput := errors.AsType[*InputError](err); !isInput || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an input error with %q", err, want)
		}
	}
	if !maps.Equal(snapshot(t, o.Out), before) {
		t.Error("the folder has changed")
	}
}

func hasFact(t *testing.T, dir, text string) bool {
	t.Helper()
	r, err := Summarize(dir)
	succeed(t, err)
	return slices.ContainsFunc(r.Facts[0], func(fact string) bool { return strings.Contains(fact, text) })
}

func TestAnotherStudysPartIsNamed(t *testing.T) {
	other := storedFolder(t, Options{Trace: 2}, append(everyTable, "seed=2")...)
	for _, table := range store.Tables {
		dir := storedFolder(t, Options{Trace: 2}, everyTable...)
		path := filepath.Join(dir, table, firstPart)
		succeed(t, store.Copy(filepath.Join(other, table, firstPart), path))
		refusedFolder(t, path+" belongs to another study", Options{Out: dir, Trace: 2}, everyTable...)
		replayReadsIt := table == "runs" || table == "sequences"
		if _, err := Replay(t.Context(), dir, ReplayOptions{ArrivalsOf: "ranking"}); err == nil && replayReadsIt {
			t.Errorf("a replay reads another study's %s", table)
		}
	}
}

func TestTheStampKnowsAnInputsContent(t *testing.T) {
	inputs := t.TempDir()
	settings := []string{"problem=matching", "policies=greedy", "instance.edges=" + write(t, inputs, "e.csv", "type,node", "a,x")}
	dir := storedFolder(t, Options{}, settings...)
	write(t, inputs, "e.csv", "type,node", "a,x", "b,x")
	other := storedFolder(t, Options{}, settings...)
	succeed(t, store.Copy(filepath.Join(dir, "runs", firstPart), filepath.Join(other, "runs", firstPart)))
	refusedFolder(t, "belongs to another study", Options{Out: other}, settings...)
}

func TestStampedAndUnstampedPartsDoNotMix(t *testing.T) {
	stamped, old := storedFolder(t, Options{}, small...), t.TempDir()
	frozen := filepath.Join("testdata", "format1", "matching")
	succeed(t, os.CopyFS(old, os.DirFS(frozen)))
	succeed(t, store.Copy(filepath.Join(stamped, "runs", firstPart), filepath.Join(old, "runs", firstPart)))
	succeed(t, store.Copy(filepath.Join(frozen, "runs", firstPart), filepath.Join(stamped, "runs", firstPart)))
	for _, dir := range []string{stamped, old} {
		if _, err := Summarize(dir); err == nil || !strings.Contains(err.Error(), "belongs to another study") {
			t.Errorf("got %v", err)
		}
	}
}

func TestShardsOfSeparateFoldersCanBeCopiedTogether(t *testing.T) {
	dir := storedFolder(t, Options{Trace: TraceAll, Shard: 0, Shards: 2}, everyTable...)
	other := storedFolder(t, Options{Trace: TraceAll, Shard: 1, Shards: 2}, everyTable...)
	for _, table := range store.Tables {
		succeed(t, os.CopyFS(filepath.Join(dir, table), os.DirFS(filepath.Join(other, table))))
	}
	sameStudy(t, dir, storedFolder(t, Options{Trace: TraceAll}, everyTable...))
}

func TestRunsWithoutTheirStudyAreRefused(t *testing.T) {
	dir := storedFolder(t, Options{}, everyTable...)
	succeed(t, os.Remove(filepath.Join(dir, "study.json")))
	for _, o := range []Options{{Out: dir}, {Out: dir, Shards: 1}} {
		refusedFolder(t, "no study.json", o, append(everyTable, "seed=9")...)
	}
}

func TestTheCopyOfAPartIsTheOneToDelete(t *testing.T) {
	whole := storedFolder(t, Options{Trace: 2}, everyTable...)
	for _, table := range store.Tables {
		// One name sorts before the original's, and one after.
		for _, suffix := range []string{" (1).parquet", "_copy.parquet"} {
			o := Options{Out: storedFolder(t, Options{Trace: 2}, everyTable...), Trace: 2, Resume: true}
			original := filepath.Join(o.Out, table, firstPart)
			extra := strings.TrimSuffix(original, ".parquet") + suffix
			succeed(t, store.Copy(original, extra))
			refusedFolder(t, "delete "+extra, o, everyTable...)

			succeed(t, os.Remove(original))
			run(t, o, everyTable...)
			sameStudy(t, o.Out, whole)
			if paths, _ := store.PartsOf(o.Out, table); !slices.Equal(paths, []string{original}) {
				t.Errorf("%s has %q", table, paths)
			}
		}
	}
}

func TestResumeMakesALostTraceAgain(t *testing.T) {
	swept := append(slices.Clone(everyTable), "sweep.seed=[1, 2]")
	for name, c := range map[string]struct {
		o        Options
		settings []string
		tables   []string
	}{
		"events":    {Options{Trace: 2}, swept, []string{"events"}},
		"sequences": {Options{Trace: 2}, swept, []string{"sequences"}},
		"a shard":   {Options{Trace: 2, Shard: 1, Shards: 3}, swept, []string{"events", "sequences"}},
		"precision": {Options{Trace: TraceAll}, append(slices.Clone(small), "precision=0.05", "min_replications=30"), []string{"events"}},
	} {
		t.Run(name, func(t *testing.T) {
			whole, dir := storedFolder(t, c.o, c.settings...), storedFolder(t, c.o, c.settings...)
			runs := snapshot(t, filepath.Join(dir, "runs"))
			for _, table := range c.tables {
				succeed(t, os.RemoveAll(filepath.Join(dir, table)))
			}
			if !hasFact(t, dir, "the trace is incomplete: "+c.tables[0]) {
				t.Error("the summary does not notice")
			}
			c.o.Out, c.o.Resume = dir, true
			run(t, c.o, c.settings...)
			for _, table := range c.tables {
				if !reflect.DeepEqual(readTable[tracedRow](t, dir, table), readTable[tracedRow](t, whole, table)) {
					t.Errorf("the %s differ", table)
				}
			}
			if hasFact(t, dir, "incomplete") || !maps.Equal(snapshot(t, filepath.Join(dir, "runs")), runs) {
				t.Error("the trace is still called incomplete, or the runs have changed")
			}
		})
	}
}

// A tracedRow has the columns that tell the rows of events or sequences apart.
type tracedRow struct {
	Point       int64   `parquet:"point"`
	Replication int64   `parquet:"replication"`
	Policy      string  `parquet:"policy"`
	Time        float64 `parquet:"time"`
	Type        string  `parquet:"type,optional"`
}

// fickle matches each request, or none.
type fickle struct {
	matching.Policy
	rejects bool
}

func (p fickle) Match(m *matching.Market, r matching.Request) int {
	if p.rejects {
		return matching.Reject
	}
	return p.Policy.Match(m, r)
}

func TestATraceIsNotMadeByAChangedPolicy(t *testing.T) {
	with := func(o Options, rejects bool) Options {
		o.Trace, o.Policies = 2, []Policy{{Name: "fickle", New: func() any { return fickle{new(greedy.Matching), rejects} }}}
		return o
	}
	settings := append(slices.Clone(small), "replications=4")
	dir := storedFolder(t, with(Options{}, false), settings...)
	succeed(t, os.RemoveAll(filepath.Join(dir, "events")))
	_, err := Run(t.Context(), scenario(settings...), with(Options{Out: dir, Resume: true}, true))
	if err == nil || !strings.Contains(err.Error(), "came out differently") || !hasFact(t, dir, "incomplete") {
		t.Errorf("got %v", err)
	}
}

func TestTheFirstReleasesFoldersLackNoTrace(t *testing.T) {
	for _, problem := range frozenProblems {
		dir := t.TempDir()
		succeed(t, os.CopyFS(dir, os.DirFS(filepath.Join("testdata", "format1", problem))))
		whole := !hasFact(t, dir, "incomplete")
		succeed(t, os.RemoveAll(filepath.Join(dir, "events")))
		if !whole || !hasFact(t, dir, "'simulate replay' makes it again") {
			t.Errorf("%s: the note on the trace is wrong", problem)
		}
	}
}

func TestASummaryThatCannotBeStoredIsStillGiven(t *testing.T) {
	dir := storedFolder(t, Options{Shards: 1}, everyTable...)
	succeed(t, os.Chmod(dir, 0o500))
	t.Cleanup(func() { _ = os.Chmod(dir, 0o700) })
	if os.Mkdir(filepath.Join(dir, "probe"), 0o700) == nil {
		t.Skip("this user may write to a read-only folder")
	}
	if !hasFact(t, dir, "summary.parquet could not be stored") {
		t.Error("there is no note")
	}
}

func TestOnlyAnIdleFolderWithoutRunsTakesNewShards(t *testing.T) {
	dir := storedFolder(t, Options{Shards: 2}, everyTable...)
	threeShards := func() error {
		_, err := Run(t.Context(), scenario(everyTable...), Options{Out: dir, Shards: 3})
		return err
	}
	if threeShards() == nil {
		t.Error("a folder with runs took new shards")
	}
	succeed(t, os.RemoveAll(filepath.Join(dir, "runs")))
	running, err := store.Lock(dir, "study", true)
	succeed(t, err)
	if threeShards() == nil {
		t.Error("a folder took new shards while one was running")
	}
	succeed(t, running.Close())
	succeed(t, threeShards())
	if r, err := Summarize(dir); err != nil || !slices.Equal(r.MissingShards, []int{1, 2}) {
		t.Errorf("got %+v, %v", r, err)
	}
}

func TestARenamedPartitionIsAChangedInput(t *testing.T) {
	edges, out := t.TempDir(), t.TempDir()
	if err := os.Mkdir(filepath.Join(edges, "weight=1"), 0o777); err != nil {
		t.Fatal(err)
	}
	write(t, filepath.Join(edges, "weight=1"), "part-0.csv", "type,node", "a,x")
	settings := []string{"problem=matching", "policies=greedy", "instance.edges=" + edges}
	run(t, Options{Out: out}, settings...)
	for _, dir := range []string{edges, filepath.Join(out, "inputs", filepath.Base(edges))} {
		if err := os.Rename(filepath.Join(dir, "weight=1"), filepath.Join(dir, "weight=3")); err != nil {
			t.Fatal(err)
		}
	}
	if _, err := Run(t.Context(), scenario(settings...), Options{Out: out, Resume: true}); err == nil || !strings.Contains(err.Error(), "has changed") {
		t.Errorf("the resume gave %v", err)
	}
	if _, err := Replay(t.Context(), out, ReplayOptions{}); err == nil || !strings.Contains(err.Error(), "not the file that the study read") {
		t.Errorf("the replay gave %v", err)
	}
}
