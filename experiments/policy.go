package experiments

import (
	"context"
	"time"

	"github.com/hindsight/hindsight/internal/catalogue"
	"github.com/hindsight/hindsight/internal/point"
	"github.com/hindsight/hindsight/internal/system/child"
	_ "github.com/hindsight/hindsight/policies" // it registers the built-in problems
	"github.com/hindsight/hindsight/sim/online"
)

// Register makes a problem and its policies known to scenarios, and so to the command line.
// To add policies to a problem that is known already, such as matching.Definition, register it again with them.
//
// Register panics if the problem is incomplete, or if a name is taken.
func Register[I, P any](problem *online.Problem[I, P], policies ...online.Policy[I, P]) {
	if problem == nil {
		panic("experiments.Register: the problem is nil")
	}
	if err := catalogue.Register(catalogue.NewEntry(problem, policies...)); err != nil {
		panic("experiments.Register: " + err.Error())
	}
}

// A Policy is one of your own, for one study. For one that has a guarantee, or that the command line can name, see [Register].
type Policy struct {
	Name string
	// New returns a new value of the problem's Policy interface, such as matching.Policy.
	// Each worker calls it for one of its own.
	New func() any
	// Deterministic says that it draws no random numbers, so that one replication may be enough.
	Deterministic bool
	// NewWith stands in place of New, for a policy that takes parameters, as in mine:alpha=0.1.
	NewWith func(*online.Params) any

	program *child.Program
	lanes   int // the most runs at once, for a policy that the parent process runs
}

// External gives a policy that a shell command runs, in any language, as docs/external.md describes.
// The timeout is for each answer. Call stop once the study has ended, to end the processes.
func External(ctx context.Context, name, command string, timeout time.Duration) (policy Policy, stop func()) {
	if parent, lanes := child.ParentOf(ctx), child.LanesOf(command); parent != nil && lanes > 0 {
		return Policy{Name: name, program: parent.Program(name), lanes: lanes}, func() {}
	}
	program := child.NewProgram(ctx, command, timeout)
	return Policy{Name: name, program: program}, program.Close
}

func (p Policy) row() catalogue.Policy {
	switch {
	case p.program != nil:
		row := point.External(p.Name, p.program)
		row.Deterministic = p.Deterministic
		return row
	case p.NewWith != nil:
		return catalogue.Policy{Name: p.Name, New: p.NewWith, Deterministic: p.Deterministic}
	}
	// Configure spares New a call that would only ask for its parameters.
	return catalogue.Policy{Name: p.Name, Configure: func(*online.Params) catalogue.Policy {
		return catalogue.Policy{New: func(*online.Params) any { return p.New() }, Deterministic: p.Deterministic}
	}}
}
