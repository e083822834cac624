// Package fault turns panics in other people's code into errors, and says whose fault an error is.
package fault

import (
	"fmt"
	"runtime"
	"strings"
)

// An Abort is a panic that ends a run on purpose, with that error.
type Abort struct{ Err error }

// A Panic is any other panic, as an error.
type Panic struct {
	Site  string // such as " at main.go:12", or empty
	Cause any
}

func (p Panic) Error() string { return fmt.Sprintf("it panicked%s: %v", p.Site, p.Cause) }

// Guard calls f, and turns its panic into an error that says where it happened.
func Guard(f func() error) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case Abort:
			err = cause.Err
		default:
			err = Panic{site(), cause}
		}
	}()
	return f()
}

// site gives the innermost place of the panic in hand that is neither in Go's runtime nor in the
// contract, since what panics there was misused by its caller.
func site() string {
	calls := make([]uintptr, 32)
	frames := runtime.CallersFrames(calls[:runtime.Callers(3, calls)])
	for {
		f, more := frames.Next()
		inRuntime := strings.HasPrefix(f.Function, "runtime.") || strings.HasPrefix(f.Function, "internal/")
		inContract := strings.Contains(f.Function, "/sim/online.") || strings.Contains(f.Function, "/internal/input.(*Columns)")
		if !inRuntime && !inContract {
			return fmt.Sprintf(" at %s:%d", f.File, f.Line)
		}
		if !more {
			return ""
		}
	}
}

// InProblem is a mistake in a problem's own code, for which no policy is to blame.
type InProblem struct {
	Problem string
	Err     error
}

func (e InProblem) Error() string { return fmt.Sprintf("problem %q: %v", e.Problem, e.Err) }
func (e InProblem) Unwrap() error { return e.Err }

// InChild is the failure of an external policy's process, which is no fault of the scenario.
type InChild struct{ Err error }

func (e InChild) Error() string { return e.Err.Error() }
func (e InChild) Unwrap() error { return e.Err }

// NotFinite says that a study's cases cannot all be tried, and What stands in the way.
// Remedy may be empty.
type NotFinite struct{ What, Remedy string }

func (e NotFinite) Error() string {
	return strings.TrimSuffix(e.What+", so its cases cannot be enumerated; "+e.Remedy, "; ")
}

// InRun is the failure of a run that was played to check a scenario, which is no fault of the scenario.
type InRun struct{ Err error }

func (e InRun) Error() string { return e.Err.Error() }
func (e InRun) Unwrap() error { return e.Err }
