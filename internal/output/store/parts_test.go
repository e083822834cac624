package store

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/parquet-go/parquet-go"

	"github.com/hindsight/hindsight/metrics"
	"github.com/hindsight/hindsight/sim/online"
)

const replications = 4

// adversarial has two points, of which every table has rows, and some replications that are not traced.
func adversarial() *Study {
	point := Point{Policies: []string{"p"}, Replications: replications, Adaptive: true, Hindsight: true}
	return &Study{Stamp: "stamp", Trace: replications - 1, Points: []Point{point, point}}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// nthBlock is one replication, counted over all points. Its words are its own, so each row group has another dictionary.
func nthBlock(t *testing.T, s *Study, n int) *Block {
	point, replication, name := n/replications, n%replications, fmt.Sprint("type ", n)
	b := &Block{
		Runs:      []metrics.Run{{Point: point, Replication: replication, Policy: "p", Value: float64(n)}},
		Generated: [][]online.Generated{{{Type: name}, {Type: name, Time: 1}}},
	}
	for _, chunk := range []**Chunk{&b.Events, &b.Hindsight} {
		if replication < s.Trace {
			tracer := NewTracer(s, "")
			tracer.Begin(point, replication, "p")
			tracer.Record(&online.Event{Kind: "arrive", Type: name})
			var err error
			*chunk, err = tracer.Finish()
			must(t, err)
		}
	}
	return b
}

// written stores some blocks, with checkpoints as often as asked, and gives the folder.
func written(t *testing.T, s *Study, dir string, from, to int, every time.Duration) string {
	p := NewParts(s, dir)
	p.every = every
	for n := from; n < to; n++ {
		must(t, p.Add(nthBlock(t, s, n)))
	}
	must(t, p.Commit())
	return dir
}

func sameRows(t *testing.T, got, want string) {
	t.Helper()
	rows := func(dir, table string) (rows []string) {
		paths, err := PartsOf(dir, table)
		must(t, err)
		for _, path := range paths {
			part, err := parquet.ReadFile[any](path)
			must(t, err)
			for _, row := range part {
				rows = append(rows, fmt.Sprint(row))
			}
		}
		return rows
	}
	for _, table := range Tables {
		if got, want := rows(got, table), rows(want, table); !slices.Equal(got, want) || len(want) == 0 {
			t.Errorf("%s has\n%v, want\n%v", table, got, want)
		}
	}
}

func read(t *testing.T, s *Study, dir string) *Contents {
	t.Helper()
	c, err := s.Read(dir, Every, func([]metrics.Run) error { return nil })
	must(t, err)
	return c
}

func TestAPartGrowsAtEachCheckpoint(t *testing.T) {
	s, dir := adversarial(), t.TempDir()
	p := NewParts(s, dir)
	p.every = 0
	for n := range 2 * replications {
		must(t, p.Add(nthBlock(t, s, n)))
		if c := read(t, s, dir); len(c.Parts) != 1 || len(c.Incomplete()) > 0 || len(c.orphans) > 0 {
			t.Fatalf("after checkpoint %d, the folder has %+v", n, c)
		}
		sameRows(t, dir, written(t, s, t.TempDir(), 0, n+1, time.Hour))
	}
}

// A kill between the renames of a checkpoint leaves side tables that are longer than the runs.
func TestRecoverTrimsAGrownPart(t *testing.T) {
	s := adversarial()
	whole, name := written(t, s, t.TempDir(), 0, 2*replications, 0), partName(Key{})
	for done := 1; done < 2*replications; done++ {
		for renamed := 1; renamed <= len(sideTables); renamed++ {
			dir := written(t, s, t.TempDir(), 0, done, 0)
			for _, table := range sideTables[:renamed] {
				must(t, Copy(filepath.Join(whole, table, name), filepath.Join(dir, table, name)))
			}
			must(t, read(t, s, dir).Recover())
			sameRows(t, dir, written(t, s, t.TempDir(), 0, done, 0))
			written(t, s, dir, done, 2*replications, 0)
			sameRows(t, dir, whole)
			if lacking := read(t, s, dir).Incomplete(); len(lacking) > 0 {
				t.Errorf("after a kill at %d: %+v", done, lacking[0])
			}
		}
	}
}

// A copy of a running study may take the events before a checkpoint, and the runs after it.
func TestEventsThatEndBeforeTheirRuns(t *testing.T) {
	s, name := adversarial(), partName(Key{})
	early := written(t, s, t.TempDir(), 0, replications+1, 0)
	dir := written(t, s, t.TempDir(), 0, 2*replications, 0)
	must(t, Copy(filepath.Join(early, eventsTable, name), filepath.Join(dir, eventsTable, name)))
	if lacks := read(t, s, dir).Parts[0].Lacks; !slices.Equal(lacks, []string{eventsTable}) {
		t.Errorf("it lacks %v", lacks)
	}
}

func TestRetryWaitsOnlyForABusyFile(t *testing.T) {
	busy := func(err error) bool { return errors.Is(err, os.ErrPermission) }
	for _, c := range []struct {
		fault, want error
		limit       time.Duration
		tries       int
	}{
		{os.ErrPermission, nil, time.Hour, 3},
		{os.ErrPermission, os.ErrPermission, -1, 1},
		{os.ErrNotExist, os.ErrNotExist, time.Hour, 1},
	} {
		tries := 0
		err := retry(func() error {
			tries++
			if tries == 3 {
				return nil
			}
			return c.fault
		}, busy, c.limit)
		if !errors.Is(err, c.want) || tries != c.tries {
			t.Errorf("%+v: got %v after %d tries", c, err, tries)
		}
	}
}
