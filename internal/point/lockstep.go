package point

import (
	"fmt"

	"github.com/hindsight/hindsight/internal/system/child"
	"github.com/hindsight/hindsight/sim/online"
)

// A lockstep plays a block's replications of one policy all at once, for a policy that the parent process runs.
// Each has a runner of its own, with that policy alone. The block then takes their results in order.
type lockstep struct {
	group   *child.Group
	lanes   []*child.Lane
	runners []*Runner
	first   int // the replication of the first lane
	played  []playedRun
}

type playedRun struct {
	result online.Result
	events []online.Event
}

// Lanes is how many replications are best played at once: 1, unless the parent process runs a policy.
func (pt *Point) Lanes() int {
	if pt.lanes == 0 || pt.Exact {
		return 1
	}
	const mostArrivals = 1 << 22 // for all lanes together
	return int(max(1, min(float64(pt.lanes), mostArrivals/max(pt.Demand.Size, float64(len(pt.Demand.TypeNames)), 1))))
}

// PlayAhead plays the parent's policies in the replications from start up to end, which Replicate must then be called for.
func (r *Runner) PlayAhead(start, end int, traced bool) error {
	for i := range r.players {
		p := &r.players[i]
		if p.ahead != nil {
			p.ahead.played = nil
		}
		if end-start == 1 || p.session == nil || r.point.Lanes() == 1 || r.Recorded != nil {
			continue
		}
		if err := r.playAhead(p, start, end, traced); err != nil {
			return err
		}
	}
	return nil
}

func (r *Runner) playAhead(p *player, start, end int, traced bool) error {
	if p.ahead == nil {
		group := p.session.NewGroup(r.point.source.Redraw)
		if group == nil {
			return nil
		}
		p.ahead = &lockstep{group: group}
	}
	l := p.ahead
	for len(l.lanes) < end-start {
		if err := l.addLane(r, p.Policy); err != nil {
			return err
		}
	}
	l.first, l.played = start, make([]playedRun, end-start)
	failed, err := l.group.Play(l.lanes[:end-start], func(i int) error { return l.played[i].play(l.runners[i], start+i, traced) })
	if err != nil {
		return p.blame(err, fmt.Sprint(", replication ", start+failed))
	}
	return nil
}

func (l *lockstep) addLane(r *Runner, policy *Policy) error {
	lane := l.group.NewLane()
	runner := r.point.newLaneRunner(r.RunnerOptions, policy, lane)
	l.lanes, l.runners = append(l.lanes, lane), append(l.runners, runner)
	return runner.prepareLane()
}

// newLaneRunner makes a runner that plays one policy alone, on a lane to the parent process.
func (pt *Point) newLaneRunner(options RunnerOptions, policy *Policy, lane *child.Lane) *Runner {
	return &Runner{RunnerOptions: options, point: pt, drawer: newDrawer(pt), players: []player{{Policy: policy, lane: lane}}}
}

// prepareLane prepares a lane's policy, unless the instance is redrawn: then each draw does it.
func (r *Runner) prepareLane() error {
	if r.point.source.Redraw {
		return nil
	}
	return r.prepareOwn()
}

func (run *playedRun) play(r *Runner, replication int, traced bool) error {
	requests, err := r.Draw(replication)
	if err != nil {
		return err
	}
	var trace func(*online.Event)
	if traced {
		trace = func(e *online.Event) { run.events = append(run.events, cloneEvent(e)) }
	}
	run.result, err = r.players[0].trial.Play(requests, replication, trace)
	return err
}

// result plays a replication, unless that has been done in lockstep.
func (p *player) result(requests online.Sequence, replication int, trace func(*online.Event)) (online.Result, error) {
	if !p.playedAhead() {
		return p.trial.Play(requests, replication, trace)
	}
	run := &p.ahead.played[replication-p.ahead.first]
	for i := range run.events {
		trace(&run.events[i])
	}
	return run.result, nil
}

func (p *player) playedAhead() bool { return p.ahead != nil && p.ahead.played != nil }
