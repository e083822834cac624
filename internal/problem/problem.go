// Package problem is what a problem offers to the code that runs studies, and what
// the problems share in reading their instances.
package problem

import (
	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/metrics"
	"github.com/hindsight/hindsight/sim/online"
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
	Load        func(*config.Section, *input.Env) (Source, error)
	Families    []input.Entry
	Adversaries []Adversary
	// HasLP says that an LP bounds the optimum, so that a scenario may ask for it as the benchmark.
	HasLP    bool
	External func(*online.Remote) any
	// Adapt is for a problem whose policies another one shares. It hides their public types from the world.
	Adapt func(policy any) (any, error)
}

// A Source gives the instance.
type Source = input.Source[Instance]

// An Instance is safe for concurrent use.
type Instance interface {
	Types() *input.Types
	Traits() Traits
	// World checks that policy implements the problem's interface, and prepares it.
	World(policy any, s *Setting) (World, error)
	// Hindsight returns a solver for one goroutine. An adversary's instance has none.
	Hindsight(SolverOptions) Solver
}

// SolverOptions say how a solver will be used.
type SolverOptions struct {
	// Typical is a sequence to warm up on, if the solver will be called many times. Otherwise it is nil.
	Typical *arrivals.Sequence
	// KeepLP asks for the LP as the benchmark, even where the exact optimum is within reach.
	KeepLP bool
}

// Traits are what the runner needs to know about an instance.
type Traits struct {
	// OrderFree says that the benchmark depends on which requests come, not on when.
	OrderFree bool
	// Drawn says that decisions have random outcomes.
	Drawn bool
	// Announced is the number of arrivals, if an adversary tells it.
	Announced int
	// MostRequests bounds the number of arrivals of an adversary that announces none. It may be 0.
	MostRequests int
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

// A Benchmark is the contract's.
type Benchmark = online.Benchmark

// An Outcome is how a run ended.
type Outcome struct {
	Value   float64
	Figures [metrics.MaxFigures]float64
	// Benchmark is set by an adversary, whose sequence is the policy's own.
	Benchmark Benchmark
	// Approximate says that the policy had to do without an exact solver.
	Approximate bool
}
