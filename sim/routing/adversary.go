package routing

import (
	"encoding/json"
	"errors"
	"math"
	"slices"
	"strconv"

	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/solver/tour"
	"github.com/hindsight/hindsight/sim"
	"github.com/hindsight/hindsight/sim/internal/builtin"
	"github.com/hindsight/hindsight/sim/online"
)

var adversaries = []online.Adversary[*Instance, Policy]{
	adversary("half-line", "drives any real-time policy toward 2.5 on the half-line (Lu 2013, Theorem 10)", halfLineScript),
	adversary("line", "drives any real-time policy toward 2.64 on the line (Lu 2013, Theorem 12)", lineScript),
	adversary("line-follower", "drives a policy that accepts just what the optimum so far does to 2.73 on the line (Lu 2013, Theorem 13)", followerScript),
	adversary("reopt-tight", "drives ReOpt toward 3 on the line, with 2k + 3 requests (Lu 2013, §2.4.2)", reoptScript),
	adversary("split-space", "drives any real-time policy to m − 1, against the proof's own solution (Lu 2013, Theorem 15)", splitScript),
}

// A script is an adversary with its parameters read.
type script struct {
	shape     string
	announced int
	horizon   float64
	// play starts a run.
	play func(g *game)
}

func adversary(name, about string, read func(*config.Section) script) online.Adversary[*Instance, Policy] {
	return online.Adversary[*Instance, Policy]{
		Name: name, About: about,
		New: builtin.Standalone(func(s *config.Section) func() (online.Game[*Instance, Policy], error) { return read(s).setUp }),
	}
}

// emptyInstance has the script's space and rules, and no types yet.
func (sc script) emptyInstance() *Instance {
	return &Instance{types: &input.Types{Names: &input.Names{}}, space: plane{}, shape: sc.shape, speed: 1, servers: 1, realTime: true}
}

func (sc script) setUp() (online.Game[*Instance, Policy], error) {
	in := sc.emptyInstance()
	return online.Game[*Instance, Policy]{
		Instance:  in,
		Traits:    online.Traits{Facts: []string{"real-time requests " + sc.shape}, Types: builtin.Types(in.types)},
		Announced: sc.announced,
		Horizon:   sc.horizon,
		Recorded:  sc.recorded,
		NewWorld: func(p Policy, s *online.Setting) (online.World, error) {
			w, err := newWorld(in, p, s)
			g := &game{world: w, start: sc.play}
			return g.play, err
		},
	}, nil
}

// A game is a world in which an adversary makes up the requests.
type game struct {
	*world
	start   func(*game)
	solver  tour.Solver
	witness *online.Benchmark // set by an adversary that has one
}

func (g *game) play(run *online.Run) (online.Outcome, error) {
	g.onDeparture, g.witness = nil, nil
	g.reset(run)
	g.start(g)
	outcome, err := g.finish()
	if err == nil && !g.setting.Solver.Skip {
		outcome.Benchmark = g.benchmark()
	}
	return outcome, err
}

func (g *game) benchmark() online.Benchmark {
	if g.witness != nil {
		return *g.witness
	}
	requests := make([]tour.Request, len(g.requests))
	for k, r := range g.requests {
		requests[k] = tour.Request{Release: r.Release, Penalty: r.Penalty}
	}
	_, result := g.in.solve(&g.solver, g.places, requests)
	return benchmarkOf(result)
}

// A definition is a generated request, as it is stored.
type definition struct {
	X float64 `json:"x"`
	// Penalty is nil if it is infinite.
	Penalty *float64 `json:"penalty"`
	// Between is, in a split space, the ends of the edge that the request's vertex splits.
	Between []int32 `json:"between,omitempty"`
}

// offer releases a request now, and reports whether the policy accepts it.
func (g *game) offer(at place, penalty float64, d definition) bool {
	if !math.IsInf(penalty, 1) {
		d.Penalty = &penalty
	}
	k := g.run.Generate(strconv.Itoa(len(g.requests)), d)
	g.release(at, penalty, 0)
	return g.requests[k].Accepted
}

// A shot is a request on the line.
type shot struct{ x, release, penalty float64 }

// series releases n shots, or if untilAccepted, stops after the first that is accepted.
// Then it calls done, which may be nil, with their number and the last decision.
func (g *game) series(n int, untilAccepted bool, nth func(i int) shot, done func(released int, accepted bool)) {
	var next func(i int)
	next = func(i int) {
		s := nth(i)
		g.run.Loop.ArriveAt(max(s.release, g.run.Loop.Now()), func() {
			accepted := g.offer(place{x: s.x}, s.penalty, definition{X: s.x})
			if i < n && (!accepted || !untilAccepted) {
				next(i + 1)
			} else if done != nil {
				done(i, accepted)
			}
		})
	}
	next(1)
}

// whenBack calls f when the server is first at the origin after serving at 1 or at −1, with that side.
func (g *game) whenBack(f func(side float64)) {
	var crossing sim.Timer
	g.onDeparture = func() {
		g.run.Loop.Cancel(crossing)
		s := &g.servers[0]
		i := slices.IndexFunc(g.requests, func(r Request) bool { return r.Served && r.X != 0 })
		if i >= 0 && s.at.x*s.end.x <= 0 {
			crossing = g.run.Loop.ArriveAt(s.started+math.Abs(s.at.x), func() {
				g.onDeparture = nil
				f(g.requests[i].X)
			})
		}
	}
}

// recorded turns the generated requests into a fixed instance and sequence.
func (sc script) recorded(generated []online.Generated) (*Instance, online.Sequence, error) {
	in, split := sc.emptyInstance(), newSplitSpace()
	if sc.shape == inSplitSpace {
		in.space = split.network()
	}
	seq, err := builtin.Recorded(generated, func(request online.Generated) (int32, error) {
		var d definition
		if err := json.Unmarshal([]byte(request.Definition), &d); err != nil {
			return 0, err
		}
		at := place{x: d.X}
		if sc.shape == inSplitSpace {
			at = vertex(len(in.places))
			if split.hasEnds(d.Between) {
				split.add(d.Between[0], d.Between[1])
			} else if len(in.places) > 1 {
				return 0, errors.New("it splits no edge")
			}
		}
		in.places = append(in.places, at)
		in.penalty = append(in.penalty, builtin.OrElse(d.Penalty, math.Inf(1)))
		in.prize = append(in.prize, 0)
		return in.types.Names.Add([]byte(request.Type)), nil
	})
	return in, seq, err
}
