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

// Prepare takes a child, and sends it the first message.
func (s *Session) Prepare(message map[string]any) (err error) {
	s.child, err = s.program.borrow()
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
	for {
		if err := s.child.exchange(message, s.program.timeout); err != nil {
			return err
		}
		s.record()
		// The decision is tried first, since a problem may have a key "choose" of its own.
		err := s.child.decode(event, into)
		if err == nil || !asksForChoice(s.child.answers.Bytes()) {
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
	if s.child != nil {
		s.program.idle = append(s.program.idle, s.child)
		s.child = nil
	}
}

// Explain ends the child, and adds what it said to an error that ends the run.
func (s *Session) Explain(err error) error {
	if s.program.ctx.Err() != nil {
		return s.program.ctx.Err()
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
