// Package problem is what a problem offers to the code that runs studies, and what
// the problems share in reading their instances.
package problem

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/config"
	"github.com/hindsight/hindsight/metrics"
)

// A Descriptor is all that the rest of the program knows of a problem.
type Descriptor struct {
	Name, About string
	Minimize    bool
	// Main is the key, under [instance], of the main table.
	Main string
	// Figures and EventColumns are the columns that it adds to runs and to events.
	Figures, EventColumns []string
	// Load reads [instance], and closes the section.
	Load        func(*config.Section, *Env) (Source, error)
	Families    []Entry
	Adversaries []Adversary
	// Adapt is for a problem whose policies another one shares. It hides their public types from the world.
	Adapt func(policy any) (any, error)
}

// An Entry is a line of a list that users choose from.
type Entry struct {
	Name, About string
	Params      []config.Param
}

// A Source gives the instance. Unless Redraw is set, it is called once.
type Source struct {
	Draw func(*rand.Rand) (Instance, error)
	// Redraw asks for a new instance in each replication. All have the same Types.
	Redraw bool
}

// Fixed is the source of one instance.
func Fixed(in Instance) Source {
	return Source{Draw: func(*rand.Rand) (Instance, error) { return in, nil }}
}

// An Adversary makes up each request after seeing the policy's last decision.
type Adversary struct {
	Name, About string
	// New reads its parameters from [arrivals]. The function that it returns makes the
	// instance, out of the scenario's own if there is one, and otherwise nil.
	New func(*config.Section) func(given Instance) (Instance, error)
}

// An Instance is safe for concurrent use.
type Instance interface {
	Types() *Types
	Traits() Traits
	// World checks that policy implements the problem's interface, and prepares it.
	World(policy any, s *Setting) (World, error)
	// Hindsight returns a solver for one goroutine. An adversary's instance has none. If
	// it will be called many times, typical is a sequence that it can warm up on, and otherwise nil.
	Hindsight(typical *arrivals.Sequence) Solver
}

// A Recorder is an adversary's instance that can turn what it made up into a fixed instance
// and sequence, for another policy to meet.
type Recorder interface {
	Recorded(made []Made) (Instance, arrivals.Sequence, error)
}

// Recorded numbers the types of made-up requests. define is called for the first request of each.
func Recorded(made []Made, define func(m Made) (kind int32, err error)) (seq arrivals.Sequence, err error) {
	kinds := map[string]int32{}
	for _, m := range made {
		if _, known := kinds[m.Type]; !known {
			if kinds[m.Type], err = define(m); err != nil {
				return seq, fmt.Errorf("the stored type %q is damaged: %w", m.Type, err)
			}
		}
		seq.Times, seq.Types = append(seq.Times, m.Time), append(seq.Types, kinds[m.Type])
	}
	return seq, nil
}

// ByName is the Recorded of an adversary that chooses among the types of a fixed instance.
func ByName(in Instance, made []Made) (Instance, arrivals.Sequence, error) {
	seq, err := Recorded(made, func(m Made) (int32, error) {
		if kind := slices.Index(in.Types().Names.List, m.Type); kind >= 0 {
			return int32(kind), nil
		}
		return 0, errors.New("the adversary has no such type")
	})
	return in, seq, err
}

// Traits are what the runner needs to know about an instance.
type Traits struct {
	// OrderFree says that the benchmark depends on which requests come, not on when.
	OrderFree bool
	// Drawn says that decisions have random outcomes.
	Drawn bool
	// Announced is the number of arrivals, if an adversary tells it.
	Announced int
	// Horizon is the time by which an adversary has finished.
	Horizon float64
	// Admit, if set, says why a sequence cannot be run, if it cannot.
	Admit func(arrivals.Sequence) error
	// Facts describe the instance to the user.
	Facts []string
}

// A World runs one policy, on one goroutine.
type World interface {
	Run(*Run) (Outcome, error)
}

// A Solver gives the benchmark of a sequence.
type Solver func(arrivals.Sequence) (Benchmark, error)

// A Benchmark is the value of the best decisions in hindsight, or what stands in for it.
type Benchmark struct {
	Value float64
	Kind  metrics.Kind
}

// An Outcome is how a run ended.
type Outcome struct {
	Value   float64
	Figures [metrics.MaxFigures]float64
	// Benchmark is set by an adversary, whose sequence is the policy's own.
	Benchmark Benchmark
	// Approximate says that the policy had to do without an exact solver.
	Approximate bool
}

// A Family generates the data of instances, in a problem's own form T.
type Family[T any] struct {
	Name, About string
	// New reads the parameters, and returns the generator.
	New func(*config.Section) func(*rand.Rand) T
}

// Entries lists families for a Descriptor.
func Entries[T any](families []Family[T]) []Entry {
	entries := make([]Entry, len(families))
	for i, f := range families {
		s := config.Read(nil, "")
		f.New(s)
		entries[i] = Entry{f.Name, f.About, s.Params()}
	}
	return entries
}

// ReadFamily reads [instance.family]. The generator is nil if there is none, or if it
// is wrong, which closing the section then reports.
func ReadFamily[T any](instance *config.Section, main string, families []Family[T]) (generate func(*rand.Rand) T, redraw bool) {
	s := instance.Shorthand("family")
	if !instance.Has("family") {
		return nil, false
	}
	if instance.Has(main) {
		instance.Fail("family", "give either a family or the table %s, not both", main)
	}
	names := make([]string, len(families))
	for i, f := range families {
		names[i] = f.Name
	}
	name := s.Choice("name", "", names...)
	redraw = s.Bool("redraw", false)
	for _, f := range families {
		if f.Name == name {
			return f.New(s), redraw
		}
	}
	s.Fail("name", "the family needs a name, out of %q", names)
	return nil, false
}
