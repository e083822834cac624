// Repairman is the whole of simulate, with the dynamic travelling repairman of Bertsimas and
// van Ryzin (1991). Requests appear in the unit square, and one server drives to each and works there.
package main

import (
	"math/rand/v2"

	"github.com/hindsight/hindsight/cmd/simulate/cli"
	"github.com/hindsight/hindsight/experiments"
	"github.com/hindsight/hindsight/sim/online"
)

// An Instance says how fast the server drives, and how long it works.
type Instance struct {
	speed       float64
	meanService []float64 // for each type
	exponential bool
}

var inSquare = online.Rule{Wants: "from 0 to 1", Holds: func(v float64) bool { return 0 <= v && v <= 1 }}

// The problem has no NewSolver, since the best tour in hindsight is NP-hard to find.
var problem = &online.Problem[*Instance, Policy]{
	Name: "repairman", About: "one server drives to requests; the cost is their total time in the system", Minimize: true,
	Load: load, NewWorld: newWorld,
	Marks: []online.Mark[*Instance]{
		{Name: "x", Rule: inSquare, Draw: drawCoordinate},
		{Name: "y", Rule: inSquare, Draw: drawCoordinate},
		{Name: "service", Rule: online.NonNegative, Draw: drawService},
	},
	Figures:      []online.Figure{{Name: "system_time", Average: true, Unit: "time"}},
	EventColumns: []online.EventColumn{{Name: "server", Integer: true}, {Name: "x"}, {Name: "y"}, {Name: "service"}},
	Paths:        &online.Paths{Mover: "server", X: "x", Y: "y", Served: "finish"},
}

func load(in *online.Input) (online.Source[*Instance], error) {
	instance := &Instance{
		speed:       in.Keys().Float("speed", 1, online.Positive),
		exponential: in.Keys().Bool("exponential", false),
	}
	types, err := in.Types(online.Column{Name: "mean_service", Rule: online.NonNegative, Optional: true, Default: 0.1})
	if err != nil {
		return online.Source[*Instance]{}, err
	}
	instance.meanService = types.Numbers("mean_service")
	return online.Fixed(instance), nil
}

func drawCoordinate(_ *Instance, _ int, random *rand.Rand) float64 { return random.Float64() }

func drawService(in *Instance, typ int, random *rand.Rand) float64 {
	if in.exponential {
		return in.meanService[typ] * random.ExpFloat64()
	}
	return in.meanService[typ]
}

func main() {
	experiments.Register(problem, policies...)
	cli.Main()
}
