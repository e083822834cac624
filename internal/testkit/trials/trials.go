// Package trials lets a problem's tests play its policies on an online.Trial, with no result folder.
// A test in the problem's own package cannot import it, since the catalogue imports the problem: use package NAME_test.
package trials

import (
	"context"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/catalogue"
	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/output/store"
	"github.com/hindsight/hindsight/internal/point"
	"github.com/hindsight/hindsight/metrics"
	_ "github.com/hindsight/hindsight/policies" // it registers the built-in problems
	"github.com/hindsight/hindsight/sim/online"
)

// A Fataler is a *testing.T or a *rapid.T.
type Fataler interface {
	Helper()
	Fatal(...any)
}

// A Study is a scenario without a sweep, with each policy prepared.
type Study struct {
	*point.Point
	*point.Runner
	Notes []string
}

// Load reads settings of the form key=value, as --set does. If own is not nil, it is a value of the
// problem's Policy interface, which the settings name as "own".
func Load(own any, settings ...string) (*Study, error) {
	var root *config.Node
	for _, setting := range settings {
		key, value, _ := strings.Cut(setting, "=")
		root = root.With(config.SplitKey(key), config.ParseValue(value, config.Origin{}))
	}
	s := new(Study)
	loader := &point.Loader{Env: &input.Env{Note: func(note string) { s.Notes = append(s.Notes, note) }}}
	defer loader.Env.Close()
	if own != nil {
		loader.Own = []catalogue.Policy{{Name: "own", New: func(*online.Params) any { return own }}}
	}
	var err error
	s.Point, err = loader.Load(root)
	if err != nil {
		return nil, err
	}
	s.Runner, err = point.NewRunner(s.Point, point.RunnerOptions{Context: context.Background(), Workers: 1})
	return s, err
}

// Open is Load for a scenario of built-in policies that must be right.
func Open(t Fataler, settings ...string) *Study {
	t.Helper()
	s, err := Load(nil, settings...)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// A Run is one policy's run, with its events and those of the solution in hindsight.
type Run = point.TracedRun

// Tally plays so many replications without tracing.
func (s *Study) Tally(t Fataler, replications int) *metrics.Tally {
	t.Helper()
	tally := &metrics.Tally{Minimize: s.Problem.Minimize, Drawn: s.Traits.RandomOutcomes}
	var block store.Block
	for replication := range replications {
		block = store.Block{Runs: block.Runs[:0]}
		if err := s.Replicate(replication, &block, nil); err != nil {
			t.Fatal(err)
		}
		tally.Add(block.Runs)
	}
	return tally
}

// DoesNotAllocate checks that a replication allocates nothing, once the buffers have grown.
func (s *Study) DoesNotAllocate(t testing.TB) {
	t.Helper()
	var block store.Block
	replicate := func() {
		block.Runs = block.Runs[:0]
		if err := s.Replicate(0, &block, nil); err != nil {
			t.Fatal(err)
		}
	}
	replicate()
	if n := testing.AllocsPerRun(20, replicate); n != 0 {
		t.Errorf("%v allocations a replication", n)
	}
}
