package problem

// A Universal makes a policy for any problem, given its name.
type Universal interface{ For(problem string) any }

// A Remote is a policy that lives in another process.
type Remote interface {
	// Explain adds what the process said to an error that ends the run.
	Explain(error) error
	// Leave frees the process for another instance.
	Leave()
}

// An Abort is the panic by which a policy ends a run on purpose, where it cannot return an error.
type Abort struct{ Err error }

// A RemoteError is the failure of a Remote, which is no fault of the scenario.
type RemoteError struct{ Err error }

func (e RemoteError) Error() string { return e.Err.Error() }
func (e RemoteError) Unwrap() error { return e.Err }
