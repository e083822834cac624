package routing

import (
	"fmt"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/problem"
	"github.com/hindsight/hindsight/internal/solver/tour"
	"github.com/hindsight/hindsight/sim/internal/builtin"
	"github.com/hindsight/hindsight/sim/online"
)

// Definition is the problem, for [online.NewTrial] and for policies that are registered with it.
var Definition = &online.Problem[*Instance, Policy]{
	Name:     "routing",
	About:    "drive servers to requests as they are released, or pay their penalties",
	Minimize: true,

	Load:      builtin.Loader(load),
	Save:      save,
	NewWorld:  newFixedWorld,
	NewSolver: newSolver,
	Traits:    (*Instance).traits,

	Figures:      []online.Figure{{Name: "makespan", Unit: "time"}, {Name: "penalty"}, {Name: "wait", Average: true, Unit: "time"}},
	EventColumns: []online.EventColumn{{Name: "server", Integer: true}, {Name: "x"}, {Name: "y"}},
	Paths:        &online.Paths{Mover: "server", X: "x", Y: "y", Served: serve},

	MainTable:         "requests",
	Families:          builtin.Families(families),
	SearchSpaces:      searchSpaces,
	Adversaries:       adversaries,
	External:          func(r *online.Remote) Policy { return external{r} },
	TakesUnknownTypes: true,
}

// Problem describes routing in an internal type. Use [Definition].
var Problem = problem.Describe(Definition)

// The shapes of space, as messages name them.
const (
	halfLine = "on the half-line"
	line     = "on the line"
	inPlane  = "in the plane"
	onSphere = "on the globe"
	inMatrix = "in a distance matrix"
	onGraph  = "on a graph"
)

// An Instance is a space, the servers, and the place, penalty and prize of each type of request.
type Instance struct {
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

func (in *Instance) traits() online.Traits {
	facts := []string{fmt.Sprintf("%s of request %s", input.Counted(len(in.places), "type"), in.shape)}
	if in.closure != nil {
		facts = append(facts, "the distances break the triangle inequality, so no guarantee holds")
	}
	isGlobe := in.shape == onSphere
	return online.Traits{Facts: facts, Types: builtin.Types(in.types), LonLat: isGlobe, Seconds: isGlobe, CheckSequence: in.admit}
}

// DescribeSpace says where the requests lie, in words such as "in the plane".
func (in *Instance) DescribeSpace() string { return in.shape }

// HalfLine reports whether every request lies on a line, on one side of the origin.
func (in *Instance) HalfLine() bool { return in.shape == halfLine }

// Line reports whether every request lies on a line through the origin.
func (in *Instance) Line() bool { return in.shape == halfLine || in.shape == line }

// Metric reports whether travel times obey the triangle inequality.
func (in *Instance) Metric() bool { return in.closure == nil }

// RealTime reports whether each request must be accepted or rejected on its release.
func (in *Instance) RealTime() bool { return in.realTime }

// Servers is the number of servers.
func (in *Instance) Servers() int { return in.servers }

// Quota is the prize that must be collected.
func (in *Instance) Quota() float64 { return in.quota }

// knows reports whether a type is the instance's own, and not one that only a log names.
func (in *Instance) knows(typ int32) bool { return int(typ) < len(in.places) }

// admit refuses a sequence that is too long for the solvers, or that cannot meet the quota.
func (in *Instance) admit(seq arrivals.Sequence) error {
	if len(seq.Types) > tour.MaxRequests && in.shape != halfLine && in.shape != inSplitSpace {
		return fmt.Errorf("a run has %d requests, past routing's limit of %d; choose a window, or set a limit", len(seq.Types), tour.MaxRequests)
	}
	prize := 0.0
	for _, typ := range seq.Types {
		if in.knows(typ) {
			prize += in.prize[typ]
		}
	}
	if !tour.Meets(prize, in.quota) {
		return fmt.Errorf("instance.quota: %v cannot be met, since the prizes of all the requests that come sum to %v", in.quota, prize)
	}
	return nil
}
