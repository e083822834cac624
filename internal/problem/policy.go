package problem

import (
	"github.com/hindsight/hindsight/internal/input/config"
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
