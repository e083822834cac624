package experiments

import (
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/hindsight/hindsight/internal/output/store"
	"github.com/hindsight/hindsight/sim/matching"
)

// sameStudy checks the stored runs, events and summary of a folder against those of another.
func sameStudy(t *testing.T, dir, want string) {
	t.Helper()
	sorted := func(dir string) []eventRow {
		events := readTable[eventRow](t, dir, "events")
		slices.SortStableFunc(events, func(a, b eventRow) int { return int(a.Point - b.Point) })
		return events
	}
	if !reflect.DeepEqual(sorted(dir), sorted(want)) {
		t.Errorf("%s: the events differ", dir)
	}
	a, err := Summarize(dir)
	if err != nil {
		t.Fatal(err)
	}
	got, _ := os.ReadFile(filepath.Join(dir, "summary.parquet"))
	if wanted, _ := os.ReadFile(filepath.Join(want, "summary.parquet")); a.Done != a.Total || len(got) == 0 || !slices.Equal(got, wanted) {
		t.Errorf("%s: the summary differs, with %d of %d done", dir, a.Done, a.Total)
	}
}

func TestResumeExtendAndShardsEqualOneRun(t *testing.T) {
	for name, settings := range everyProblem(t, t.TempDir()) {
		whole, pieces, sharded := t.TempDir(), t.TempDir(), t.TempDir()
		run(t, Options{Out: whole, Trace: TraceAll}, settings...)

		ctx, cancel := context.WithCancel(t.Context())
		shorter := append(slices.Clone(settings), "replications=25")
		_, _ = Run(ctx, scenario(shorter...), Options{Out: pieces, Trace: TraceAll, Workers: 1, Resume: true, Progress: func(int, int) { cancel() }})
		run(t, Options{Out: pieces, Trace: TraceAll, Resume: true}, shorter...)
		run(t, Options{Out: pieces, Trace: TraceAll, Resume: true}, settings...)
		sameStudy(t, pieces, whole)

		var wg sync.WaitGroup
		for _, shard := range []int{4, 0, 2} {
			wg.Go(func() {
				if _, err := Run(t.Context(), scenario(settings...), Options{Out: sharded, Trace: TraceAll, Shard: shard, Shards: 5}); err != nil {
					t.Error(err)
				}
			})
		}
		wg.Wait()
		if r, err := Summarize(sharded); err != nil || !slices.Equal(r.MissingShards, []int{1, 3}) {
			t.Fatalf("%s: got %+v, %v", name, r, err)
		}
		run(t, Options{Out: sharded, Trace: TraceAll, Shard: 3, Shards: 5}, settings...)
		run(t, Options{Out: sharded, Trace: TraceAll, Resume: true}, settings...)
		sameStudy(t, sharded, whole)
	}
}

var small = []string{"problem=matching", "instance.family.name=upper-triangular", "instance.family.n=3", "policies=ranking"}

func TestResumeNamesWhatDiffers(t *testing.T) {
	dir, inputs := t.TempDir(), t.TempDir()
	settings := everyProblem(t, inputs)["matching"]
	run(t, Options{Out: dir}, settings...)
	refuse := func(want string, o Options, more ...string) {
		t.Helper()
		o.Out, o.Resume = dir, true
		if _, err := Run(t.Context(), scenario(slices.Concat(settings, more)...), o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	refuse("seed was 1, and is now 2", Options{}, "seed=2")
	refuse("arrivals.count was 8", Options{}, "arrivals.count=9")
	refuse("was 40, and is now 39", Options{}, "replications=39")
	refuse("--trace", Options{Trace: 1})
	refuse("shards", Options{Shards: 2})
	refuse("precision cannot be used with shards", Options{Shards: 2}, "precision=0.1")
	lock, err := store.Lock(dir, "study", true)
	if err != nil {
		t.Fatal(err)
	}
	refuse("another run", Options{})
	_ = lock.Close()
	part := write(t, filepath.Join(dir, "runs"), "part-00000-000000000000.parquet", "PAR1")
	refuse("delete "+part, Options{})
	write(t, inputs, "e.csv", "type,node", "a,x")
	refuse("e.csv has changed", Options{})
	study, _ := store.ReadStudy(dir)
	study.Build = "other"
	if study.Write(dir) != nil {
		t.Fatal("cannot write the study")
	}
	refuse("the program was", Options{})
}

// A kill between the two renames of a checkpoint leaves events whose runs are not there.
func TestResumeDropsEventsAheadOfTheirRuns(t *testing.T) {
	whole, cut := t.TempDir(), t.TempDir()
	run(t, Options{Out: whole, Trace: TraceAll}, append(small, "replications=20")...)
	run(t, Options{Out: cut, Trace: TraceAll}, append(small, "replications=10")...)
	for _, name := range []string{"part-00000-000000000000.parquet", "part-00000-000000000015.parquet", ".part-00000-000000000000.parquet.DRAFT"} {
		if err := store.Copy(filepath.Join(whole, "events", "part-00000-000000000000.parquet"), filepath.Join(cut, "events", name)); err != nil {
			t.Fatal(err)
		}
	}
	run(t, Options{Out: cut, Trace: TraceAll, Resume: true}, append(small, "replications=20")...)
	sameStudy(t, cut, whole)
	if drafts, _ := filepath.Glob(filepath.Join(cut, "events", ".*")); len(drafts) > 0 {
		t.Errorf("%v is left", drafts)
	}
}

func TestPrecisionStopsAtOnePlace(t *testing.T) {
	settings := append(slices.Clone(small), "precision=0.005", `sweep.seed=[1, 2]`)
	whole, pieces := t.TempDir(), t.TempDir()
	want := run(t, Options{Out: whole, Trace: TraceAll, Workers: 1}, settings...)
	if row := want.Rows[0]; want.Done != want.Total || *row.RatioHigh-*row.Ratio > 0.005 || *row.RatioHigh-*row.Ratio < 0.0045 {
		t.Errorf("it stopped at %+v", row)
	}
	run(t, Options{Out: pieces, Trace: TraceAll, Workers: 7}, append(slices.Clone(settings), "precision=0.01")...)
	run(t, Options{Out: pieces, Trace: TraceAll, Workers: 7, Resume: true}, settings...)
	sameStudy(t, pieces, whole)
	if r, err := Replay(t.Context(), whole, ReplayOptions{Labels: []string{"greedy"}}); err != nil || r.Done != want.Done {
		t.Errorf("the replay does not pair with the study: %v", err)
	}
}

// brittle matches at random, and panics in the runs that it is told to.
type brittle struct{ fails func(m *matching.Market) bool }

func (brittle) Prepare(*matching.Market) error { return nil }

func (brittle) Match(m *matching.Market, r matching.Request) int {
	if node := r.Neighbour(m.Rand().IntN(r.Degree())); m.Free(node) {
		return node
	}
	return matching.Reject
}

func (p brittle) Reset(m *matching.Market) {
	if p.fails(m) {
		panic("on purpose")
	}
}

func withBrittle(o Options, fails func(m *matching.Market) bool) Options {
	o.Policies = []Policy{{Name: "brittle", New: func() any { return brittle{fails} }}}
	return o
}

func TestFinishedPartsOutliveAPanic(t *testing.T) {
	settings, never := append(slices.Clone(small), "replications=60"), func(*matching.Market) bool { return false }
	whole, cut, runs := t.TempDir(), t.TempDir(), 0
	run(t, withBrittle(Options{Out: whole, Trace: TraceAll}, never), settings...)
	_, err := Run(t.Context(), scenario(settings...), withBrittle(Options{Out: cut, Trace: TraceAll, Workers: 1}, func(*matching.Market) bool { runs++; return runs > 20 }))
	if err == nil || !strings.Contains(err.Error(), `policy "brittle", replication 20: it panicked`) {
		t.Fatalf("got %v", err)
	}
	if r, err := Summarize(cut); err != nil || r.Done != 20 {
		t.Fatalf("got %+v, %v", r, err)
	}
	run(t, withBrittle(Options{Out: cut, Trace: TraceAll, Resume: true}, never), settings...)
	sameStudy(t, cut, whole)
}

// The worker runs ahead of the tally, so it meets the panic. But no figure may depend on that.
func TestAFailurePastThePrecisionDoesNotCount(t *testing.T) {
	runs, failed := 0, make(chan struct{})
	o := withBrittle(Options{Workers: 1}, func(*matching.Market) bool {
		runs++
		if runs == 31 {
			close(failed)
		}
		return runs == 31
	})
	o.Progress = func(done, _ int) {
		if done == 29 {
			<-failed
		}
	}
	if r := run(t, o, append(slices.Clone(small), "precision=0.5", "min_replications=30", "sweep.seed=[1, 2]")...); r.Done != 60 {
		t.Errorf("%d replications, want 30 at each point", r.Done)
	}
}

func TestIntervalsCoverAfterStopping(t *testing.T) {
	// By hand: of the six rankings, one matches all three requests, and the others two.
	const studies, exact = 400, (3 + 5*2) / 18.0
	covered := 0
	for seed := range studies {
		row := run(t, Options{}, append(slices.Clone(small), "precision=0.01", "min_replications=50", fmt.Sprint("seed=", seed))...).Rows[0]
		if *row.RatioLow <= exact && exact <= *row.RatioHigh {
			covered++
		}
	}
	if share := float64(covered) / studies; math.Abs(share-0.95) > 4*math.Sqrt(0.95*0.05/studies) {
		t.Errorf("%v of the intervals cover", share)
	}
}
