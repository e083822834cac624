package problem

import (
	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/config"
)

// A Policy is a row of the catalogue.
type Policy struct {
	Name, Problem string
	About, Source string
	// Guarantee says in words what is proven, and under which conditions.
	Guarantee string
	// Departures says where we differ from the source, if we do.
	Departures string
	// New reads the parameters of a label.
	New func(*config.Section) Choice
}

// A Choice is a policy with its parameters settled. Only Make is required.
type Choice struct {
	// Make returns a new value of the problem's Policy interface.
	Make func() any
	// Random says that it draws random numbers.
	Random bool
	// Fits says why the policy cannot run under these conditions, if it cannot.
	Fits func(*Conditions) error
	// Guarantee gives the proven ratio for a run, or 0.
	Guarantee func(*Conditions) float64
	// Remark tells the user something about the guarantee, or gives "".
	Remark func(*Conditions) string
}

// Conditions are what a policy's needs and guarantees depend on.
type Conditions struct {
	Instance  Instance
	Forecast  *arrivals.Forecast
	Model     Model
	TypeNames []string
	// Size is the mean number of arrivals.
	Size float64
	// TrueForecast says that the forecast is the process's own, not a guess from rates or a history.
	TrueForecast bool
	// KeepLP says that the scenario keeps the LP as its benchmark.
	KeepLP bool

	// These are known only after a run.
	Arrivals    int
	Approximate bool
}

// A Model is a way in which requests come.
type Model int

// The models.
const (
	Oblivious   Model = iota // one sequence, fixed beforehand
	Adaptive                 // an adversary that sees each decision
	Permutation              // fixed requests in random order
	IID
	Poisson
	Groups  // fixed requests, each with a random time
	Varying // rates that change over time
)

// RandomOrder reports whether every order of a run's requests is equally likely.
func (m Model) RandomOrder() bool { return m == Permutation || m == IID || m == Poisson }

// SameRequests reports whether every run has the same requests, in whatever order.
func (m Model) SameRequests() bool { return m == Oblivious || m == Permutation || m == Groups }
