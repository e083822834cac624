package online

import "github.com/hindsight/hindsight/arrivals"

// A Policy describes an online algorithm for a [Problem] with the same I and P: its name, how to make it,
// and what is proven of it. Name is required, with New or Configure.
type Policy[I, P any] struct {
	Name, About string
	// Source cites where it comes from, and Departures says where it differs from that.
	Source, Departures string
	// GuaranteeText says in words what is guaranteed, and under which conditions.
	GuaranteeText string

	// New makes a policy for one worker. It reads the parameters of a label such as
	// mine:alpha=0.1, and must read all of them on every call.
	New func(*Params) P
	// Deterministic says that it draws no random numbers, so that one replication may be enough.
	Deterministic bool
	// Fits says why the policy cannot run under these conditions, if it cannot.
	Fits func(*Conditions[I]) error
	// Guarantee gives the proven ratio for a run, or 0 where the proof does not apply.
	Guarantee func(*Conditions[I]) float64
	// Remark gives a line for the user to read under the summary, or "".
	Remark func(*Conditions[I]) string
	// BytesPerArrival is the memory that it keeps of each request, if that could fill the machine.
	BytesPerArrival float64

	// Configure is for a policy whose guarantee or needs depend on its parameters. It reads them,
	// and gives a Policy whose fields from New to BytesPerArrival stand in place of those above.
	Configure func(*Params) Policy[I, P]
}

// Conditions are what a policy's needs and guarantee may depend on.
type Conditions[I any] struct {
	Instance I
	RunConditions
}

// RunConditions are the conditions apart from the instance: how requests arrive, and what is known of them.
type RunConditions struct {
	// Model is the kind of arrival process, such as random order.
	Model arrivals.Model
	// Forecast is what the policy is told of the arrivals.
	Forecast  *arrivals.Forecast
	TypeNames []string
	// Size is the mean number of arrivals.
	Size float64
	// TrueForecast says that the forecast is the process's own, and not a guess from rates or a history, and has no noise.
	TrueForecast bool
	// Noise is the share of the forecast that the scenario has made false.
	Noise float64
	// KeepLP says that the scenario keeps the LP as its benchmark.
	KeepLP bool

	// Arrivals and Approximate are those of the run that has just ended, as in its [Result]. Only Guarantee sees them.
	Arrivals    int
	Approximate bool
}
