package child

import (
	"encoding/json"
	"errors"
	"iter"
)

// A Group plays many runs of one of the parent's policies in lockstep, each in a lane. A round trip costs
// as much as thousands of decisions, so the questions of all lanes travel together. It is for one goroutine.
type Group struct {
	parent  *Parent
	id      int32
	lanes   int32
	round   round
	defined *typeSet // the types that the parent has been told of, for lanes that share an instance
	// ownInstances says that each lane prepares for itself. Otherwise only the first does.
	ownInstances bool
	episodes     bool // see NewEpisodeGroup
	err          error
}

// NewGroup gives a group for a policy that the parent runs, and nil for any other.
func (s *Session) NewGroup(ownInstances bool) *Group {
	parent := s.program.parent
	if parent == nil {
		return nil
	}
	parent.asking.Lock()
	defer parent.asking.Unlock()
	parent.groups++
	return &Group{parent: parent, id: parent.groups, defined: new(typeSet), ownInstances: ownInstances}
}

// Release lets the parent forget the group's policies.
func (g *Group) Release() {
	g.parent.asking.Lock()
	defer g.parent.asking.Unlock()
	g.parent.released = append(g.parent.released, g.id)
}

// A Lane has one run at a time.
type Lane struct {
	group   *Group
	number  int32
	defined *typeSet
	yield   func(struct{}) bool // nil outside Group.Play

	// The last answer.
	line   []byte
	picked int
}

// NewLane adds a lane.
func (g *Group) NewLane() *Lane {
	g.lanes++
	return &Lane{group: g, number: g.lanes - 1, defined: g.defined}
}

var errAbandoned = errors.New("another run of the same batch has failed")

// Play calls play for each of the lanes, as a coroutine, and sends a round whenever all of them wait.
// It gives the error of the first lane to fail, with that lane's position.
func (g *Group) Play(lanes []*Lane, play func(i int) error) (failed int, err error) {
	errs := make([]error, len(lanes))
	type coroutine struct {
		position int
		resume   func() (struct{}, bool)
	}
	var running []coroutine
	for i, lane := range lanes {
		resume, stop := iter.Pull(func(yield func(struct{}) bool) {
			lane.yield = yield
			errs[i] = play(i)
			lane.yield = nil
		})
		defer stop()
		running = append(running, coroutine{i, resume})
	}
	for len(running) > 0 {
		waiting := running[:0]
		for _, c := range running {
			if _, waits := c.resume(); waits {
				waiting = append(waiting, c)
			} else if errs[c.position] != nil {
				return c.position, errs[c.position]
			}
		}
		running = waiting
		g.flush()
	}
	return 0, g.err
}

// flush sends the round. After an error, every lane that waits gets that error.
func (g *Group) flush() {
	r := &g.round
	if g.err == nil && len(r.messages)+len(r.pickers) > 0 {
		var answer []byte
		answer, g.err = g.parent.exchange(r, g.id)
		if g.err == nil {
			g.err = r.deliver(answer)
		}
	}
	r.clear()
}

// wait returns once the lane has its answer.
func (l *Lane) wait() error {
	if l.yield == nil {
		l.group.flush()
	} else if !l.yield(struct{}{}) {
		return errAbandoned
	}
	return l.group.err
}

// Tell adds a message that needs no answer.
func (l *Lane) Tell(message map[string]any) error {
	message["lane"] = l.number
	text, err := json.Marshal(message)
	if err != nil {
		return err
	}
	r := &l.group.round
	r.messages = append(append(r.messages, text...), ',')
	return nil
}

// Ask sends a message, which must have an "id", and gives the answer as JSON.
func (l *Lane) Ask(message map[string]any) ([]byte, error) {
	if err := l.Tell(message); err != nil {
		return nil, err
	}
	l.group.round.askers = append(l.group.round.askers, l)
	err := l.wait()
	return l.line, err
}
