package routing

import (
	"cmp"
	"encoding/json"
	"errors"
	"math"
	"slices"
	"strconv"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/problem"
	"github.com/hindsight/hindsight/internal/solver/tour"
	"github.com/hindsight/hindsight/sim"
)

var adversaries = []problem.Adversary{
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

func adversary(name, about string, read func(*config.Section) script) problem.Adversary {
	return problem.Adversary{Name: name, About: about, New: problem.Standalone(func(s *config.Section) func() (problem.Instance, error) {
		sc := read(s)
		return func() (problem.Instance, error) {
			in := &instance{types: &input.Types{Names: &input.Names{}}, space: plane{}, shape: sc.shape, speed: 1, servers: 1, realTime: true}
			return &opponent{in, sc}, nil
		}
	})}
}

type opponent struct {
	*instance
	script script
}

func (o *opponent) Traits() problem.Traits {
	return problem.Traits{Announced: o.script.announced, Horizon: o.script.horizon, Facts: []string{"real-time requests " + o.shape}}
}

func (o *opponent) World(policy any, s *problem.Setting) (problem.World, error) {
	w, err := o.newWorld(policy, s)
	return &game{world: w, play: o.script.play}, err
}

// A game is a world in which an adversary makes up the requests.
type game struct {
	*world
	play    func(*game)
	solver  tour.Solver
	witness *problem.Benchmark // set by an adversary that has one
}

func (g *game) Run(run *problem.Run) (problem.Outcome, error) {
	g.onDeparture, g.witness = nil, nil
	g.reset(run)
	g.play(g)
	outcome, err := g.finish()
	switch {
	case err != nil:
	case g.witness != nil:
		outcome.Benchmark = *g.witness
	default:
		requests := make([]tour.Request, len(g.requests))
		for k, r := range g.requests {
			requests[k] = tour.Request{Release: r.Release, Penalty: r.Penalty}
		}
		outcome.Benchmark = g.in.benchmark(&g.solver, g.places, requests)
	}
	return outcome, err
}

// A definition is a made-up request, as it is stored.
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

func (o *opponent) Recorded(made []problem.Made) (problem.Instance, arrivals.Sequence, error) {
	in, split := *o.instance, newSplitSpace()
	if in.types = (&input.Types{Names: &input.Names{}}); in.shape == inSplitSpace {
		in.space = split.network()
	}
	seq, err := problem.Recorded(made, func(m problem.Made) (int32, error) {
		var d definition
		err := json.Unmarshal([]byte(m.Definition), &d)
		at := place{x: d.X}
		if in.shape == inSplitSpace {
			if at = vertex(len(in.places)); len(d.Between) == 2 && slices.Min(d.Between) >= 0 && int(slices.Max(d.Between)) < len(*split) {
				split.add(d.Between[0], d.Between[1])
			} else if len(in.places) > 1 {
				err = errors.New("it splits no edge")
			}
		}
		in.places, in.penalty, in.prize = append(in.places, at), append(in.penalty, *cmp.Or(d.Penalty, new(math.Inf(1)))), append(in.prize, 0)
		return in.types.Names.Add([]byte(m.Type)), err
	})
	return &in, seq, err
}
