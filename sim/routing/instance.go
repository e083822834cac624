package routing

import (
	"fmt"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/problem"
	"github.com/hindsight/hindsight/internal/solver/tour"
	"github.com/hindsight/hindsight/metrics"
	"github.com/hindsight/hindsight/sim/online"
)

// Problem describes routing to package experiments. Its type is internal.
var Problem = &problem.Descriptor{
	External:     func(r *online.Remote) any { return external{r} },
	Name:         "routing",
	About:        "drive servers to requests as they are released, or pay their penalties",
	Minimize:     true,
	Main:         "requests",
	Figures:      []string{"makespan", "penalty"},
	EventColumns: []string{"server", "x", "y"},
	Load:         load,
	Families:     input.Entries(families),
	Adversaries:  adversaries,
}

// The shapes of space, as messages name them.
const (
	halfLine = "on the half-line"
	line     = "on the line"
	inPlane  = "in the plane"
	onSphere = "on the globe"
	inMatrix = "in a distance matrix"
	onGraph  = "on a graph"
)

type instance struct {
	types  *input.Types
	space  space
	shape  string
	origin place
	// closure has the shortest ways, where the space's own distances are not those. It is nil in a metric space.
	closure        space
	places         []place
	penalty, prize []float64
	speed, quota   float64
	servers        int
	realTime       bool
}

func (in *instance) Types() *input.Types { return in.types }

func (in *instance) Traits() problem.Traits {
	facts := []string{fmt.Sprintf("%d types of request %s", len(in.places), in.shape)}
	if in.closure != nil {
		facts = append(facts, "the distances break the triangle inequality, so no guarantee holds")
	}
	return problem.Traits{Facts: facts, Admit: in.admit}
}

// These are what the policies' needs and guarantees depend on.
func (in *instance) Shape() string  { return in.shape }
func (in *instance) HalfLine() bool { return in.shape == halfLine }
func (in *instance) Line() bool     { return in.shape == halfLine || in.shape == line }
func (in *instance) Metric() bool   { return in.closure == nil }
func (in *instance) RealTime() bool { return in.realTime }
func (in *instance) Servers() int   { return in.servers }
func (in *instance) Quota() float64 { return in.quota }

func (in *instance) admit(seq arrivals.Sequence) error {
	if len(seq.Types) > tour.MaxRequests && in.shape != halfLine && in.shape != inSplitSpace {
		return fmt.Errorf("a run has %d requests, past routing's limit of %d; choose a window, or set a limit", len(seq.Types), tour.MaxRequests)
	}
	prize := 0.0
	for _, kind := range seq.Types {
		if int(kind) < len(in.prize) {
			prize += in.prize[kind]
		}
	}
	if !tour.Meets(prize, in.quota) {
		return fmt.Errorf("instance.quota: %v cannot be met, since the prizes of all the requests that come sum to %v", in.quota, prize)
	}
	return nil
}

func (in *instance) Hindsight(problem.SolverOptions) problem.Solver {
	var solver tour.Solver
	var places []place
	var requests []tour.Request
	return func(seq arrivals.Sequence) (problem.Benchmark, error) {
		if err := in.admit(seq); err != nil {
			return problem.Benchmark{}, err
		}
		places, requests = append(places[:0], in.origin), requests[:0]
		for k, kind := range seq.Types {
			if int(kind) < len(in.places) {
				places = append(places, in.places[kind])
				requests = append(requests, tour.Request{Release: seq.Times[k], Penalty: in.penalty[kind], Prize: in.prize[kind]})
			}
		}
		return in.benchmark(&solver, places, requests), nil
	}
}

// benchmark takes the origin's place, and then each request's.
func (in *instance) benchmark(solver *tour.Solver, places []place, requests []tour.Request) problem.Benchmark {
	times := func(s space) func(a, b int) float64 {
		return func(a, b int) float64 { return s.distance(places[a+1], places[b+1]) / in.speed }
	}
	result := solver.Benchmark(&tour.Problem{
		Requests: requests, Time: times(in.space), Servers: in.servers, Quota: in.quota, Metric: in.Metric(), HalfLine: in.HalfLine(),
	}, times(in.closure))
	if !result.Exact() {
		return problem.Benchmark{Value: result.Bound, Kind: metrics.Bound, Feasible: result.Best.Cost(), HasFeasible: true}
	}
	return problem.Benchmark{Value: result.Bound, Kind: metrics.Optimum}
}
