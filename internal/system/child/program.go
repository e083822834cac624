// Package child runs a policy as a process that talks JSON lines. docs/external.md has the protocol.
package child

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"sync"
	"time"
)

const protocol = 1

// A Program is a command, with the children that run it.
type Program struct {
	ctx     context.Context
	command string
	timeout time.Duration
	// parent, if set, runs the policy of that name, and there are no children.
	parent *Parent
	name   string

	mu        sync.Mutex
	all, idle []*child
}

// NewProgram starts nothing yet. The timeout is for each answer. The caller must Close the program.
func NewProgram(ctx context.Context, command string, timeout time.Duration) *Program {
	p := &Program{ctx: ctx, command: command, timeout: timeout}
	context.AfterFunc(ctx, p.Close)
	return p
}

// Close ends all the children.
func (p *Program) Close() {
	p.mu.Lock()
	defer p.mu.Unlock()
	var wg sync.WaitGroup
	for _, c := range p.all {
		wg.Go(func() { _ = c.stop() })
	}
	wg.Wait()
}

func (p *Program) borrow() (c *child, err error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if err := p.ctx.Err(); err != nil {
		return nil, err
	}
	if n := len(p.idle); n > 0 {
		c, p.idle = p.idle[n-1], p.idle[:n-1]
		return c, nil
	}
	if c, err = start(p.command); err != nil {
		return nil, err
	}
	p.all = append(p.all, c)
	return c, nil
}

// A Session is the use of a child for one instance. It is online.Remote under another name, so its fields stay unexported.
type Session struct {
	program  *Program
	params   json.Marshaler
	problem  string
	child    *child
	seeds    *rand.Rand                  // or nil
	weighted func(weights []float64) int // nil while the child prepares
	answers  uint64
	lane     *Lane // that it has joined, or nil
}

// NewSession starts nothing yet. The parameters are those of the policy's label.
func (p *Program) NewSession(params json.Marshaler) *Session {
	return &Session{program: p, params: params}
}

// SetProblem names the problem, for the first message.
func (s *Session) SetProblem(name string) { s.problem = name }

// UseOwnSeeds gives the child seeds that do not come from the policy's stream, which is closed where every case is tried.
func (s *Session) UseOwnSeeds(seed uint64) { s.seeds = rand.New(rand.NewPCG(seed, 1)) }

// Seed gives the next seed for the child. It has 53 bits, which every language's JSON holds exactly.
func (s *Session) Seed(stream *rand.Rand) uint64 { return cmp.Or(s.seeds, stream).Uint64() >> 11 }

// InParent reports whether the parent runs the policy.
func (s *Session) InParent() bool { return s.program.parent != nil }

// Join has the session play in a lane. Without one, a policy of the parent's plays alone.
func (s *Session) Join(lane *Lane) { s.lane = lane }

// Follow stands in for Prepare where another lane has prepared for the same instance, and reports whether it did.
func (s *Session) Follow() bool {
	follows := s.lane != nil && s.lane.number > 0 && !s.lane.group.ownInstances
	if follows {
		s.child = &child{lane: s.lane}
	}
	return follows
}

// Prepare takes a child, and sends it the first message.
func (s *Session) Prepare(message map[string]any) (err error) {
	if s.InParent() {
		lane := s.lane
		if lane == nil {
			lane = s.NewGroup(false).NewLane()
		}
		if lane.group.ownInstances {
			lane.defined = new(typeSet)
		}
		s.child = &child{lane: lane}
		message["policy"], message["own_instance"] = s.program.name, lane.group.ownInstances
	} else {
		s.child, err = s.program.borrow()
	}
	if err != nil {
		return err
	}
	message["protocol"], message["problem"], message["parameters"] = protocol, s.problem, s.params
	return s.Ask("prepare", message, new(echo))
}

// Ask sends a message, and decodes the answer. Before that, the child may ask for random choices.
func (s *Session) Ask(event string, message map[string]any, into Answer) error {
	if s.child == nil {
		return errors.New("the problem asks an external policy before it has prepared it")
	}
	if message == nil {
		message = map[string]any{}
	}
	message["event"] = event
	if event == "reset" {
		s.answers = 0
	}
	if s.InParent() && (event == "reset" || event == "learn" || s.playsEpisodes()) { // these need no answer, so they need no round of their own
		return s.child.lane.Tell(message)
	}
	for {
		if err := s.child.exchange(message, s.program.timeout); err != nil {
			return err
		}
		s.record()
		// The decision is tried first, since a problem may have a key "choose" of its own.
		err := s.child.decode(event, into)
		if err == nil || !asksForChoice(s.child.line) {
			return err
		}
		var request choiceRequest
		err = s.child.decode(event, &request)
		if err == nil {
			message, err = s.choose(request.Choose)
		}
		if err != nil {
			return err
		}
	}
}

// Release frees the child for another instance.
func (s *Session) Release() {
	s.program.mu.Lock()
	defer s.program.mu.Unlock()
	switch {
	case s.child == nil, s.lane != nil:
	case s.InParent():
		s.child.lane.group.Release()
	default:
		s.program.idle = append(s.program.idle, s.child)
	}
	s.child = nil
}

// Explain ends the child, and adds what it said to an error that ends the run.
func (s *Session) Explain(err error) error {
	if s.program.ctx.Err() != nil {
		return s.program.ctx.Err()
	}
	if s.InParent() {
		return err
	}
	said := "Its standard error is empty."
	if s.child != nil {
		_ = s.child.stop()
		if text := s.child.stderr.String(); text != "" {
			said = "Its standard error ends:\n" + text
		}
		s.child = nil
	}
	return fmt.Errorf("%w\nIts command is %q. %s", err, s.program.command, said)
}
