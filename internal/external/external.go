// Package external runs a policy as a child process that talks JSON lines. Each adapter is an
// ordinary policy, so a child sees only what a Go policy may. docs/external.md has the protocol.
package external

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"sync"
	"time"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/problem"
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

// New starts nothing yet. The timeout is for each answer. The caller must Close the program.
func New(ctx context.Context, command string, timeout time.Duration) *Program {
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

// For implements [problem.Universal].
func (p *Program) For(name string) any {
	s := &session{program: p, problem: name}
	return map[string]any{
		"matching": matcher{s}, "adwords": auctioneer{s}, "assignment": auctioneer{s}, "rewards": learner{s},
		"failure-aware": picker{s}, "allocation": allocator{s}, "routing": driver{s},
	}[name]
}

// A session is the use of a child for one instance.
type session struct {
	program *Program
	problem string
	child   *child
}

// Leave implements [problem.Remote].
func (s *session) Leave() {
	s.program.mu.Lock()
	defer s.program.mu.Unlock()
	if s.child != nil {
		s.program.idle, s.child = append(s.program.idle, s.child), nil
	}
}

// Explain implements [problem.Remote].
func (s *session) Explain(err error) error {
	if s.program.ctx.Err() != nil {
		return s.program.ctx.Err()
	}
	said := "Its standard error is empty."
	if s.child != nil {
		if _ = s.child.stop(); s.child.stderr.String() != "" {
			said = "Its standard error ends:\n" + s.child.stderr.String()
		}
		s.child = nil
	}
	return fmt.Errorf("%w\nIts command is %q. %s", err, s.program.command, said)
}

func (s *session) ask(event string, message object, into answer) {
	message["event"] = event
	if err := s.child.exchange(message, into, s.program.timeout); err != nil {
		panic(problem.Abort{Err: err})
	}
}

// prepare tells of the instance. If expected is not nil, it describes a type that the forecast has.
func (s *session) prepare(instance object, f *arrivals.Forecast, random *rand.Rand, expected func(kind int) any) (err error) {
	if s.child, err = s.program.borrow(); err != nil {
		return err
	}
	forecast := object{"count": nil, "exact": f.Exact(), "horizon": number(f.Horizon()), "rates": list(f.Types(), f.Rate)}
	if n, known := f.Count(); known {
		forecast["count"] = n
	}
	if expected != nil {
		forecast["types"] = list(f.Types(), expected)
	}
	instance["protocol"], instance["problem"], instance["forecast"], instance["seed"] = protocol, s.problem, forecast, seed(random)
	s.ask("prepare", instance, new(echo))
	return nil
}

func (s *session) reset(random *rand.Rand) { s.ask("reset", object{"seed": seed(random)}, new(echo)) }

// seed has 53 bits, which every language's JSON holds exactly.
func seed(random *rand.Rand) uint64 { return random.Uint64() >> 11 }

type object = map[string]any

// A number is null where JSON has no spelling for it.
type number float64

func (n number) MarshalJSON() ([]byte, error) {
	if v := float64(n); !math.IsInf(v, 0) && !math.IsNaN(v) {
		return json.Marshal(v)
	}
	return []byte("null"), nil
}

func list[T any](n int, item func(int) T) []T {
	items := make([]T, n)
	for i := range items {
		items[i] = item(i)
	}
	return items
}

func orElse[T any](given *T, otherwise T) T {
	if given == nil {
		return otherwise
	}
	return *given
}

// missing ends the run, since a default would be a guess.
func missing(what string) { panic(problem.Abort{Err: fmt.Errorf("its answer has %s", what)}) }

// numbers takes pointers, since a null in a list of int would be read as 0.
func numbers(given []*int) []int {
	return list(len(given), func(i int) int {
		if given[i] == nil {
			missing("a null in a list of numbers")
		}
		return *given[i]
	})
}
