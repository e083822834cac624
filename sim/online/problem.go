package online

import (
	"math/rand/v2"

	"github.com/hindsight/hindsight/arrivals"
)

// A Problem is a model of online decisions. I is the type of an instance, and P that of a policy.
// Workers share an instance, so nothing may change it. Only Name, Load and NewWorld are required.
type Problem[I, P any] struct {
	Name, About string
	// Minimize says that the value is a cost.
	Minimize bool

	// Load reads the scenario's [instance].
	Load func(*Input) (Source[I], error)
	// Save, if set, is the reverse of Load: it writes the tables and keys that give this instance, without
	// a family. A replay of one replication calls it if the instance is redrawn. An error becomes a note.
	Save func(instance I, out *Output) error
	// NewWorld prepares a policy for an instance. An error refuses the scenario.
	NewWorld func(instance I, policy P, setting *Setting) (World, error)
	// NewSolver gives a solver for one goroutine. Without it, the problem has no benchmark.
	NewSolver func(instance I, options SolverOptions) Solver
	// Traits describes an instance to the engine and to the user.
	Traits func(instance I) Traits

	// Marks are the numbers that each request carries.
	Marks []Mark[I]
	// Figures are what a run reports beside its value.
	Figures []Figure
	// EventColumns are what an event holds beside the usual columns.
	EventColumns []EventColumn
	// Paths, if set, has the report draw how things move.
	Paths *Paths
	// Picture, if set, has the report draw the instance under a run: its graph, budgets or streets.
	Picture func(instance I) Picture

	// MainTable is the key, under [instance], of the table that --instance names. The default is "types".
	MainTable string
	// Families lists the values that Load takes for instance.family, for `simulate list`.
	Families []Family
	// Adversaries make up requests as they watch the policy.
	Adversaries []Adversary[I, P]
	// SearchSpaces say how small instances vary, for `simulate worst`. Most problems have one.
	SearchSpaces []SearchSpace
	// External makes a policy that asks a child process for each decision.
	External func(*Remote) P

	// HasLP says that the solver heeds SolverOptions.KeepLP, so that a scenario may have benchmark = "lp".
	HasLP bool
	// TakesUnknownTypes says that the world and the solver expect requests whose type only a log
	// names. These are numbered after the instance's own. Otherwise they are left out, with a note.
	TakesUnknownTypes bool
}

// A Source is what Load returns: a way to make the instance. For one that is not random, use [Fixed].
type Source[I any] struct {
	// Draw makes the instance. Its random numbers come from the scenario's seed.
	Draw func(*rand.Rand) (I, error)
	// Redraw asks for a new instance in each replication. All must have the same types.
	// After the first call, Draw is called from several goroutines.
	Redraw bool
}

// Fixed is the source of one instance.
func Fixed[I any](instance I) Source[I] {
	return Source[I]{Draw: func(*rand.Rand) (I, error) { return instance, nil }}
}

// Traits are what the engine needs to know about an instance. The zero Traits suit most.
type Traits struct {
	// Facts are printed under the summary, such as "30 types, 12 nodes". One that starts
	// with "warning: " comes last, and the report points to it.
	Facts []string
	// Types is needed only if the types do not come from [Input.Types].
	Types *Types
	// RandomOutcomes must be set if the world calls [Run.Outcomes].
	RandomOutcomes bool
	// OrderIndependent says that the benchmark depends on which requests come, and not on when.
	// If every replication has the same requests, it is then computed once.
	OrderIndependent bool
	// LonLat says that the places of Paths are longitude and latitude.
	LonLat bool
	// Seconds says that times are seconds, for the report's axes. Timestamps in a file say so too.
	Seconds bool
	// CheckSequence, if set, says why a sequence cannot be run. A study shows it the first sequence, before anything is stored.
	CheckSequence func(arrivals.Sequence) error
	// BenchmarkMethod, if set, says in a sentence how the benchmark of the first sequence is found. It is
	// printed with the Facts, unless the scenario wants no benchmark.
	BenchmarkMethod func(arrivals.Sequence) string
}

// Types are the kinds of request that can arrive. Each slice has an entry for each of Names, or is nil.
type Types struct {
	Names []string
	// Count is how many requests of each type come, under the processes that have fixed requests. The default is 1.
	Count []float64
	// Rate is how often each is expected, for the processes that draw types.
	Rate []float64
	// Group names the distribution of a type's time, under the process heterogeneous.
	Group []string
	// Release is the time at which each type's requests come.
	Release []float64
	// Times gives the distributions of the groups, if the scenario need not.
	Times func(horizon float64) map[string]arrivals.Distribution
	// Periods is an arrival process that the instance brings with it.
	Periods []arrivals.Step
}

// A Mark is a number that each request carries, such as a duration. It comes from the log's column
// of that name, or else is drawn before the run. So all policies and the solver meet the same ones.
type Mark[I any] struct {
	Name string
	// Rule says which numbers it may be. The default is any finite number.
	Rule Rule
	// Draw gives the mark of a request of a type. Without it, a log must have the column.
	Draw func(instance I, typ int, r *rand.Rand) float64
}

// A Figure is a column that a problem adds to the runs and to the summary.
type Figure struct {
	Name string
	// Average says that the figure is a mean over requests, which the world gives to [Run.Observe].
	// Otherwise the world gives it to [Run.SetFigure].
	Average bool
	// Unit is for the report's axes. "time" is the scenario's unit of time. Any other, such as "km", is shown as it is.
	Unit string
	// Headline has the report of a sweep plot the figure at the top, and not only among the details.
	Headline bool
}

// An EventColumn is a column that a problem adds to the events. If a mark has the same name,
// each arrive event holds that mark.
type EventColumn struct {
	Name string
	// Integer stores the column as integers.
	Integer bool
}

// A Family is a way to generate instances.
type Family struct {
	Name, About string
	Params      []Param
}

// A Param is a key that a family takes. Its Default is nil if it has no fixed one.
type Param struct {
	Name    string
	Default any
}
